#include "assets/gauges/bands.h"

#include <algorithm>
#include <cmath>

#include "assets/gauges/painting.h"
#include "assets/pictures/linear_light.h"
#include "support/parallel.h"

namespace edipc::gauges {
namespace {

/// Bands are sorted out for so many pixels of a row at a time.
constexpr int kPieceWidth = 16;

Rgba colour_at(const Band& band, double share) {
  const std::vector<Rgba>& colours = band.colours;
  const double along = band.to > band.from ? (share - band.from) / (band.to - band.from) : 0;
  const double place = std::clamp(along, 0.0, 1.0) * static_cast<double>(colours.size() - 1);
  const auto first = static_cast<std::size_t>(place);
  const Rgba next = colours[std::min(first + 1, colours.size() - 1)];
  return blend_in_linear_light(next, colours[first],
                               static_cast<int>((place - std::floor(place)) * 255), 255);
}

/// How much of the pixel at `place` lies between two shares of the track.
double cover_along(const Track& track, Track::Place place, double from, double to) {
  if (track.is_closed() && from == 0 && to == 1) return 1;
  const double length = track.length_at(place.radius);
  return overlap(place.share * length, from * length, to * length);
}

class ZonePainter {
 public:
  ZonePainter(const Track& track, const std::vector<Band>& bands, double radius)
      : track_(track), bands_(bands), radius_(radius) {}

  /// `piece` holds the pixels of a row from `start` on.
  void paint_piece(std::span<Rgba> piece, Point start) {
    const double middle = track_.radius_of({start.x + kPieceWidth / 2.0, 1.0 * start.y});
    near_.clear();
    for (const Band& band : bands_) {
      const double outer = band.radius.value_or(radius_);
      const double margin = kPieceWidth / 2.0 + 1;
      if (middle > outer - band.width - margin && middle < outer + margin) near_.push_back(&band);
    }
    if (near_.empty()) return;

    places_.clear();
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (int x = start.x; x < start.x + std::ssize(piece); ++x) {
      const Track::Place place = places_.emplace_back(track_.locate({1.0 * x, 1.0 * start.y}));
      const double share_of_dot = 1 / std::max(track_.length_at(place.radius), 1e-9);
      least = std::min(least, place.share - share_of_dot);
      most = std::max(most, place.share + share_of_dot);
    }
    std::erase_if(near_, [&](const Band* band) { return band->to < least || band->from > most; });
    for (std::size_t i = 0; i < piece.size(); ++i) paint_pixel(piece[i], places_[i]);
  }

 private:
  /// Nothing under the topmost band that covers all of the pixel matters.
  void paint_pixel(Rgba& pixel, Track::Place place) {
    showing_.clear();
    for (std::size_t above = near_.size(); above > 0; --above) {
      const Band& band = *near_[above - 1];
      const double outer = band.radius.value_or(radius_);
      const double across = overlap(place.radius, outer - band.width, outer);
      if (across == 0) continue;
      const double cover = across * cover_along(track_, place, band.from, band.to);
      if (cover > 0) showing_.emplace_back(&band, cover);
      if (cover > 0.999) break;
    }
    for (; !showing_.empty(); showing_.pop_back()) {
      const auto [band, cover] = showing_.back();
      paint(pixel, colour_at(*band, place.share), cover);
    }
  }

  const Track& track_;
  const std::vector<Band>& bands_;
  double radius_;
  std::vector<const Band*> near_;
  std::vector<Track::Place> places_;
  std::vector<std::pair<const Band*, double>> showing_;
};

}  // namespace

void paint_bands(Picture& canvas, const Track& track, const std::vector<Band>& bands,
                 double radius) {
  if (bands.empty()) return;
  const int width = canvas.size.width;
  parallel_for(canvas.size.height, [&](std::size_t y) {
    ZonePainter painter(track, bands, radius);
    const std::span<Rgba> row = std::span(canvas.pixels).subspan(y * width, width);
    for (int x = 0; x < width; x += kPieceWidth)
      painter.paint_piece(row.subspan(x, std::min(kPieceWidth, width - x)),
                          {x, static_cast<int>(y)});
  });
}

BandPainter::BandPainter(const Track& track, const Band& band, double radius, Size size)
    : track_(track), band_(band), middle_(radius - band.width / 2) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Spot spot{1.0 * x, 1.0 * y};
      const double cover = overlap(track.radius_of(spot), radius - band.width, radius);
      if (cover == 0) continue;
      const Track::Place place = track.locate(spot);
      dots_.push_back(
          {area({size.width, y}) + x, spot, place, cover, colour_at(band, place.share)});
    }
  }
}

void BandPainter::paint_to(Picture& canvas, double end, std::optional<Rgba> instead) const {
  const Spot first = track_.pose(band_.from).at(middle_);
  const Spot last = track_.pose(end).at(middle_);
  for (const Dot& each : dots_) {
    double cover = each.cover * cover_along(track_, each.place, band_.from, end);
    if (band_.round && cover < each.cover) {
      cover = std::max({cover, disc_cover(each.spot - first, band_.width),
                        disc_cover(each.spot - last, band_.width)});
    }
    paint(canvas.pixels[each.index], instead.value_or(each.colour), cover);
  }
}

}  // namespace edipc::gauges
