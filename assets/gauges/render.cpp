#include "assets/gauges/render.h"

#include <fmt/core.h>

#include <cmath>

#include "assets/gauges/painting.h"
#include "assets/gauges/scale.h"
#include "assets/pictures/dither.h"
#include "assets/pictures/transform.h"
#include "support/error.h"

namespace edipc::gauges {
namespace {

/// By the key that names each.
using NamedPictures = std::map<std::string_view, Picture>;

class Renderer {
 public:
  Renderer(const Gauge& gauge, const PictureOptions& options, const NamedPictures& pictures,
           Size size)
      : gauge_(gauge), matte_(options.matte), track_(gauge, size) {
    // A picture that moves is drawn pointing up, or at the start of a straight scale.
    const Pose rest =
        track_.is_straight() ? track_.pose(0) : Pose{track_.pose(0).origin, heading(0)};
    const auto layer = [&](std::string_view key) {
      return pictures.contains(key) ? std::optional(Layer(pictures.at(key), rest)) : std::nullopt;
    };
    const std::optional<Layer> face = layer("face");
    still_ =
        Picture::filled(size, gauge.background.value_or(face ? kClear : matte_.value_or(kBlack)));
    if (face) face->paint_at_rest(still_);
    if (face && options.dithering != Dithering::kNone) dither_face();
    if (const std::optional<Layer> rose = layer("rose")) turning_.push_back(*rose);
    if (gauge.scale && gauge.scale->turns) {
      Picture dial = Picture::filled(size, kClear);
      paint_scale(dial, *gauge.scale, track_.full_circle());
      turning_.emplace_back(std::move(dial), rest);
    } else if (gauge.scale) {
      paint_scale(still_, *gauge.scale, track_);
    }
    if (gauge.arc) arc_.emplace(track_, *gauge.arc, arc_radius(), size);
    if (gauge.arc_track) arc_->paint_to(still_, 1, gauge.arc_track);
    needle_ = layer("needle");
    cover_ = layer("cover");
  }

  [[nodiscard]] Picture frame(std::size_t number) const {
    Picture canvas = still_;
    if (number > 0)
      paint_moving_parts(canvas, static_cast<double>(number - 1) / (gauge_.steps - 1));
    if (cover_) cover_->paint_at_rest(canvas);
    if (matte_) {
      for (Rgba& colour : canvas.pixels) colour = blend_onto_matte(colour, *matte_);
    }
    return canvas;
  }

  [[nodiscard]] const Track& track() const { return track_; }

 private:
  void dither_face() {
    const Frame dithered = to_high_colour(still_, true);
    for (std::size_t i = 0; i < still_.pixels.size(); ++i) {
      if (still_.pixels[i].a == 255) still_.pixels[i] = to_rgba(Rgb565{dithered.pixels[i]});
    }
  }

  /// A knob on the arc must fit the picture too.
  [[nodiscard]] double arc_radius() const {
    const double width = gauge_.arc->width;
    if (track_.is_straight()) return gauge_.arc->radius.value_or(width / 2);
    const double knob = gauge_.knob ? gauge_.knob->size + 2 * gauge_.knob->outline : 0;
    return gauge_.arc->radius.value_or(track_.usual_radius() - std::max(knob - width, 0.0) / 2);
  }

  void paint_moving_parts(Picture& canvas, double share) const {
    const Pose pose = track_.pose(share);
    for (const Layer& layer : turning_) layer.paint_at(canvas, pose);
    if (arc_) arc_->paint_to(canvas, share);
    if (needle_) needle_->paint_at(canvas, pose);
    if (const std::optional<Needle>& needle = gauge_.needle) {
      const double usual = track_.is_straight()
                               ? 12
                               : (gauge_.scale && gauge_.scale->radius ? *gauge_.scale->radius
                                                                       : track_.usual_radius()) -
                                     4;
      paint_bar(canvas, pose, -needle->tail, needle->length.value_or(usual), needle->width,
                needle->tip_width, needle->colour);
      paint_disc(canvas, pose.origin, needle->hub, needle->hub_colour);
    }
    if (const std::optional<Knob>& knob = gauge_.knob) {
      const double outer = knob->size + 2 * knob->outline;
      const double usual = arc_                   ? arc_radius() - gauge_.arc->width / 2
                           : track_.is_straight() ? 0
                                                  : track_.usual_radius() - outer / 2;
      const Spot centre = pose.at(knob->radius.value_or(usual));
      if (knob->outline > 0) paint_disc(canvas, centre, outer, knob->outline_colour);
      paint_disc(canvas, centre, knob->size, knob->colour);
    }
  }

  const Gauge& gauge_;
  std::optional<Rgba> matte_;
  Track track_;
  Picture still_;
  std::vector<Layer> turning_;
  std::optional<BandPainter> arc_;
  std::optional<Layer> needle_;
  std::optional<Layer> cover_;
};

/// The record counts counter-clockwise from the right.
int record_angle(double degrees) {
  return static_cast<int>((std::lround(90 - degrees) % 360 + 360) % 360);
}

}  // namespace

Instrument render_gauge(const Gauge& gauge, const PictureOptions& options,
                        const std::function<Picture(const Path&)>& load) {
  NamedPictures pictures;
  std::optional<Size> size = gauge.size;
  for (const auto& [key, path] : {std::pair("face", gauge.face),
                                  {"rose", gauge.rose},
                                  {"needle", gauge.needle_picture},
                                  {"cover", gauge.cover}}) {
    if (path.empty()) continue;
    const Size own = (pictures[key] = load(path)).size;
    if (!size) size = own;
    if (own != *size)
      throw InputError(fmt::format("'{}' is a picture of {}x{}, but the gauge is {}x{}", key,
                                   own.width, own.height, size->width, size->height));
  }
  check_totals(gauge.steps + 1, (gauge.steps + 1) * area(*size));
  const Renderer renderer(gauge, options, pictures, *size);
  Instrument instrument =
      make_instrument(gauge.steps + 1, [&](std::size_t number) { return renderer.frame(number); });
  const auto [pivot, from, to] = renderer.track().for_touch();
  const auto whole = [](double value) {
    return static_cast<int>(std::clamp<long>(std::lround(value), INT16_MIN, INT16_MAX));
  };
  instrument.pivot = {whole(pivot.x), whole(pivot.y)};
  instrument.start_angle = record_angle(from);
  instrument.end_angle = record_angle(to);
  return instrument;
}

}  // namespace edipc::gauges
