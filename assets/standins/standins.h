// Our own fonts and artwork, for where the vendor's files or a display's ROM are not at hand.
#pragma once

#include <string_view>

#include "assets/sprite.h"

namespace edipc::standins {

/// A font by the name of the vendor's that it replaces ("6x8", "swiss30b"), as a G16.
/// Empty if there is none. See font_generator.cpp for the list.
ByteView font_record(std::string_view name);
/// The same font, decoded on first use.
const Sprite& font(std::string_view name);

/// The patterns of default_pattern.kmi, 1..20.
Frame tft_pattern(int number);
/// The patterns 0..15 in the ROM of the monochrome eDIPs. Their phase is assumed.
Frame monochrome_pattern(int number);
/// For the ROM of the KIT320F and GE120: 0 is white, 1 black, 2 to 4 greys.
Frame kit_pattern(int number);

/// The borders and bars of default_border.kmi; no frames for a number that it lacks.
Sprite border(int number);
/// The borders 1..18 of the monochrome eDIPs. Index 1 is the line, 2 a solid filling, 3 clear.
Sprite monochrome_border(int number);
/// For the ROM of the KIT320F, 1..20.
Sprite kit_border(int number);

/// The eDIP320's default pictures 1..5, each with its pressed form.
Sprite picture(int number);

}  // namespace edipc::standins
