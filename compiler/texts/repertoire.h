// All the glyphs of a project's TextFonts, and where each is wanted.
#pragma once

#include "compiler/texts/piece_plan.h"

namespace edipc {

struct WantedGlyph {
  std::shared_ptr<const Glyph> glyph{};
  PageSet pages{};
  /// The slots that must hold it. It is a spare in the others of its pages.
  FontSet needed{};
  /// A text with one set of codes for several pages has it.
  bool ties_pages = false;
  /// On each page; 0 where it has none.
  std::array<int, kPageCount> codes{};
};

/// The code that a glyph had on a page in an earlier build, or 0.
using EarlierCodes = std::function<int(const WantedGlyph&, Page)>;

class Repertoire {
 public:
  Repertoire(const std::vector<TextDemand>& demands, const PiecePlan& plan);

  [[nodiscard]] const std::vector<WantedGlyph>& glyphs() const { return glyphs_; }
  /// For each run of a demand, its glyphs' places in that list.
  [[nodiscard]] const std::vector<std::vector<std::size_t>>& runs_of(std::size_t demand) const {
    return texts_[demand];
  }

  /// False if the codes ran out. `earlier` may be empty.
  bool assign(const std::set<int>& reserved, const EarlierCodes& earlier);

  /// Adds a character that no slot needs, on each of the pages where its code is still free.
  void add_spare(char32_t character, int code, const std::set<Page>& pages);

 private:
  enum class Pages { kTogether, kApart };

  std::size_t first_glyph_of(const PackedPiece& piece, const PiecePlan& plan);
  [[nodiscard]] CodeWish wish_for(const WantedGlyph& wanted, const EarlierCodes& earlier) const;
  CodeAssignment try_assigning(const std::set<int>& reserved, const EarlierCodes& earlier,
                               Pages pages);

  std::vector<WantedGlyph> glyphs_;
  std::map<PackedPiece, std::size_t> first_glyphs_;
  /// The same for pieces of one uncut cluster, by its number; SIZE_MAX until it is met.
  std::vector<std::size_t> simple_glyphs_;
  std::vector<std::vector<std::vector<std::size_t>>> texts_;
  /// With the code that it would have had anyway, a character shows in other fonts too.
  std::map<char32_t, int> usual_codes_;
  std::array<PageSet, 256> pages_of_code_{};
};

}  // namespace edipc
