// Colours, drawing modes and blinking, in each of the three colour models.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

/// The ink of a colour number. A monochrome display has black for the foreground and outlines.
Ink ink_of(const Machine& m, const ToolSettings& tool, Role role);
/// The tool's two colours, or its drawing mode and blinking.
Brush brush_of(const Machine& m, const ToolSettings& tool);
/// The same through a pattern, which `keep` keeps alive.
Brush brush_of(Machine& m, const ToolSettings& tool, int pattern, SpritePointer& keep);
void erase(Machine& m, const Rect& area);

}  // namespace edipc::sim
