#include "assets/gauges/render.h"

#include <fmt/core.h>

#include <cmath>

#include "assets/gauges/bands.h"
#include "assets/gauges/faults.h"
#include "assets/gauges/scale.h"
#include "assets/pictures/dither.h"
#include "assets/pictures/matte.h"
#include "support/error.h"
#include "support/limits.h"
#include "support/text.h"

namespace edipc::gauges {
namespace {

struct Artwork {
  Size size{};
  /// By the key that names each.
  std::map<std::string, Picture> pictures{};
};

Artwork load_artwork(const Gauge& gauge, const std::function<Picture(const Path&)>& load) {
  Artwork artwork;
  std::optional<Size> size = gauge.size;
  for (const auto& [key, path] : {std::pair("face", gauge.face),
                                  {"needle", gauge.needle_picture},
                                  {"cover", gauge.cover},
                                  {"rose", gauge.rose}}) {
    if (path.empty()) continue;
    const Size own = artwork.pictures.emplace(key, load(path)).first->second.size;
    if (!size) size = own;
    if (own == *size || std::string_view(key) == "rose") continue;
    throw InputError(fmt::format("{} is a picture of {}x{}, but the gauge is {}x{}",
                                 gauge.names.at(key), own.width, own.height, size->width,
                                 size->height));
  }
  artwork.size = size.value_or(Size{});
  return artwork;
}

void limit_pixels(const Gauge& gauge, Size size) {
  const std::size_t frames = gauge.steps + 1;
  const std::size_t most_frames = limits::kPixels / area(size);
  if (frames <= most_frames) return;
  throw InputError(
      fmt::format("{} is {}, but so many frames of {}x{} are past the limit of {} megapixels",
                  gauge.names.at("steps"), gauge.steps, size.width, size.height,
                  limits::kPixels / 1'000'000),
      fmt::format("take fewer 'steps', at most {}, or a smaller size", most_frames - 1));
}

class Renderer {
 public:
  Renderer(const Gauge& gauge, const PictureOptions& options, const Artwork& artwork)
      : gauge_(gauge),
        matte_(options.matte),
        size_(artwork.size),
        track_(gauge, size_),
        layout_(gauge, track_, size_),
        faults_(find_cut_parts(gauge, track_, layout_, size_)),
        rose_(layer_of(artwork, "rose")),
        needle_(layer_of(artwork, "needle")),
        cover_(layer_of(artwork, "cover")) {
    paint_face(layer_of(artwork, "face"), options.dithering);
    if (gauge.arc) arc_.emplace(track_, *gauge.arc, layout_.arc_radius, size_);
    if (gauge.scale) add_scale({gauge, *gauge.scale, track_, layout_});
    if (arc_ && gauge.arc_track) arc_->paint_to(still_, 1, gauge.arc_track);
    if (needle_) check_needle_picture(*needle_);
  }

  [[nodiscard]] Picture frame(std::size_t number) const {
    Picture canvas = still_;
    if (number > 0)
      paint_moving_parts(canvas, static_cast<double>(number - 1) / (gauge_.steps - 1));
    if (cover_) cover_->paint_at(canvas, rest());
    if (matte_) {
      for (Rgba& colour : canvas.pixels) colour = blend_onto_matte(colour, *matte_);
    }
    return canvas;
  }

  [[nodiscard]] const Track& track() const { return track_; }
  [[nodiscard]] const Losses& faults() const { return faults_; }

 private:
  /// A picture that moves is drawn pointing up, or at the start of a straight scale.
  [[nodiscard]] Pose rest() const {
    if (track_.is_straight()) return track_.pose(0);
    return {track_.pose(0).origin, heading(0)};
  }

  /// One of another size than the gauge's has the pivot in its middle.
  [[nodiscard]] std::optional<Layer> layer_of(const Artwork& artwork,
                                              const std::string& key) const {
    if (!artwork.pictures.contains(key)) return std::nullopt;
    const Picture& picture = artwork.pictures.at(key);
    if (picture.size == size_) return Layer(picture, rest());
    return Layer(picture, {middle_of(picture.size), heading(0)});
  }

  void paint_face(const std::optional<Layer>& face, Dithering dithering) {
    const Rgba usual = face ? kClear : matte_.value_or(kBlack);
    still_ = Picture::filled(size_, gauge_.background.value_or(usual));
    if (!face) return;
    face->paint_at(still_, rest());
    if (dithering == Dithering::kNone) return;
    if (matte_ && has_alpha_shading(still_)) {
      for (Rgba& colour : still_.pixels) colour = shade_onto_matte(colour, *matte_);
    }
    const Frame dithered = to_high_colour(still_, Dithering::kBoth);
    for (std::size_t i = 0; i < still_.pixels.size(); ++i) {
      if (still_.pixels[i].a == 255) still_.pixels[i] = to_rgba(Rgb565{dithered.pixels[i]});
    }
  }

  void add_scale(const ScaleSetting& setting) {
    if (setting.scale.turns) {
      dial_ = draw_turning_scale(size_, setting, faults_);
    } else {
      paint_still_scale(still_, setting, lying_over_scale(), faults_);
    }
  }

  /// All that hides the scale for longer than a needle or a knob takes to pass.
  [[nodiscard]] Picture lying_over_scale() const {
    Picture over = Picture::filled(size_, kClear);
    if (rose_) rose_->paint_at(over, rest());
    if (arc_) arc_->paint_to(over, 1);
    if (gauge_.needle && !track_.is_straight())
      paint_disc(over, rest().origin, gauge_.needle->hub, kBlack);
    if (cover_) cover_->paint_at(over, rest());
    return over;
  }

  void check_needle_picture(const Layer& needle) {
    const Spot forwards = track_.is_straight() ? Spot{1, 0} : Spot{0, 1};
    const std::optional<Spot> tip = needle.farthest_dot(forwards);
    if (!tip) return;
    for (Loss& fault : find_cut_tip(gauge_, track_, *tip, size_))
      faults_.push_back(std::move(fault));
  }

  void paint_moving_parts(Picture& canvas, double share) const {
    const Pose pose = track_.pose(share);
    if (rose_) rose_->paint_at(canvas, pose);
    if (dial_) dial_->paint_at(canvas, pose);
    if (arc_) arc_->paint_to(canvas, share);
    if (needle_) needle_->paint_at(canvas, pose);
    if (const std::optional<Needle>& needle = gauge_.needle) {
      const Bar bar{-needle->tail, layout_.needle_length, needle->width, needle->tip_width};
      paint_bar(canvas, pose, bar, needle->colour);
      paint_disc(canvas, pose.origin, needle->hub, needle->hub_colour);
    }
    if (const std::optional<Knob>& knob = gauge_.knob) {
      const Spot centre = pose.at(layout_.knob_radius);
      if (knob->outline > 0) paint_disc(canvas, centre, knob->outer_size(), knob->outline_colour);
      paint_disc(canvas, centre, knob->size, knob->colour);
    }
  }

  const Gauge& gauge_;
  std::optional<Rgba> matte_;
  Size size_;
  Track track_;
  Layout layout_;
  Losses faults_;
  std::optional<Layer> rose_;
  std::optional<Layer> needle_;
  std::optional<Layer> cover_;
  /// A scale that turns.
  std::optional<Layer> dial_;
  std::optional<BandPainter> arc_;
  Picture still_;
};

/// The matte says what lies behind the gauge, so the background can erase with it.
void settle_trails(RenderedGauge& rendered, const Gauge& gauge, std::optional<Rgba> matte) {
  const std::vector<Point> trails = find_trails(rendered.instrument);
  if (trails.empty()) return;
  if (!matte) {
    rendered.faults.push_back(
        gauge_fault(gauge.names.at("face"),
                    fmt::format("is transparent at {} dots that a moving part crosses, so earlier "
                                "values stay on the screen there",
                                with_thousands(trails.size())),
                    "give a 'background', set the colour behind it with Matte or --matte, or make "
                    "the face opaque there"));
    return;
  }
  Pixel colour = bits(to_rgb565(*matte));
  if (colour == rendered.instrument.overlay_key()) colour ^= 1;
  for (const Point at : trails) rendered.instrument.sprite.frames[0].at(at.x, at.y) = colour;
}

/// The record counts counter-clockwise from the right.
int record_angle(double degrees) {
  return static_cast<int>((std::lround(90 - degrees) % 360 + 360) % 360);
}

int record_coordinate(double value) {
  return static_cast<int>(std::clamp<long>(std::lround(value), INT16_MIN, INT16_MAX));
}

}  // namespace

RenderedGauge render_gauge(const Gauge& gauge, const PictureOptions& options,
                           const std::function<Picture(const Path&)>& load) {
  const Artwork artwork = load_artwork(gauge, load);
  limit_pixels(gauge, artwork.size);
  const Renderer renderer(gauge, options, artwork);
  const auto frame = [&](std::size_t number) { return renderer.frame(number); };
  RenderedGauge rendered{make_instrument(gauge.steps + 1, frame), renderer.faults()};
  settle_trails(rendered, gauge, options.matte);
  const Rgba background = gauge.background.value_or(options.matte.value_or(kBlack));
  for (Loss& fault : find_unseen_parts(gauge, rendered.instrument, background))
    rendered.faults.push_back(std::move(fault));
  const auto [pivot, from, to] = renderer.track().for_touch();
  rendered.instrument.pivot = {record_coordinate(pivot.x), record_coordinate(pivot.y)};
  rendered.instrument.start_angle = record_angle(from);
  rendered.instrument.end_angle = record_angle(to);
  return rendered;
}

}  // namespace edipc::gauges
