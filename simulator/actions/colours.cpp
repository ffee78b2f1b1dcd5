#include "simulator/actions/colours.h"

#include "backends/devices/standard_colours.h"
#include "simulator/drawing/inks.h"

namespace edipc::sim {
namespace {

void set_attribute(Machine& m, const Command& command, Attribute attribute) {
  m.ram.canvas.for_each(*command.area(),
                        [&](Point /*point*/, Cell& cell) { cell.attribute = attribute; });
}

void blink_with_pattern(Machine& m, const Command& command) {
  SpritePointer pattern;
  const Brush brush = brush_of(m, {}, command.get(Role::kPattern), pattern);
  m.ram.canvas.for_each(*command.area(), [&](Point point, Cell& cell) {
    cell.attribute = Attribute::kBlinkOther;
    cell.other = static_cast<std::uint8_t>(brush.at(point).cell.value);
  });
}

// A cell that blinks stands for two layers: its value, and what shows in turn with it.
void write_graphics_layer(Machine& m, const Command& c) {
  SpritePointer pattern;
  const Brush brush = brush_of(m, {}, c.get(Role::kPattern, 1), pattern);
  m.ram.canvas.for_each(*c.area(), [&](Point point, Cell& cell) {
    const int blinking = cell.attribute == Attribute::kBlinkOther
                             ? cell.other
                             : cell.value ^ (cell.attribute == Attribute::kBlinkInverted ? 1 : 0);
    const Op op = c.spec->op;
    const int value = op == Op::kGraphicsPattern
                          ? brush.at(point).cell.value
                          : blinking ^ (op == Op::kGraphicsFromInverseBlink ? 1 : 0);
    cell = {static_cast<Pixel>(value), Attribute::kBlinkOther, static_cast<std::uint8_t>(blinking)};
  });
}

void define_colour(Machine& m, const Command& c) {
  const bool sixteen = m.device.colours == ColourModel::kSixteen;
  const auto level = [&](int i) { return sixteen ? (c[i] & 15) * 17 : c[i]; };
  if (c[0] <= (sixteen ? 15 : 32))
    m.ram.palette[c[0]] = to_rgb565(rgba(level(1), level(2), level(3)));
}

}  // namespace

void reset_colours(Machine& m) {
  const bool high_colour = m.device.colours == ColourModel::kHighColour;
  std::vector<Rgb565>& palette = m.ram.palette;
  palette.assign(64, Rgb565{});
  std::ranges::transform(kStandardColours, palette.begin() + (high_colour ? 1 : 0), to_rgb565);
  if (high_colour) m.ram.canvas.invert_mask = 0xFFFF;
  for (int colour = 0; m.device.colours == ColourModel::kSixteen && colour < 16; ++colour) {
    m.ram.canvas.inverses.push_back(static_cast<std::uint8_t>(colour ^ 7));
  }
}

bool run_colours(Machine& m, const Command& c) {
  switch (c.spec->op) {
    case Op::kDefineColour:
      define_colour(m, c);
      break;
    case Op::kBlinkClear:
      set_attribute(m, c, Attribute::kPlain);
      break;
    case Op::kBlinkInvert:
      set_attribute(m, c, Attribute::kBlinkInverted);
      break;
    case Op::kBlinkOff:
      set_attribute(m, c, Attribute::kBlinkOff);
      break;
    case Op::kBlinkSolid:
      set_attribute(m, c, Attribute::kSolid);
      break;
    case Op::kBlinkPattern:
      blink_with_pattern(m, c);
      break;
    case Op::kGraphicsFromBlink:
    case Op::kGraphicsFromInverseBlink:
    case Op::kGraphicsPattern:
      write_graphics_layer(m, c);
      break;
    case Op::kBlinkPair:
      m.ram.canvas.inverses[c[0] & 15] = c[1] & 15;
      break;
    case Op::kRotatePalette:
      m.ram.rotations[c[2] & 3] = {{c[0] & 15, c[1] & 15}, tenths(c[3]), m.now};
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
