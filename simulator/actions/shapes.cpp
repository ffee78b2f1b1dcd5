#include "simulator/actions/shapes.h"

#include <cstdlib>

#include "simulator/drawing/borders.h"
#include "simulator/drawing/inks.h"
#include "simulator/drawing/lines.h"

namespace edipc::sim {
namespace {

void draw_path(Machine& m, const std::vector<Point>& points) {
  const ToolSettings& tool = m.ram.settings[Tool::kLine];
  SpritePointer pattern;
  const Brush brush = brush_of(m, tool, tool[Role::kPattern], pattern);
  draw_lines(m.ram.canvas, points, brush, tool.zoom());
  m.ram.pen = points.back();
}

void draw_graph(Machine& m, const Command& c) {
  const int step = c[0] < 128 ? c[0] : 128 - c[0];
  std::vector<Point> points{m.ram.pen};
  for (std::size_t i = 1; i < c.numbers.size(); ++i) {
    const int value = static_cast<std::int16_t>(c[i]);
    const auto stepped = [&](int from) { return std::clamp(from + step, -32768, 32767); };
    const Point last = points.back();
    points.push_back(c.spec->op == Op::kGraphX ? Point{stepped(last.x), value}
                                               : Point{value, stepped(last.y)});
  }
  draw_path(m, points);
}

void fill_with_pattern(Machine& m, const Command& c, const Rect& area) {
  const bool box = c.spec->op == Op::kBox;
  const Settings& settings = m.ram.settings;
  const Tool area_tool = c.spec->tool == Tool::kLine ? Tool::kLine : Tool::kDisplay;
  ToolSettings tool = settings[box ? Tool::kBox : area_tool];
  Ink frame = ink_of(m, tool, Role::kOuter);
  if (m.device.colours == ColourModel::kHighColour) {
    tool = settings[Tool::kPattern];
    frame = ink_of(m, settings[Tool::kLine], Role::kForeground);
  }
  // A monochrome eDIP only sets dots here, but replaces them in a box.
  if (!box && tool[Role::kMode] == 0) tool.set(Role::kMode, 1);
  SpritePointer pattern;
  const Rect filled = box ? inset(area, 1) : area;
  Brush brush = brush_of(m, tool, c.get(Role::kPattern), pattern);
  brush.pattern_origin = pattern_origin(m, filled);
  m.ram.canvas.paint(filled, brush);
  if (box) m.ram.canvas.outline(area, frame);
}

void draw_frame_box(Machine& m, const Command& c, const Rect& area) {
  const ToolSettings& tool = m.ram.settings[Tool::kBorder];
  const SpritePointer border =
      m.load(ObjectKind::kBorder, c.get(Role::kBorder, tool[Role::kBorder]));
  BorderInks inks = border_inks(m, tool);
  if (c.spec->op == Op::kFrame) inks = {.outer = inks.outer, .inner = inks.inner};
  if (border) draw_border(m, area, *border, tool[Role::kAngle], inks);
}

}  // namespace

bool run_shapes(Machine& m, const Command& c) {
  Canvas& canvas = m.ram.canvas;
  const Rect r = c.area().value_or(canvas.bounds());
  ToolSettings display = m.ram.settings[Tool::kDisplay];
  switch (c.spec->op) {
    case Op::kClear:
      erase(m, r);
      break;
    case Op::kFill:
    case Op::kFillColour:
      display.set(Role::kForeground, c.get(Role::kForeground, display[Role::kForeground]));
      canvas.paint(r, ink_of(m, display, Role::kForeground));
      break;
    case Op::kInvert:
      canvas.paint(r, Ink::inverting());
      break;
    case Op::kCopyArea:
      canvas.paste(canvas.copy(r), *c.point(2));
      break;
    case Op::kPatternArea:
    case Op::kBox:
      fill_with_pattern(m, c, r);
      break;
    case Op::kFrame:
    case Op::kFrameBox:
      draw_frame_box(m, c, r);
      break;
    case Op::kMoveTo:
      m.ram.pen = *c.point();
      break;
    case Op::kPoint:
    case Op::kLine:
      draw_path(m, {*c.point(), c.point(1).value_or(*c.point())});
      break;
    case Op::kLineTo:
      draw_path(m, {m.ram.pen, *c.point()});
      break;
    case Op::kRectangle:
      draw_path(m, {{r.left, r.top},
                    {r.right, r.top},
                    {r.right, r.bottom},
                    {r.left, r.bottom},
                    {r.left, r.top}});
      break;
    case Op::kGraphX:
    case Op::kGraphY:
      draw_graph(m, c);
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
