// Colours, drawing modes and blinking, in each of the three colour models.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

/// The ink of a colour number. A monochrome display has black for the foreground and for lines.
Ink ink_of(const Machine& m, const ToolSettings& tool, Role role);
/// The tool's two colours, or its drawing mode and blinking.
Brush brush_of(const Machine& m, const ToolSettings& tool);
/// The same through a pattern, which `keep` keeps alive.
Brush brush_of(Machine& m, const ToolSettings& tool, int pattern, SpritePointer& keep);
/// On a TFT a pattern starts at the filled area's corner (observed), elsewhere at the screen's.
inline Point pattern_origin(const Machine& m, const Rect& filled) {
  return m.device.colours == ColourModel::kHighColour ? Point{filled.left, filled.top} : Point();
}
void erase(Machine& m, const Rect& area);

}  // namespace edipc::sim
