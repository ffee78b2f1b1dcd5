#include "simulator/drawing/inks.h"

namespace edipc::sim {
namespace {

constexpr int kKitTransparent = 64;

enum Mode { kOr = 1, kClear, kXor, kReplace, kReplaceInverted };

Brush monochrome_brush(const ToolSettings& tool, bool two_phases) {
  const int mode = tool[Role::kMode] == 0 ? kReplace : tool[Role::kMode];
  Brush brush{mode == kXor ? Ink::inverting()
                           : Ink::solid(mode == kClear || mode == kReplaceInverted ? 0 : 1)};
  if (mode >= kReplace) brush.background = Ink::solid(mode == kReplace ? 0 : 1);
  const bool off_then_on = two_phases && tool[Role::kBlink] == 3;
  if (tool[Role::kBlink] == 1 || off_then_on) {
    brush.foreground.cell.attribute = Attribute::kBlinkOther;
    brush.foreground.cell.other = mode == kClear || mode == kReplaceInverted ? 1 : 0;
  }
  if (Cell& cell = brush.foreground.cell; off_then_on)
    cell = {cell.other, cell.attribute, static_cast<std::uint8_t>(cell.value)};
  if (tool[Role::kBlink] == 2) {
    brush.foreground.cell.attribute = Attribute::kBlinkInverted;
    brush.background.cell.attribute = Attribute::kBlinkInverted;
  }
  return brush;
}

}  // namespace

Ink ink_of(const Machine& m, const ToolSettings& tool, Role role) {
  const int colour = tool[role];
  switch (m.device.colours) {
    case ColourModel::kHighColour:
      return colour >= 1 && colour <= 32 ? Ink::solid(bits(m.ram.palette[colour])) : Ink();
    case ColourModel::kSixteen:
      if (colour >= kKitTransparent) return {};
      return {Ink::Effect::kSet,
              {static_cast<Pixel>(colour & 15), static_cast<Attribute>(colour >> 4)}};
    default:
      return Ink::solid(
          role == Role::kForeground || role == Role::kOuter || role == Role::kInner ? 1 : 0);
  }
}

Brush brush_of(const Machine& m, const ToolSettings& tool) {
  if (m.device.colours == ColourModel::kMonochrome)
    return monochrome_brush(tool, m.device.markup == Markup::kTwoPhases);
  Brush brush{ink_of(m, tool, Role::kForeground), ink_of(m, tool, Role::kBackground)};
  if (brush.foreground.effect == Ink::Effect::kKeep &&
      brush.background.effect == Ink::Effect::kKeep) {
    brush.foreground = Ink::inverting();
  }
  return brush;
}

Brush brush_of(Machine& m, const ToolSettings& tool, int pattern, SpritePointer& keep) {
  Brush brush = brush_of(m, tool);
  keep = m.load(ObjectKind::kPattern, pattern);
  brush.pattern = keep.get();
  return brush;
}

void erase(Machine& m, const Rect& area) {
  m.ram.canvas.paint(area, ink_of(m, m.ram.settings[Tool::kDisplay], Role::kBackground));
}

}  // namespace edipc::sim
