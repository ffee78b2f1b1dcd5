#include "assets/fonts/cluster_painter.h"

#include <algorithm>

#include "assets/fonts/strike.h"
#include "support/error.h"

namespace edipc {
namespace {

/// The first character that the face lacks, or 0.
char32_t first_lacking(const Typeface& face, std::u32string_view letters) {
  for (const char32_t c : letters) {
    if (!is_invisible(c) && face.glyph_for(c) == 0) return c;
  }
  return 0;
}

int nearest_dot(int subpixels) { return (subpixels + kSubpixels / 2) >> 6; }

/// Glyphs at their places in one picture.
class Collage {
 public:
  void add(const Frame& ink, Point pen) {
    if (ink.pixels.empty()) return;
    const Point corner{pen.x + ink.offset.x, pen.y + ink.offset.y};
    box_ = box_.joined_with(Rect::at(corner, ink.size));
    inks_.emplace_back(&ink, corner);
  }

  /// `blend` gives the shade of a dot that two glyphs have inked.
  template <typename Blend>
  [[nodiscard]] GlyphImage finish(int advance, const Blend& blend) const {
    if (inks_.empty()) return {{}, advance};
    GlyphImage whole{Frame::filled(checked_size(box_.width(), box_.height()), 0), advance};
    whole.ink.offset = {box_.left, box_.top};
    for (const auto& [ink, corner] : inks_) {
      for (int y = 0; y < ink->size.height; ++y) {
        Pixel* row = &whole.ink.at(corner.x - box_.left, corner.y - box_.top + y);
        for (int x = 0; x < ink->size.width; ++x) row[x] = blend(row[x], ink->at(x, y));
      }
    }
    return whole;
  }

 private:
  Rect box_ = Rect::at({}, {});
  std::vector<std::pair<const Frame*, Point>> inks_;
};

Pixel darker(Pixel a, Pixel b) { return std::max(a, b); }

/// Where two glyphs abut, each covers a share of the dot.
Pixel summed(Pixel a, Pixel b) { return static_cast<Pixel>(std::min(a + b, kFullShade)); }

Typeface open_typeface(ByteView content, long index, const FontRequest& request, AxisCheck check) {
  Typeface face(content, index);
  face.set_style(request.style, request.axes, check);
  if (request.smoothing) face.draw_in_shades();
  face.require_em(request.size);
  return face;
}

}  // namespace

void Reach::include(const GlyphImage& glyph) {
  above = std::max(above, -glyph.ink.offset.y);
  below = std::max(below, glyph.ink.offset.y + glyph.ink.size.height);
}

ClusterPainter::OpenFace::OpenFace(const FontFace& source, const FontRequest& request,
                                   AxisCheck axis_check)
    : file(source.file), content(source.open()), face(naming_file(file.string(), [&] {
        return open_typeface(content.bytes, source.index, request, axis_check);
      })) {}

ClusterPainter::OpenFace& ClusterPainter::open(std::size_t index) {
  if (faces_.empty()) faces_.emplace_back(request_.main.face, request_.main, AxisCheck::kRefuse);
  while (faces_.size() <= index)
    faces_.emplace_back(request_.fallbacks[faces_.size() - 1], request_.main, AxisCheck::kIgnore);
  return faces_[index];
}

Reach ClusterPainter::line() {
  const auto [above, below] = open(0).face.line_reach();
  return {std::max(above, 1), std::max(below, 0)};
}

bool ClusterPainter::is_monospaced() { return open(0).face.is_monospaced(); }

ClusterPainter::OpenFace* ClusterPainter::face_for(const Cluster& cluster) {
  for (std::size_t i = 0; i <= request_.fallbacks.size(); ++i) {
    if (first_lacking(open(i).face, cluster) == 0) return &open(i);
  }
  return nullptr;
}

const PaintedCluster& ClusterPainter::paint(const Cluster& cluster, const std::string& language) {
  std::map<Cluster, PaintedCluster>& known = painted_[language];
  if (const auto found = known.find(cluster); found != known.end()) return found->second;
  return known.emplace(cluster, paint_anew(cluster, language)).first->second;
}

PaintedCluster ClusterPainter::paint_anew(const Cluster& cluster, const std::string& language) {
  OpenFace* source = face_for(cluster);
  if (source == nullptr) return paint_part_by_part(cluster, language);
  const char32_t first = letters_of(cluster).empty() ? 0 : letters_of(cluster)[0];
  const bool is_word = is_syllabic(first) ||
                       (is_right_to_left(first) && source->face.is_cursive()) ||
                       (cluster.size() > 1 && visual_clusters(cluster).size() > 1);
  const bool is_fine = is_word && source->face.fixed_ems().empty();
  PaintedCluster painted;
  painted.is_plain = source == &open(0) && cluster.size() == 1;
  painted.image = naming_file(source->file.string(), [&] {
    return is_fine ? set_finely(*source, cluster, language)
                   : set_on_dots(*source, cluster, language);
  });
  Joins joins;
  if (is_right_to_left(first))
    joins = {.left = cluster.ends_with(kJoiner), .right = cluster.starts_with(kJoiner)};
  trim_overhang(painted.image, request_.main.smoothing, joins);
  return painted;
}

// No face has the whole word, but each syllable may still be found in one.
PaintedCluster ClusterPainter::paint_part_by_part(const Cluster& cluster,
                                                  const std::string& language) {
  const std::vector<Cluster> parts = visual_clusters(cluster);
  if (parts.size() < 2) {
    for (const char32_t c : cluster) {
      if (face_for({c}) == nullptr) return {.lacking = c};
    }
    return {.lacking = first_lacking(open(0).face, cluster)};
  }
  Collage collage;
  int pen = 0;
  for (const Cluster& part : parts) {
    const PaintedCluster& painted = paint(part, language);
    if (painted.lacking != 0) return {.lacking = painted.lacking};
    collage.add(painted.image.ink, {pen, 0});
    pen += painted.image.advance;
  }
  return {collage.finish(pen, darker)};
}

const GlyphImage& ClusterPainter::draw(OpenFace& source, unsigned glyph, Point shift) {
  const std::tuple key(glyph, shift.x, shift.y);
  if (const auto found = source.drawn.find(key); found != source.drawn.end()) return found->second;
  GlyphImage image = source.face.draw(glyph, request_.main.hinting, shift);
  return source.drawn.emplace(key, std::move(image)).first->second;
}

// Each glyph starts on a whole dot and advances as its hints say, which keeps letters crisp.
GlyphImage ClusterPainter::set_on_dots(OpenFace& source, const Cluster& cluster,
                                       const std::string& language) {
  Collage collage;
  int pen = 0;
  const Shaping how{request_.features, language, request_.main.hinting};
  for (const ShapedGlyph& shaped : source.face.shape(cluster, how)) {
    const GlyphImage& glyph = draw(source, shaped.glyph, {});
    collage.add(glyph.ink, {pen + nearest_dot(shaped.offset.x), -nearest_dot(shaped.offset.y)});
    if (shaped.advance != 0) pen += glyph.advance;
  }
  return collage.finish(pen, darker);
}

// Each glyph lies within an eighth of a dot of where the typeface wants it, so that strokes meet.
GlyphImage ClusterPainter::set_finely(OpenFace& source, const Cluster& cluster,
                                      const std::string& language) {
  constexpr int kQuarter = kSubpixels / 4;
  const auto to_quarter = [](int subpixels) { return (subpixels + kQuarter / 2) & -kQuarter; };
  Collage collage;
  int pen = 0;
  const Shaping how{request_.features, language, Hinting::kNone};
  for (const ShapedGlyph& shaped : source.face.shape(cluster, how)) {
    const Point at{to_quarter(pen + shaped.offset.x), to_quarter(-shaped.offset.y)};
    const Point shift{at.x & (kSubpixels - 1), at.y & (kSubpixels - 1)};
    collage.add(draw(source, shaped.glyph, shift).ink, {at.x >> 6, at.y >> 6});
    if (shaped.advance != 0) pen += shaped.advance + source.face.imitated_boldness();
  }
  return collage.finish(nearest_dot(pen), request_.main.smoothing ? summed : darker);
}

std::vector<ShapedGlyph> ClusterPainter::shape_plainly(OpenFace& source, const Cluster& cluster,
                                                       const std::string& language) {
  std::vector<std::string> features = request_.features;
  features.emplace_back("-kern");
  return source.face.shape(cluster, {features, language, Hinting::kNone});
}

bool ClusterPainter::can_part(const Word& word, const std::string& language) {
  OpenFace* source = face_for(word.whole);
  if (source == nullptr) return true;
  if (is_right_to_left(letters_of(word.whole)[0]) && source->face.is_cursive()) return false;
  std::vector<ShapedGlyph> apart;
  for (const Cluster& part : word.parts) {
    if (face_for(part) != source) return false;
    const std::vector<ShapedGlyph> glyphs = shape_plainly(*source, part, language);
    apart.insert(apart.end(), glyphs.begin(), glyphs.end());
  }
  return apart == shape_plainly(*source, word.whole, language);
}

}  // namespace edipc
