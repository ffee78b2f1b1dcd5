// Pictures, hardcopies and the clipboard.
#include "simulator/machine.h"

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
    frame.at(x, y) != 0 ? m.ram.canvas.paint(dot, brush)
                        : m.ram.canvas.paint(dot, brush.background);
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

void draw_picture(Machine& m, Point corner, const Sprite& sprite) {
  const ToolSettings& look = m.ram.settings[Tool::kPicture];
  if (m.device.colours == ColourModel::kMonochrome && sprite.depth == 1 &&
      sprite.frames.size() > 1) {
    return draw_pair(m, corner, sprite, look);
  }
  draw_frame(m, corner, sprite, sprite.frames[0], look);
}

Clipboard& clipboard(Machine& m) {
  return m.ram.clipboards[m.ram.settings[Role::kClipboard] == 2 ? 1 : 0];
}

void paste(Machine& m, std::optional<Point> corner) {
  const auto& [patch, palette] = clipboard(m);
  m.ram.canvas.paste(patch, corner.value_or(Point{patch.area.left, patch.area.top}));
  const int when = m.ram.settings[Role::kRestorePalette];
  if (!palette.empty() && (when == 1 || (when == 2 && patch.area == m.ram.canvas.bounds())))
    m.ram.palette = palette;
}

void paste_as_picture(Machine& m, Point corner) {
  const Canvas::Patch& patch = clipboard(m).patch;
  Sprite sprite{.frames = {{.size = patch.area.size()}}};
  for (const Cell& cell : patch.cells) sprite.frames[0].pixels.push_back(cell.value);
  draw_picture(m, corner, sprite);
}

void show_clipboard(Machine& m) {
  const Canvas::Patch& patch = clipboard(m).patch;
  m.ram.frozen.emplace(m.device.screen).paste(patch, {patch.area.left, patch.area.top});
}

void update_screen(Machine& m, int how) {
  if (how == 1) {
    m.ram.frozen.reset();
  } else if (m.ram.frozen.has_value() == (how == 2)) {
    m.ram.frozen = m.ram.canvas;
  }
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

bool run_pictures(Machine& m, const Command& c) {
  ByteReader image(c.tail);
  switch (c.spec->op) {
    case Op::kPicture:
      if (const auto picture = m.load(ObjectKind::kPicture, c.get(Role::kPicture)))
        draw_picture(m, *c.point(), *picture);
      break;
    case Op::kImage:
      draw_picture(m, *c.point(),
                   read_image_parameter(m.device.format_of(ObjectKind::kPicture), image));
      break;
    case Op::kHardcopy:
      send_hardcopy(m, c.area().value_or(m.ram.canvas.bounds()));
      break;
    case Op::kCompressHardcopy:
      m.ram.compress_hardcopy = true;
      break;
    case Op::kClipSave:
      clipboard(m) = {m.ram.canvas.copy(c.area().value_or(m.ram.canvas.bounds())), m.ram.palette};
      break;
    case Op::kClipRestore:
    case Op::kClipPaste:
      paste(m, c.point());
      break;
    case Op::kClipAsPicture:
      paste_as_picture(m, *c.point());
      break;
    case Op::kShowClipboard:
      show_clipboard(m);
      break;
    case Op::kShowScreen:
    case Op::kScreenUpdate:
      update_screen(m, c.numbers.empty() ? 1 : c[0]);
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
