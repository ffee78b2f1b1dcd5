// Lays out the cells of one TextFont, on all its pages.
#pragma once

#include "compiler/texts/repertoire.h"

namespace edipc {

/// What one slot holds.
struct SlotCells {
  std::map<int, Frame> cells{};
  /// The glyphs that are drawn as their typeface has them. A spare that had to be squeezed into the
  /// font's height has a cell, since that is better than a gap, but is not listed.
  GlyphTable table{};
};

/// The cells of one definition. Only the glyphs that it needs decide their height, and a monospaced
/// font's width, so that spares move no dot on any screen.
class FontCells {
 public:
  /// Paints what the slots need. Throws InputError.
  FontCells(const FontSlots& slots, std::vector<ObjectId> own, const Repertoire& repertoire);

  [[nodiscard]] const std::vector<ObjectId>& slots() const { return own_; }
  [[nodiscard]] Reach reach() const { return reach_; }

  /// Nothing if the slot cannot show it.
  [[nodiscard]] std::optional<Frame> cell_of(ObjectId slot, const Glyph& glyph) const;

  enum class Spares { kLeftOut, kAdded };
  /// The glyphs must have their codes. Throws InputError.
  [[nodiscard]] SlotCells fill(ObjectId slot, Spares spares) const;

 private:
  [[nodiscard]] bool fits_line(ObjectId slot, const Glyph& glyph) const;

  const FontSlots& slots_;
  std::vector<ObjectId> own_;
  const Repertoire& repertoire_;
  Reach reach_;
  /// 0 unless the font is monospaced.
  std::map<ObjectId, int> least_widths_;
};

}  // namespace edipc
