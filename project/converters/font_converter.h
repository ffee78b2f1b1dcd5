// Converts a font file, for `edipc font`.
#pragma once

#include "assets/fonts/character_sets.h"
#include "support/diagnostic.h"

namespace edipc {

struct FontJob {
  /// A file, or an installed family.
  std::string font{};
  /// Ends in .fxt, .g16, .fh7, .png or .bmp.
  Path output{};
  std::optional<int> size{};
  std::optional<int> em{};
  std::optional<int> script{};
  std::optional<std::vector<CodeRange>> characters{};
  /// The style, hinting, face and axes.
  FontRequest request{};
};

/// Writes the output, and gives the font. Throws InputError.
Sprite convert_font(const FontJob& job, std::vector<Diagnostic>& remarks);

}  // namespace edipc
