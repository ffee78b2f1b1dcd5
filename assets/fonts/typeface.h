// One face of a font file, through FreeType.
#pragma once

#include <memory>
#include <optional>

#include "assets/fonts/rasterise.h"

struct FT_LibraryRec_;
struct FT_FaceRec_;

namespace edipc {

struct GlyphImage {
  /// Cropped to its ink; the offset is from the pen, which sits on the baseline.
  Frame ink{};
  int advance = 0;
};

class Typeface {
 public:
  /// `content` must outlive the object. Throws InputError.
  Typeface(ByteView content, long index);

  void set_style(FontStyle style, const std::map<std::string, double>& axes);
  /// With a `width`, glyphs are narrowed or widened as if the em were that.
  void set_em(int pixels, int width = 0);

  /// 0 if the face lacks the character.
  [[nodiscard]] unsigned glyph_for(char32_t character) const;
  [[nodiscard]] GlyphImage draw(unsigned glyph, Hinting hinting);
  /// The lowest and highest point of the outline, in ems.
  [[nodiscard]] std::pair<double, double> vertical_reach(unsigned glyph);

  [[nodiscard]] std::string family() const;
  [[nodiscard]] bool is_symbol_font() const;
  [[nodiscard]] bool is_monospaced() const;
  /// The ems of a bitmap font; empty for one that scales.
  [[nodiscard]] std::vector<int> fixed_ems() const;
  /// Rows above and below the baseline at the current size.
  [[nodiscard]] std::pair<int, int> line_reach() const;

 private:
  std::shared_ptr<FT_LibraryRec_> library_;
  std::shared_ptr<FT_FaceRec_> face_;
  FontStyle imitated_;
};

}  // namespace edipc
