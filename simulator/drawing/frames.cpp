#include "simulator/drawing/frames.h"

#include "simulator/drawing/inks.h"

namespace edipc::sim {
namespace {

enum Transparency { kOpaque, kFirstDot, kOwnColour, kOwnColourAsBackground };
constexpr int kBlinkWithPicture = 3;

/// Calls `paint(area, x, y)` for each dot of a frame that can be seen, zoomed, mirrored and turned.
template <typename Paint>
void for_each_dot(const Machine& m, Point corner, Size size, const ToolSettings& look,
                  const Paint& paint) {
  const Size zoom = look.zoom();
  const Placement place(covered_by(corner, size, look), look[Role::kAngle]);
  const Rect visible = place.visible_part(m.ram.canvas.size());
  if (visible.empty()) return;
  for (int y = visible.top / zoom.height; y <= visible.bottom / zoom.height; ++y) {
    for (int x = visible.left / zoom.width; x <= visible.right / zoom.width; ++x) {
      paint(place.to_screen(Rect::at({x * zoom.width, y * zoom.height}, zoom)),
            look[Role::kMirror] != 0 ? size.width - 1 - x : x, y);
    }
  }
}

void draw_monochrome(Machine& m, Point corner, const Frame& frame, const ToolSettings& look) {
  SpritePointer pattern;
  const Brush brush = brush_of(m, look, look[Role::kPattern], pattern);
  for_each_dot(m, corner, frame.size, look, [&](const Rect& dot, int x, int y) {
    if (frame.at(x, y) != 0) {
      m.ram.canvas.paint(dot, brush);
    } else {
      m.ram.canvas.paint(dot, brush.background);
    }
  });
}

void draw_coloured(Machine& m, Point corner, const Sprite& sprite, const Frame& frame,
                   const ToolSettings& look) {
  const int rule = look[Role::kTransparency];
  int key = rule == kFirstDot ? frame.pixels[0] : -1;
  if (rule >= kOwnColour && sprite.transparent) key = *sprite.transparent;
  const Ink behind = rule == kOwnColourAsBackground
                         ? ink_of(m, m.ram.settings[Tool::kDisplay], Role::kBackground)
                         : Ink();
  const bool sixteen = m.device.colours == ColourModel::kSixteen;
  const int first_colour = (look[Role::kPalette] & 3) * 16;
  if (sixteen && first_colour > 0)
    std::ranges::copy(sprite.palette, m.ram.palette.begin() + first_colour);
  for_each_dot(m, corner, frame.size, look, [&](const Rect& dot, int x, int y) {
    const Pixel pixel = frame.at(x, y);
    Ink ink = Ink::solid(sixteen ? first_colour + pixel : bits(sprite.colour(pixel)));
    ink.cell.attribute = static_cast<Attribute>(look[Role::kAttribute] >> 4 & 3);
    m.ram.canvas.paint(dot, pixel == key ? behind : ink);
  });
}

// A second picture blinks in turn with the first, or else masks it (assumed).
void draw_pair(Machine& m, Point corner, const Sprite& sprite, const ToolSettings& look) {
  const Frame& second = sprite.frames[1];
  const bool blinks = look[Role::kBlink] == kBlinkWithPicture;
  const Brush brush = brush_of(m, look);
  for_each_dot(m, corner, second.size, look, [&](const Rect& dot, int x, int y) {
    const bool dark = sprite.frames[0].at(x, y) != 0;
    if (blinks || dark || second.at(x, y) != 0)
      m.ram.canvas.paint(dot, dark ? brush.foreground : brush.background);
    if (!blinks) return;
    m.ram.canvas.for_each(dot, [&](Point /*point*/, Cell& cell) {
      cell = {cell.value, Attribute::kBlinkOther, static_cast<std::uint8_t>(second.at(x, y))};
    });
  });
}

}  // namespace

Rect covered_by(Point corner, Size size, const ToolSettings& look) {
  return Rect::at(corner, turned({size.width * look.zoom().width, size.height * look.zoom().height},
                                 look[Role::kAngle]));
}

Rect draw_frame(Machine& m, Point corner, const Sprite& sprite, const Frame& frame,
                const ToolSettings& look) {
  if (frame.pixels.empty()) return {};
  if (sprite.depth == 1) {
    draw_monochrome(m, corner, frame, look);
  } else if (m.device.colours != ColourModel::kMonochrome) {
    draw_coloured(m, corner, sprite, frame, look);
  }
  return covered_by(corner, frame.size, look);
}

void draw_picture(Machine& m, Point corner, const Sprite& sprite) {
  const ToolSettings& look = m.ram.settings[Tool::kPicture];
  if (m.device.colours == ColourModel::kMonochrome && sprite.depth == 1 &&
      sprite.frames.size() > 1) {
    return draw_pair(m, corner, sprite, look);
  }
  draw_frame(m, corner, sprite, sprite.frames[0], look);
}

}  // namespace edipc::sim
