#include "simulator/drawing/lines.h"

namespace edipc::sim {
namespace {

class Stroke {
 public:
  Stroke(Canvas& canvas, const Brush& brush, Size pen)
      : canvas_(canvas), brush_(brush), pen_(pen), drawn_(area(canvas.size())) {}

  void line(Point from, Point to) {
    const int dx = std::abs(to.x - from.x);
    const int dy = -std::abs(to.y - from.y);
    int error = dx + dy;
    dot(from);
    while (from != to) {
      const int twice = 2 * error;
      if (twice >= dy) {
        error += dy;
        from.x += to.x > from.x ? 1 : -1;
      }
      if (twice <= dx) {
        error += dx;
        from.y += to.y > from.y ? 1 : -1;
      }
      dot(from);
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

}  // namespace

void draw_lines(Canvas& canvas, const std::vector<Point>& points, const Brush& brush, Size pen) {
  Stroke stroke(canvas, brush, pen);
  for (std::size_t i = 1; i < points.size(); ++i) stroke.line(points[i - 1], points[i]);
}

}  // namespace edipc::sim
