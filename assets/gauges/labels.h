// Sets a scale's labels, and finds each a place where it can be read.
#pragma once

#include "assets/fonts/text_font.h"
#include "assets/gauges/track.h"
#include "assets/losses.h"

namespace edipc::gauges {

/// Where labels stand across the track.
struct Rail {
  enum class Side { kInside, kCentred, kOutside };

  double radius = 0;
  Side side = Side::kCentred;
};

/// The labels of one scale. Call one of the `place` functions before the others.
class LabelSetter {
 public:
  /// Throws InputError if the font is not there, or lacks a character.
  LabelSetter(const Labels& labels, const Track& track);
  LabelSetter(const LabelSetter&) = delete;
  LabelSetter& operator=(const LabelSetter&) = delete;

  /// Takes the first rail on which all can be read, or else the first, and gives its faults. One
  /// that the picture's edge would cut moves in, if it then still stands at its tick. `over` has
  /// the picture's size, and holds what will be drawn over the labels.
  Losses place_still(const std::vector<Rail>& rails, const Picture& over);
  /// For a scale that turns behind a window of this size. Each must be whole at some angle.
  Losses place_turning(Rail rail, Size window);

  /// From the pivot to the farthest ink.
  [[nodiscard]] double reach() const;
  /// `shift` is where the gauge's corner lies on the canvas.
  void paint_onto(Picture& canvas, Point shift) const;

 private:
  struct Glyph {
    const Frame* ink;
    /// From the corner of the label's box.
    Point offset;
  };
  struct Label {
    std::string text;
    double share;
    /// Where it is set; an outward one is set at the top, and turned when it is painted.
    Pose pose;
    std::vector<Glyph> glyphs{};
    /// Around its ink, in the gauge's picture.
    Rect box{};
  };

  [[nodiscard]] Label set_label(const Labels::Text& text,
                                const std::vector<Cluster>& clusters) const;
  void move_to(Rail rail);
  [[nodiscard]] Losses covered_labels(const Picture& over) const;
  [[nodiscard]] Losses colliding_labels() const;
  [[nodiscard]] Losses crowded_outward_labels() const;
  [[nodiscard]] Losses collision_fault(const std::vector<std::string>& which) const;
  void paint_label(const Label& label, Picture& canvas, Point shift) const;
  /// Nothing if `which` is empty.
  [[nodiscard]] Losses fault(const std::vector<std::string>& which, std::string_view cause,
                             std::string remedy) const;
  /// Calls `visit` with the place and shade of each dot of ink within `clip`.
  template <typename Visit>
  static void for_each_dot(const Label& label, const Rect& clip, const Visit& visit);

  const Labels& style_;
  Track track_;
  DrawnClusters drawn_;
  std::vector<Label> labels_;
};

}  // namespace edipc::gauges
