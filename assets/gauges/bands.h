// Draws stripes along a track: zones, a scale's line and the arc.
#pragma once

#include "assets/gauges/track.h"
#include "assets/pictures/picture.h"

namespace edipc::gauges {

/// Draws each over those before it. `radius` is for those that have none. Their ends are square.
void paint_bands(Picture& canvas, const Track& track, const std::vector<Band>& bands,
                 double radius);

/// A band whose pixels are worked out once, so that it can be drawn to any length quickly.
class BandPainter {
 public:
  BandPainter(const Track& track, const Band& band, double radius, Size size);

  /// Up to that share of the track, in the band's own colours unless `instead` is given.
  void paint_to(Picture& canvas, double end, std::optional<Rgba> instead = std::nullopt) const;

 private:
  struct Dot {
    std::size_t index;
    Spot spot;
    Track::Place place;
    /// By the band's sides alone.
    double cover;
    Rgba colour;
  };

  Track track_;
  Band band_;
  double middle_;
  std::vector<Dot> dots_;
};

}  // namespace edipc::gauges
