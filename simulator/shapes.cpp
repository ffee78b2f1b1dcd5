// Points, lines, areas and borders.
#include <cstdlib>

#include "simulator/machine.h"

namespace edipc::sim {
namespace {

constexpr int kTile = 8;

/// Lines drawn with one pen. Each dot is drawn once, so that inverting does not undo itself.
class Stroke {
 public:
  Stroke(Canvas& canvas, const Brush& brush, Size pen)
      : canvas_(canvas), brush_(brush), pen_(pen), drawn_(area(canvas.size())) {}

  void line(Point from, Point to) {
    const int dx = std::abs(to.x - from.x);
    const int dy = -std::abs(to.y - from.y);
    for (int error = dx + dy; dot(from), from != to;) {
      const int twice = 2 * error;
      if (twice >= dy) {
        error += dy;
        from.x += to.x > from.x ? 1 : -1;
      }
      if (twice <= dx) {
        error += dx;
        from.y += to.y > from.y ? 1 : -1;
      }
    }
  }

 private:
  // That a thick pen grows right and down from the point is assumed.
  void dot(Point corner) {
    canvas_.for_each(Rect::at(corner, pen_), [&](Point p, Cell& /*cell*/) {
      auto drawn = drawn_[p.y * canvas_.size().width + p.x];
      if (!drawn) canvas_.paint(Rect::at(p, {1, 1}), brush_);
      drawn = true;
    });
  }

  Canvas& canvas_;
  const Brush& brush_;
  Size pen_;
  std::vector<bool> drawn_;
};

void draw_path(Machine& m, const std::vector<Point>& points) {
  const ToolSettings& tool = m.ram.settings[Tool::kLine];
  SpritePointer pattern;
  const Brush brush = brush_of(m, tool, tool[Role::kPattern], pattern);
  Stroke stroke(m.ram.canvas, brush, tool.zoom());
  for (std::size_t i = 1; i < points.size(); ++i) stroke.line(points[i - 1], points[i]);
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
  ToolSettings tool = settings[box                           ? Tool::kBox
                               : c.spec->tool == Tool::kLine ? Tool::kLine
                                                             : Tool::kDisplay];
  Ink frame = ink_of(m, tool, Role::kOuter);
  if (m.device.colours == ColourModel::kHighColour) {
    tool = settings[Tool::kPattern];
    frame = ink_of(m, settings[Tool::kLine], Role::kForeground);
  }
  // A monochrome eDIP only sets dots here, but replaces them in a box.
  if (!box && tool[Role::kMode] == 0) tool.set(Role::kMode, 1);
  SpritePointer pattern;
  m.ram.canvas.paint(box ? inset(area, 1) : area,
                     brush_of(m, tool, c.get(Role::kPattern), pattern));
  if (box) m.ram.canvas.outline(area, frame);
}

void draw_frame_box(Machine& m, const Command& c, const Rect& area) {
  const ToolSettings& tool = m.ram.settings[Tool::kBorder];
  const SpritePointer border =
      m.load(ObjectKind::kBorder, c.get(Role::kBorder, tool[Role::kBorder]));
  BorderInks inks = border_inks(m, tool);
  if (c.spec->op == Op::kFrame) inks = {.outer = inks.outer};
  if (border) draw_border(m, area, *border, tool[Role::kAngle], inks);
}

/// The border's column or row for a place in a box: its ends stay and its middle repeats.
int source_of(int place, int length) {
  const int from_end = length - 1 - place;
  if (place < kTile && place <= from_end) return place;
  return from_end < kTile ? 3 * kTile - 1 - from_end : kTile + place % kTile;
}

}  // namespace

void draw_line(Machine& m, Point from, Point to, const Brush& brush, Size pen) {
  Stroke(m.ram.canvas, brush, pen).line(from, to);
}

BorderInks border_inks(const Machine& m, const ToolSettings& tool) {
  return {ink_of(m, tool, Role::kOuter), ink_of(m, tool, Role::kInner),
          ink_of(m, tool, Role::kFilling), ink_of(m, tool, Role::kEdge)};
}

void draw_border(Machine& m, const Rect& area, const Sprite& border, int angle,
                 const BorderInks& inks, bool pressed) {
  const Frame& frame = pressed ? border.frames.back() : border.frames.front();
  if (area.empty() || frame.size != Size{3 * kTile, 3 * kTile}) return;
  const auto ink_for = [&](Pixel dot) {
    if (border.depth == 1) return dot != 0 ? inks.outer : inks.filling;
    if (border.palette.size() == 4)
      return std::array{inks.edge, inks.outer, inks.inner, inks.filling}[dot];
    if (dot == border.transparent || m.device.colours != ColourModel::kHighColour) return Ink();
    return Ink::solid(bits(border.colour(dot)));
  };
  const Placement place(area, angle);
  const Rect visible = place.visible_part(m.ram.canvas.size());
  for (int y = visible.top; y <= visible.bottom; ++y) {
    for (int x = visible.left; x <= visible.right; ++x) {
      const Pixel dot =
          frame.at(source_of(x, place.size().width), source_of(y, place.size().height));
      m.ram.canvas.paint(place.to_screen({x, y, x, y}), ink_for(dot));
    }
  }
}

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
