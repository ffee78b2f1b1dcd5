// Draws lines.
#pragma once

#include "simulator/drawing/canvas.h"

namespace edipc::sim {

/// Joins the points with one pen. Each dot is drawn once, so that inverting does not undo itself.
void draw_lines(Canvas& canvas, const std::vector<Point>& points, const Brush& brush, Size pen);

}  // namespace edipc::sim
