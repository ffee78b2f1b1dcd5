#include "compiler/texts/font_cells.h"

#include <algorithm>

#include "assets/fonts/strike.h"

namespace edipc {
namespace {

std::set<Cluster> clusters_needed_in(ObjectId slot, const Repertoire& repertoire) {
  std::set<Cluster> clusters;
  for (const WantedGlyph& wanted : repertoire.glyphs()) {
    if (wanted.needed[bit_of(slot)])
      clusters.insert(wanted.glyph->clusters.begin(), wanted.glyph->clusters.end());
  }
  return clusters;
}

Frame side_by_side(const std::vector<Frame>& cells) {
  int width = 0;
  for (const Frame& cell : cells) width += cell.size.width;
  Frame whole = Frame::filled(checked_size(width, cells[0].size.height), 0);
  int left = 0;
  for (const Frame& cell : cells) {
    for (int y = 0; y < cell.size.height; ++y) std::ranges::copy(cell.row(y), &whole.at(left, y));
    left += cell.size.width;
  }
  return whole;
}

}  // namespace

FontCells::FontCells(const FontSlots& slots, std::vector<ObjectId> own,
                     const Repertoire& repertoire)
    : slots_(slots), own_(std::move(own)), repertoire_(repertoire) {
  ClusterPainter& painter = slots.definition_of(own_[0]).text_font->painter;
  reach_ = painter.line();
  bool is_monospaced = painter.is_monospaced();
  std::size_t pixels = 0;
  std::vector<std::set<Cluster>> needed;
  for (const ObjectId slot : own_) {
    std::vector<const GlyphImage*> images;
    needed.push_back(clusters_needed_in(slot, repertoire));
    for (const Cluster& cluster : needed.back()) {
      const PaintedCluster& painted = slots.paint(slot, cluster);
      if (painted.lacking != 0) continue;
      pixels += painted.image.ink.pixels.size();
      check_totals(1, pixels);
      is_monospaced &= painted.is_plain;
      reach_.include(painted.image);
      images.push_back(&painted.image);
    }
    // A page that needs nothing more than the first has its cells.
    const bool is_like_first = slot != own_[0] && std::ranges::includes(needed[0], needed.back());
    least_widths_[slot] = is_like_first ? least_widths_.at(own_[0]) : common_width(images);
  }
  if (is_monospaced) return;
  for (auto& [slot, width] : least_widths_) width = 0;
}

std::optional<Frame> FontCells::cell_of(ObjectId slot, const Glyph& glyph) const {
  std::vector<Frame> cells;
  for (const Cluster& cluster : glyph.clusters) {
    const GlyphImage* image = slots_.image_of(slot, cluster);
    if (image == nullptr) return std::nullopt;
    const int width = std::max(least_widths_.at(slot), own_width(*image));
    cells.push_back(to_cell(*image, {width, reach_.above + reach_.below}, reach_.above));
  }
  if (glyph.is_one_cluster()) return std::move(cells[0]);
  const Frame whole = side_by_side(cells);
  const int left = whole.size.width * glyph.slice / glyph.slices;
  const int right = whole.size.width * (glyph.slice + 1) / glyph.slices - 1;
  // A glyph with no width would be a missing one.
  if (right < left) return Frame::filled({1, whole.size.height}, 0);
  Frame slice = whole.cropped({left, 0, right, whole.size.height - 1});
  slice.offset = {};
  return slice;
}

bool FontCells::fits_line(ObjectId slot, const Glyph& glyph) const {
  Reach reach = reach_;
  for (const Cluster& cluster : glyph.clusters) reach.include(*slots_.image_of(slot, cluster));
  return reach == reach_;
}

SlotCells FontCells::fill(ObjectId slot, Spares spares) const {
  const auto page = static_cast<std::size_t>(slot.page);
  // A spare whose code has several meanings on the page could as well be the wrong one.
  std::array<int, 256> meanings{};
  for (const WantedGlyph& wanted : repertoire_.glyphs()) ++meanings[wanted.codes[page]];

  SlotCells filled;
  std::size_t pixels = 0;
  for (const WantedGlyph& wanted : repertoire_.glyphs()) {
    const int code = wanted.codes[page];
    const bool is_needed = wanted.needed[bit_of(slot)];
    const bool is_spare = spares == Spares::kAdded && meanings[code] == 1;
    if (code == 0 || (!is_needed && !is_spare)) continue;
    std::optional<Frame> cell = cell_of(slot, *wanted.glyph);
    if (!cell || (!is_needed && cell->size.width > kWidestGlyph)) continue;
    pixels += cell->pixels.size();
    check_totals(1, pixels);
    filled.cells[code] = std::move(*cell);
    if (is_needed || fits_line(slot, *wanted.glyph)) filled.table[code] = wanted.glyph;
  }
  return filled;
}

}  // namespace edipc
