// Draws clusters from a list of typefaces.
#pragma once

#include <deque>

#include "assets/fonts/typeface.h"

namespace edipc {

struct TextFontRequest {
  /// The main face, the em as its size, and how to draw. Its characters do not count.
  FontRequest main{};
  /// Asked in order for what the main face lacks.
  std::vector<FontFace> fallbacks{};
  /// OpenType features as HarfBuzz spells them: "tnum", "-calt", "cv01=2".
  std::vector<std::string> features{};
};

/// Rows above and below the baseline.
struct Reach {
  int above = 0;
  int below = 0;

  /// Grows so that the glyph is not clipped.
  void include(const GlyphImage& glyph);
  bool operator==(const Reach&) const = default;
};

struct PaintedCluster {
  GlyphImage image{};
  /// If no face can draw it, a character that is to blame; else 0.
  char32_t lacking = 0;
  /// Whether it is one character of the main face.
  bool is_plain = false;
};

/// Opens a file only when it is needed, and draws nothing twice. One thread may use it at a time.
/// A language is a tag such as "sr", or empty. Errors name the file.
class ClusterPainter {
 public:
  explicit ClusterPainter(TextFontRequest request) : request_(std::move(request)) {}

  [[nodiscard]] const TextFontRequest& request() const { return request_; }
  /// The main face's own line.
  Reach line();
  bool is_monospaced();

  const PaintedCluster& paint(const Cluster& cluster, const std::string& language);
  /// Whether the word's parts, each shaped by itself, give the glyphs of the whole word.
  bool can_part(const Word& word, const std::string& language);

 private:
  struct OpenFace {
    OpenFace(const FontFace& source, const FontRequest& request, AxisCheck axis_check);

    Path file;
    MappedFile content;
    Typeface face;
    /// By glyph, and by its shift to the right and down.
    std::map<std::tuple<unsigned, int, int>, GlyphImage> drawn{};
  };

  OpenFace& open(std::size_t index);
  /// The first that has all the cluster's letters, or null.
  OpenFace* face_for(const Cluster& cluster);
  PaintedCluster paint_anew(const Cluster& cluster, const std::string& language);
  PaintedCluster paint_part_by_part(const Cluster& cluster, const std::string& language);
  const GlyphImage& draw(OpenFace& source, unsigned glyph, Point shift);
  GlyphImage set_on_dots(OpenFace& source, const Cluster& cluster, const std::string& language);
  GlyphImage set_finely(OpenFace& source, const Cluster& cluster, const std::string& language);
  /// Without kerning, which the display could not do between parts.
  std::vector<ShapedGlyph> shape_plainly(OpenFace& source, const Cluster& cluster,
                                         const std::string& language);

  TextFontRequest request_;
  std::deque<OpenFace> faces_;
  /// By language.
  std::map<std::string, std::map<Cluster, PaintedCluster>> painted_;
};

}  // namespace edipc
