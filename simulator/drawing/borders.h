// Stretches a border over a box.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

struct BorderInks {
  Ink outer{};
  Ink inner{};
  Ink filling{};
  Ink edge{};
  /// Takes the border's second picture, if it has one.
  bool pressed = false;
};
BorderInks border_inks(const Machine& m, const ToolSettings& tool);
void draw_border(Machine& m, const Rect& area, const Sprite& border, int angle,
                 const BorderInks& inks);

}  // namespace edipc::sim
