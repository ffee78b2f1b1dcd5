// Draws shapes and pictures with smooth edges.
#pragma once

#include "assets/gauges/track.h"
#include "assets/pictures/picture.h"

namespace edipc::gauges {

/// `cover` is from 0 to 1, and counts together with the colour's alpha.
void paint(Rgba& under, Rgba colour, double cover);

/// A bar from `near` to `far` along the pose's "up", whose width changes between the two.
void paint_bar(Picture& canvas, const Pose& pose, double near, double far, double near_width,
               double far_width, Rgba colour);

void paint_disc(Picture& canvas, Spot centre, double diameter, Rgba colour);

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
    double share;
    double dots_per_share;
    double cover;
    Rgba colour;
  };

  Track track_;
  Band band_;
  double middle_;
  std::vector<Dot> dots_;
};

/// A picture that is drawn moved and turned.
class Layer {
 public:
  /// `rest` is the pose that it is drawn in.
  Layer(Picture picture, const Pose& rest);

  void paint_at(Picture& canvas, const Pose& pose) const;
  void paint_at_rest(Picture& canvas) const { paint_at(canvas, rest_); }

 private:
  [[nodiscard]] Rgba sample(Spot spot) const;

  Picture picture_;
  Pose rest_;
  /// Around all that is not transparent.
  Rect ink_;
};

}  // namespace edipc::gauges
