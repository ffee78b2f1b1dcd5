// One face of a font file, through FreeType.
#pragma once

#include <memory>
#include <optional>

#include "assets/fonts/clusters.h"
#include "assets/fonts/rasterise.h"

struct FT_LibraryRec_;
struct FT_FaceRec_;
struct hb_font_t;

namespace edipc {

/// A smooth glyph's dots are shades from 0 to this.
inline constexpr int kFullShade = 15;

struct ShapedGlyph {
  unsigned glyph = 0;
  Point offset{};
  /// False for a mark, which leaves the pen where it is.
  bool advances = true;
};

bool is_feature(const std::string& text);

struct GlyphImage {
  /// Cropped to its ink; the offset is from the pen, which sits on the baseline.
  Frame ink{};
  int advance = 0;
};

class Typeface {
 public:
  /// `content` must outlive the object. Throws InputError.
  Typeface(ByteView content, long index);

  /// With `strict`, an axis that the face lacks is an error.
  void set_style(FontStyle style, const std::map<std::string, double>& axes, bool strict = true);
  /// Glyphs are drawn in shades from now on.
  void set_smooth(bool smooth) { smooth_ = smooth; }
  /// Like set_em, but names the sizes of a bitmap font that lacks this one.
  void require_em(int pixels);
  /// With a `width`, glyphs are narrowed or widened as if the em were that.
  void set_em(int pixels, int width = 0);

  /// 0 if the face lacks the character.
  [[nodiscard]] unsigned glyph_for(char32_t character) const;
  [[nodiscard]] GlyphImage draw(unsigned glyph, Hinting hinting);
  /// The cluster's glyphs from left to right. The em must not change after this.
  std::vector<ShapedGlyph> shape(const Cluster& cluster, const std::vector<std::string>& features,
                                 Hinting hinting);
  /// For outlines that imitate a bitmap font, the least em at which each of its pixels is a dot;
  /// else 0.
  [[nodiscard]] int pixel_em();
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
  [[nodiscard]] int load_flags(Hinting hinting) const;

  std::shared_ptr<FT_LibraryRec_> library_;
  std::shared_ptr<FT_FaceRec_> face_;
  std::shared_ptr<hb_font_t> shaper_;
  FontStyle imitated_;
  bool smooth_ = false;
  std::optional<int> pixel_em_;
  /// Whether the outlines lie on whole dots at this em, so that hinting could only bend them.
  bool on_grid_ = false;
};

}  // namespace edipc
