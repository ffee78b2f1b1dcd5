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

/// The steps into which FreeType and HarfBuzz divide a dot.
inline constexpr int kSubpixels = 64;

/// Its measures are in subpixels, and y counts upwards.
struct ShapedGlyph {
  unsigned glyph = 0;
  Point offset{};
  /// 0 for a mark, which leaves the pen where it is.
  int advance = 0;

  /// Whether it is the same glyph in the same place, however far it advances.
  bool operator==(const ShapedGlyph& other) const {
    return glyph == other.glyph && offset == other.offset;
  }
};

struct Shaping {
  const std::vector<std::string>& features;
  /// A tag such as "sr", or empty.
  const std::string& language;
  Hinting hinting;
};

/// What to do about a variation axis that a face lacks.
enum class AxisCheck { kRefuse, kIgnore };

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

  void set_style(FontStyle style, const std::map<std::string, double>& axes,
                 AxisCheck axis_check = AxisCheck::kRefuse);
  /// From now on.
  void draw_in_shades() { smooth_ = true; }
  /// Like set_em, but names the sizes of a bitmap font that lacks this one.
  void require_em(int pixels);
  /// With a `width`, glyphs are narrowed or widened as if the em were that.
  void set_em(int pixels, int width = 0);

  /// 0 if the face lacks the character.
  [[nodiscard]] unsigned glyph_for(char32_t character) const;
  /// `shift` moves an outline to the right and down, in subpixels.
  [[nodiscard]] GlyphImage draw(unsigned glyph, Hinting hinting, Point shift = {});
  /// The cluster's glyphs from left to right. The em must not change after this.
  std::vector<ShapedGlyph> shape(const Cluster& cluster, const Shaping& how);
  /// Whether its letters attach to each other at different heights, as in Nastaliq.
  [[nodiscard]] bool is_cursive();
  /// The subpixels by which imitating bold widens each glyph.
  [[nodiscard]] int imitated_boldness() const;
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
  hb_font_t* shaper(Hinting hinting);

  std::shared_ptr<FT_LibraryRec_> library_;
  std::shared_ptr<FT_FaceRec_> face_;
  std::map<Hinting, std::shared_ptr<hb_font_t>> shapers_;
  std::optional<bool> is_cursive_;
  FontStyle imitated_;
  bool smooth_ = false;
  std::optional<int> pixel_em_;
  /// Whether the outlines lie on whole dots at this em, so that hinting could only bend them.
  bool on_grid_ = false;
};

}  // namespace edipc
