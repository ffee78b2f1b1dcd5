// The arc or line along which a gauge's values lie.
#pragma once

#include "assets/gauges/gauge.h"

namespace edipc::gauges {

inline Spot operator+(Spot a, Spot b) { return {a.x + b.x, a.y + b.y}; }
inline Spot operator-(Spot a, Spot b) { return {a.x - b.x, a.y - b.y}; }
inline Spot operator*(Spot a, double factor) { return {a.x * factor, a.y * factor}; }
inline double dot(Spot a, Spot b) { return a.x * b.x + a.y * b.y; }
/// A quarter turn on the screen.
inline Spot clockwise(Spot a) { return {-a.y, a.x}; }
double length_of(Spot way);
inline Spot middle_of(Size size) { return {(size.width - 1) / 2.0, (size.height - 1) / 2.0}; }

// These use only arithmetic that IEEE 754 fixes, so that frames are the same on every machine.
/// The unit step at so many degrees clockwise from the top.
Spot heading(double degrees);
/// The reverse, from 0 to 360.
double degrees_of(Spot way);

/// A place with its own "up".
struct Pose {
  Spot origin;
  Spot up;

  /// As seen from here: x to the right, y up.
  [[nodiscard]] Spot local(Spot spot) const {
    return {dot(spot - origin, clockwise(up)), dot(spot - origin, up)};
  }
  [[nodiscard]] Spot at(double radius) const { return origin + up * radius; }
  /// The reverse of `local`.
  [[nodiscard]] Spot global(Spot place) const { return at(place.y) + clockwise(up) * place.x; }
};

/// A radius counts from an arc's pivot, or to the left of a line's direction.
class Track {
 public:
  Track(const Gauge& gauge, Size size);

  struct Place {
    /// 0 at the start and 1 at the end; beyond them outside.
    double share;
    double radius;
  };

  [[nodiscard]] Pose pose(double share) const;
  [[nodiscard]] Place locate(Spot spot) const;
  /// A part of `locate` that is far quicker.
  [[nodiscard]] double radius_of(Spot spot) const;
  [[nodiscard]] double length_at(double radius) const;
  [[nodiscard]] bool is_straight() const { return straight_; }
  [[nodiscard]] bool is_closed() const { return !straight_ && (sweep_ == 360 || sweep_ == -360); }
  /// The largest that fits the picture.
  [[nodiscard]] double usual_radius() const { return usual_radius_; }
  /// A full circle from the top, for a scale that turns.
  [[nodiscard]] Track full_circle() const;
  [[nodiscard]] Track moved_by(Spot way) const;

  struct Touch {
    Spot pivot;
    double from;
    double to;
  };
  /// The record knows only arcs, so a line gets a flat one.
  [[nodiscard]] Touch for_touch() const;

 private:
  bool straight_;
  Spot origin_;
  Spot way_{};
  double from_;
  double sweep_;
  double usual_radius_ = 0;
};

}  // namespace edipc::gauges
