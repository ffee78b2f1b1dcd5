// Converts a font file, for `edipc font`.
#pragma once

#include "assets/fonts/character_sets.h"
#include "assets/fonts/text_font.h"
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
  /// The style, hinting, face, axes and smoothing.
  FontRequest request{};
  /// With any of these the font is made as a TextFont is.
  std::vector<std::string> texts{};
  std::vector<std::string> fallbacks{};
  std::vector<std::string> features{};

  /// In lower case. A stream gets an FXT, or a G16 if the font is smooth.
  [[nodiscard]] std::string ending() const;
  [[nodiscard]] bool is_text_font() const {
    return !texts.empty() || !fallbacks.empty() || !features.empty();
  }
};

struct ConvertedFont {
  Sprite font{};
  /// A line for each character that edipc gave a code, and for each text with its codes.
  std::string codes{};
};

/// Writes the output. Throws InputError.
ConvertedFont convert_font(const FontJob& job, std::vector<Diagnostic>& remarks);

}  // namespace edipc
