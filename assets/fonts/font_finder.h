// Finds installed fonts by family.
#pragma once

#include <string>

#include "assets/fonts/rasterise.h"

namespace edipc {

struct FoundFont {
  FontFace face{};
  /// The family that stands in for the one asked for; empty if that is installed.
  std::string substitute{};
};

/// A bitmap family has a face for each script and size. Outlines serve them all.
struct BitmapWish {
  /// A Windows character set, as a WinFont gives it.
  int script = 0;
  /// The height or the em; 0 for any.
  int size = 0;
};

/// Looks an installed font up by its Windows family name. Throws InputError if there is none at
/// all.
FoundFont find_font(const std::string& family, FontStyle style, BitmapWish bitmap = {});

/// An installed family that has the character; empty if there is none.
std::string family_with(char32_t character);

/// Whether the name looks like a file's, and not a family's.
inline bool is_font_file_name(const std::string& name) {
  const std::size_t ending = Path(name).extension().string().size();
  return Path(name).has_parent_path() || ending == 3 || ending == 4;
}

}  // namespace edipc
