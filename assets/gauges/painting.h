// Draws shapes and pictures with smooth edges.
#pragma once

#include "assets/gauges/track.h"
#include "assets/pictures/picture.h"

namespace edipc::gauges {

/// How much of the pixel around `at` lies between the two.
inline double overlap(double at, double low, double high) {
  return std::clamp(std::min(at + 0.5, high) - std::max(at - 0.5, low), 0.0, 1.0);
}

/// The same for a disc, with the `way` from its centre.
inline double disc_cover(Spot way, double diameter) {
  return overlap(length_of(way), -diameter / 2, diameter / 2);
}

/// `cover` is from 0 to 1, and counts together with the colour's alpha.
void paint(Rgba& under, Rgba colour, double cover);

/// From `near` to `far` along a pose's "up". Its width changes evenly between the two.
struct Bar {
  double near;
  double far;
  double near_width;
  double far_width;
};

void paint_bar(Picture& canvas, const Pose& pose, const Bar& bar, Rgba colour);

void paint_disc(Picture& canvas, Spot centre, double diameter, Rgba colour);

/// A picture that is drawn moved and turned.
class Layer {
 public:
  /// `rest` is the pose that it is drawn in.
  Layer(Picture picture, const Pose& rest);

  void paint_at(Picture& canvas, const Pose& pose) const;
  /// Of its solid dots, the one that lies farthest in a direction. Both are as Pose::local has
  /// them.
  [[nodiscard]] std::optional<Spot> farthest_dot(Spot direction) const;

 private:
  [[nodiscard]] Rgba sample(Spot spot) const;

  Picture picture_;
  Pose rest_;
  /// Around all that is not transparent.
  Rect ink_;
};

}  // namespace edipc::gauges
