#include "assets/gauges/scale.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "assets/fonts/font_finder.h"
#include "assets/fonts/text_font.h"
#include "assets/gauges/painting.h"
#include "support/error.h"
#include "support/unicode.h"

namespace edipc::gauges {
namespace {

FontFace face_of(const Labels& labels) {
  if (!labels.file.empty()) return {labels.file};
  const FoundFont found = find_font(labels.family, {labels.bold});
  if (found.substitute.empty()) return found.face;
  throw InputError(
      fmt::format("'scale.labels.font' is \"{}\", which is not installed", labels.family),
      "install it, or name its file");
}

/// The inks with their offsets, and the box around them.
std::pair<std::vector<Frame>, Rect> set_text(const std::vector<Cluster>& text,
                                             const DrawnClusters& drawn) {
  std::vector<Frame> inks;
  Rect box = Rect::at({}, {});
  int pen = 0;
  for (const Cluster& cluster : text) {
    Frame ink = drawn.glyphs.at(cluster).ink;
    ink.offset.x += std::exchange(pen, pen + drawn.glyphs.at(cluster).advance);
    if (ink.pixels.empty()) continue;
    box = box.joined_with(Rect::at(ink.offset, ink.size));
    inks.push_back(std::move(ink));
  }
  return {std::move(inks), box};
}

/// `inside` is the radius that the labels keep within, unless they have their own for their
/// middles.
void paint_labels(Picture& canvas, const Labels& labels, const Track& track, double inside) {
  std::vector<std::vector<Cluster>> texts;
  std::set<Cluster> clusters;
  for (const std::string& text : labels.texts) {
    texts.push_back(visual_clusters(to_utf32(text)));
    clusters.insert(texts.back().begin(), texts.back().end());
  }
  const DrawnClusters drawn = draw_clusters({.main = {.face = face_of(labels),
                                                      .style = {labels.bold},
                                                      .size = labels.em,
                                                      .smoothing = Smoothing{}}},
                                            clusters);
  if (!drawn.missing.empty())
    throw InputError(fmt::format("'scale.labels.font' lacks {}",
                                 describe_character(drawn.missing.begin()->second)));
  // On a full circle the last would lie on the first.
  for (int i = 0; i < std::ssize(texts) - (track.is_closed() && texts.size() > 1 ? 1 : 0); ++i) {
    const auto [inks, box] = set_text(texts[i], drawn);
    if (inks.empty()) continue;
    const Pose pose =
        track.pose(texts.size() > 1 ? i / static_cast<double>(texts.size() - 1) : 0.5);
    const double depth = length_of({pose.up.x * box.width(), pose.up.y * box.height()}) / 2;
    const Spot corner = pose.at(labels.radius.value_or(inside - depth)) -
                        Spot{(box.left + box.right) / 2.0, (box.top + box.bottom) / 2.0};
    for (const Frame& ink : inks) {
      for (int n = 0; n < std::ssize(ink.pixels); ++n) {
        const Point at{
            static_cast<int>(std::floor(corner.x + 0.5)) + ink.offset.x + n % ink.size.width,
            static_cast<int>(std::floor(corner.y + 0.5)) + ink.offset.y + n / ink.size.width};
        if (Rect::at({}, canvas.size).contains(at))
          paint(canvas.pixels[at.y * canvas.size.width + at.x], labels.colour,
                1.0 * ink.pixels[n] / kFullShade);
      }
    }
  }
}

}  // namespace

void paint_scale(Picture& canvas, const Scale& scale, const Track& track) {
  constexpr double kLabelGap = 5;
  const double radius = scale.radius.value_or(track.usual_radius());
  for (const Band& band : scale.bands)
    BandPainter(track, band, band.radius.value_or(radius), canvas.size).paint_to(canvas, band.to);
  const int per_major = std::max(scale.minor.count, 1);
  const int count = std::max(scale.major.count, 1) * per_major;
  for (int i = 0; i < count + (track.is_closed() ? 0 : 1); ++i) {
    const Ticks& ticks = scale.major.count > 0 && i % per_major == 0 ? scale.major : scale.minor;
    paint_bar(canvas, track.pose(1.0 * i / count), radius - ticks.length, radius, ticks.width,
              ticks.width, ticks.colour);
  }
  if (scale.labels)
    paint_labels(canvas, *scale.labels, track,
                 radius - std::max(scale.major.length, scale.minor.length) - kLabelGap);
}

}  // namespace edipc::gauges
