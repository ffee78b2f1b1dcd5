#include "assets/gauges/labels.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "assets/fonts/font_finder.h"
#include "assets/gauges/faults.h"
#include "assets/gauges/painting.h"
#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc::gauges {
namespace {

/// No picture is larger, and labels that collide outside it are reported as cut.
constexpr int kLargestLabelSide = 2000;

FontFace face_of(const Labels& labels) {
  if (!labels.file.empty()) return {labels.file};
  const FoundFont found = find_font(labels.family, {labels.bold});
  if (found.substitute.empty()) return found.face;
  throw InputError(
      fmt::format("{} is \"{}\", which is not installed", labels.font_name, labels.family),
      "install it, or name its file");
}

std::array<Spot, 4> corners_of(const Rect& box) {
  const double left = box.left;
  const double top = box.top;
  const double right = box.right;
  const double bottom = box.bottom;
  return {{{left, top}, {right, top}, {left, bottom}, {right, bottom}}};
}

bool lies_within(const Rect& box, Size size) { return box.intersection(Rect::at({}, size)) == box; }

/// The box moved into the picture, unless that would take it from its tick or onto the scale.
Rect nudged(const Rect& box, const Pose& pose, Size size) {
  constexpr double kFarthestAcross = 4;
  if (box.width() > size.width || box.height() > size.height) return box;
  const Point corner{std::clamp(box.left, 0, size.width - box.width()),
                     std::clamp(box.top, 0, size.height - box.height())};
  const Spot shift{1.0 * (corner.x - box.left), 1.0 * (corner.y - box.top)};
  const Spot along = clockwise(pose.up);
  const double half_length =
      (std::abs(along.x) * box.width() + std::abs(along.y) * box.height()) / 2;
  if (std::abs(dot(shift, along)) > half_length + 1) return box;
  if (std::abs(dot(shift, pose.up)) > kFarthestAcross) return box;
  return Rect::at(corner, box.size());
}

bool is_whole_at_some_angle(const Rect& box, Spot pivot, Size window) {
  const Pose upright{pivot, heading(0)};
  for (int degrees = 0; degrees < 360; ++degrees) {
    const Pose turned{pivot, heading(degrees)};
    const auto is_inside = [&](Spot corner) {
      return overhang(turned.global(upright.local(corner)), 0, window) <= 0;
    };
    if (std::ranges::all_of(corners_of(box), is_inside)) return true;
  }
  return false;
}

bool is_solid(Pixel shade) { return 2 * shade > kFullShade; }

void append_faults(Losses& all, const Losses& more) {
  all.insert(all.end(), more.begin(), more.end());
}

}  // namespace

template <typename Visit>
void LabelSetter::for_each_dot(const Label& label, const Rect& clip, const Visit& visit) {
  for (const auto& [ink, offset] : label.glyphs) {
    const Point corner{label.box.left + offset.x, label.box.top + offset.y};
    const Rect visible = Rect::at(corner, ink->size).intersection(clip);
    if (visible.empty()) continue;
    for (int y = visible.top; y <= visible.bottom; ++y) {
      for (int x = visible.left; x <= visible.right; ++x)
        visit(Point{x, y}, ink->at(x - corner.x, y - corner.y));
    }
  }
}

LabelSetter::LabelSetter(const Labels& labels, const Track& track) : style_(labels), track_(track) {
  std::vector<std::vector<Cluster>> texts;
  std::set<Cluster> clusters;
  for (const Labels::Text& each : labels.texts) {
    if (each.text.find('\n') != std::string::npos)
      throw InputError(labels.name + " has a text with a line break", "a label has one line");
    texts.push_back(visual_clusters(to_utf32(each.text)));
    clusters.insert(texts.back().begin(), texts.back().end());
  }
  const FontRequest font{
      .face = face_of(labels), .style = {labels.bold}, .size = labels.em, .smoothing = Smoothing{}};
  drawn_ = draw_clusters({.main = font}, clusters);
  if (!drawn_.missing.empty()) {
    throw InputError(fmt::format("{} lacks {}", labels.font_name,
                                 describe_character(drawn_.missing.begin()->second)));
  }
  for (std::size_t i = 0; i < texts.size(); ++i) {
    Label label = set_label(labels.texts[i], texts[i]);
    if (!label.glyphs.empty()) labels_.push_back(std::move(label));
  }
}

LabelSetter::Label LabelSetter::set_label(const Labels::Text& text,
                                          const std::vector<Cluster>& clusters) const {
  Label label{text.text, text.share, track_.pose(style_.outward ? 0 : text.share)};
  int pen = 0;
  for (const Cluster& cluster : clusters) {
    const GlyphImage& glyph = drawn_.glyphs.at(cluster);
    const Point offset{pen + glyph.ink.offset.x, glyph.ink.offset.y};
    pen += glyph.advance;
    if (glyph.ink.pixels.empty()) continue;
    label.box = label.box.joined_with(Rect::at(offset, glyph.ink.size));
    label.glyphs.push_back({&glyph.ink, offset});
  }
  for (Glyph& glyph : label.glyphs)
    glyph.offset = {glyph.offset.x - label.box.left, glyph.offset.y - label.box.top};
  return label;
}

void LabelSetter::move_to(Rail rail) {
  for (Label& label : labels_) {
    const auto [width, height] = label.box.size();
    const double depth = length_of({label.pose.up.x * width, label.pose.up.y * height}) / 2;
    double radius = rail.radius;
    if (rail.side == Rail::Side::kInside) radius -= depth;
    if (rail.side == Rail::Side::kOutside) radius += depth;
    const Spot corner = label.pose.at(radius) - Spot{(width - 1) / 2.0, (height - 1) / 2.0};
    const Point dot{static_cast<int>(std::floor(corner.x + 0.5)),
                    static_cast<int>(std::floor(corner.y + 0.5))};
    label.box = Rect::at(dot, {width, height});
  }
}

Losses LabelSetter::place_still(const std::vector<Rail>& rails, const Picture& over) {
  const auto faults_on = [&](Rail rail) {
    move_to(rail);
    std::vector<std::string> cut;
    for (Label& label : labels_) {
      label.box = nudged(label.box, label.pose, over.size);
      if (!lies_within(label.box, over.size)) cut.push_back(label.text);
    }
    return fault(
        cut, "cut by the picture's edge",
        "enlarge 'size', move the scale, or give the labels a smaller 'em' or another 'radius'");
  };
  for (const Rail rail : rails) {
    if (faults_on(rail).empty() && covered_labels(over).empty()) return colliding_labels();
  }
  Losses faults = faults_on(rails[0]);
  append_faults(faults, covered_labels(over));
  append_faults(faults, colliding_labels());
  return faults;
}

Losses LabelSetter::place_turning(Rail rail, Size window) {
  move_to(rail);
  std::vector<std::string> cut;
  for (const Label& label : labels_) {
    if (!is_whole_at_some_angle(label.box, label.pose.origin, window)) cut.push_back(label.text);
  }
  Losses faults =
      fault(cut, "cut by the picture's edge at every angle",
            "give the scale a 'radius' that brings it into the picture, or enlarge 'size'");
  append_faults(faults, style_.outward ? crowded_outward_labels() : colliding_labels());
  return faults;
}

Losses LabelSetter::covered_labels(const Picture& over) const {
  constexpr int kHidingAlpha = 224;
  std::vector<std::string> covered;
  for (const Label& label : labels_) {
    bool hidden = false;
    for_each_dot(label, Rect::at({}, over.size), [&](Point at, Pixel shade) {
      hidden = hidden || (is_solid(shade) && over.at(at.x, at.y).a >= kHidingAlpha);
    });
    if (hidden) covered.push_back(label.text);
  }
  return fault(covered, "covered by the arc, the hub or a picture",
               "give the labels another 'radius'");
}

Losses LabelSetter::colliding_labels() const {
  std::vector<std::string> colliding;
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    const Label& label = labels_[i];
    const auto meets = [&](const Label& other) {
      return !other.box.intersection(label.box).empty();
    };
    const std::span<const Label> earlier = std::span(labels_).first(i);
    if (label.box.width() > kLargestLabelSide || std::ranges::none_of(earlier, meets)) continue;
    // Boxes that meet at their corners may leave the ink apart.
    Frame own = Frame::filled(label.box.size(), 0);
    const auto own_shade = [&](Point at) -> Pixel& {
      return own.at(at.x - label.box.left, at.y - label.box.top);
    };
    for_each_dot(label, label.box, [&](Point at, Pixel shade) { own_shade(at) |= shade; });
    bool collides = false;
    const auto compare = [&](Point at, Pixel shade) {
      collides = collides || (shade > 0 && own_shade(at) > 0);
    };
    for (const Label& other : earlier) {
      if (!collides && meets(other)) for_each_dot(other, label.box, compare);
    }
    if (collides) colliding.push_back(label.text);
  }
  return collision_fault(colliding);
}

Losses LabelSetter::crowded_outward_labels() const {
  std::vector<std::string> colliding;
  for (std::size_t i = 0; i < labels_.size() && labels_.size() > 1; ++i) {
    const Label& label = labels_[i];
    const Label& next = labels_[(i + 1) % labels_.size()];
    const double gap =
        next.share > label.share ? next.share - label.share : next.share + 1 - label.share;
    const double foot = label.pose.origin.y - label.box.bottom;
    if (2 * gap * track_.length_at(foot) < label.box.width() + next.box.width())
      colliding.push_back(label.text);
  }
  return collision_fault(colliding);
}

Losses LabelSetter::collision_fault(const std::vector<std::string>& which) const {
  constexpr double kAllButClosed = 6;
  const bool nearly_closed =
      !track_.is_straight() && !track_.is_closed() && track_.length_at(1) > kAllButClosed;
  return fault(which, "drawn into another label",
               nearly_closed ? "for a full circle, let 'to' be 360 degrees away from 'from'"
                             : "take fewer labels, or a smaller 'em'");
}

Losses LabelSetter::fault(const std::vector<std::string>& which, std::string_view cause,
                          std::string remedy) const {
  constexpr std::size_t kMostNamed = 4;
  if (which.empty()) return {};
  std::vector<std::string> names;
  for (const std::string& text : std::span(which).first(std::min(which.size(), kMostNamed)))
    names.push_back('"' + printable(text) + '"');
  if (which.size() > kMostNamed) names.push_back(fmt::format("{} more", which.size() - kMostNamed));
  const std::string said = fmt::format("has {} {}", join_words(names), cause);
  return {gauge_fault(style_.name, said, std::move(remedy))};
}

double LabelSetter::reach() const {
  double farthest = 0;
  for (const Label& label : labels_) {
    for (const Spot corner : corners_of(label.box))
      farthest = std::max(farthest, length_of(corner - label.pose.origin));
  }
  return farthest;
}

void LabelSetter::paint_onto(Picture& canvas, Point shift) const {
  const Track shifted = track_.moved_by({1.0 * shift.x, 1.0 * shift.y});
  for (const Label& label : labels_) {
    if (!style_.outward) {
      paint_label(label, canvas, shift);
      continue;
    }
    // What is longer than the dial is wide cannot show.
    const Rect part = label.box.intersection(Rect::at({-shift.x, -shift.y}, canvas.size));
    if (part.empty()) continue;
    Picture upright = Picture::filled(part.size(), kClear);
    paint_label(label, upright, {-part.left, -part.top});
    const Pose rest{label.pose.origin - Spot{1.0 * part.left, 1.0 * part.top}, label.pose.up};
    Layer(std::move(upright), rest).paint_at(canvas, shifted.pose(label.share));
  }
}

void LabelSetter::paint_label(const Label& label, Picture& canvas, Point shift) const {
  const Rect clip = Rect::at({-shift.x, -shift.y}, canvas.size);
  const auto paint_dot = [&](Point at, Pixel shade) {
    Rgba& under = canvas.pixels[area({canvas.size.width, at.y + shift.y}) + at.x + shift.x];
    paint(under, style_.colour, 1.0 * shade / kFullShade);
  };
  for_each_dot(label, clip, paint_dot);
}

}  // namespace edipc::gauges
