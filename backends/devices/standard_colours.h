// The colours that a display has after a reset.
#pragma once

#include <array>

#include "assets/pictures/picture.h"

namespace edipc {

/// The TFTs' colours 1..16. The KIT320F's data sheet gives only their names, so the same are used.
inline constexpr std::array<Rgba, 16> kStandardColours = {{{0, 0, 0},
                                                           {0, 0, 255},
                                                           {255, 0, 0},
                                                           {0, 255, 0},
                                                           {255, 0, 255},
                                                           {0, 255, 255},
                                                           {255, 255, 0},
                                                           {255, 255, 255},
                                                           {111, 111, 111},
                                                           {255, 143, 0},
                                                           {143, 0, 255},
                                                           {255, 0, 143},
                                                           {0, 255, 143},
                                                           {143, 255, 0},
                                                           {0, 143, 255},
                                                           {175, 175, 175}}};

}  // namespace edipc
