// Draws a picture's frame, zoomed, mirrored and turned.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

/// Gives the area covered.
Rect draw_frame(Machine& m, Point corner, const Sprite& sprite, const Frame& frame,
                const ToolSettings& look);
Rect covered_by(Point corner, Size size, const ToolSettings& look);
/// With the picture settings, and on a monochrome display with its second picture.
void draw_picture(Machine& m, Point corner, const Sprite& sprite);

}  // namespace edipc::sim
