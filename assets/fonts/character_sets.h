// Which characters a font holds, and under which codes.
#pragma once

#include <string_view>
#include <vector>

#include "assets/fonts/rasterise.h"

namespace edipc {

/// Both ends belong to the range.
struct CodeRange {
  int first = 0;
  int last = 0;
};

/// The characters that a WinFont's script and ranges choose. A script from 0 up is a Windows
/// character set and the ranges are its codes; below 0 they are Unicode, and get consecutive
/// codes from -script. Throws InputError.
CharacterMap choose_characters(int script, const std::vector<CodeRange>& ranges);

/// Nothing if the Windows character set lacks the character. An unknown set counts as Western.
std::optional<int> code_in_script(int script, char32_t character);

/// Windows' name for the character set, as it stands in exported file names: "ANSI", "RUSSIAN".
std::string_view script_name(int script);

/// Code page 437 with € at 128, which the displays' own fonts use.
CharacterMap display_code_page();

/// The same with the exceptions of one of the displays' fonts, by its stand-in's name.
CharacterMap display_font_characters(std::string_view name);

}  // namespace edipc
