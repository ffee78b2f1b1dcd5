// What a project's TextFonts came to hold.
#pragma once

#include <array>

#include "assets/fonts/cluster_painter.h"
#include "assets/fonts/code_assignment.h"
#include "backends/devices/meaning.h"
#include "backends/object.h"

namespace edipc {

/// What a code stands for: one of the equal slices into which a picture of clusters is cut. Mostly
/// that is one cluster, uncut.
struct Glyph {
  /// From left to right.
  std::vector<Cluster> clusters{};
  int slices = 1;
  int slice = 0;

  [[nodiscard]] bool is_one_cluster() const { return clusters.size() == 1 && slices == 1; }
  /// For messages and checks.
  [[nodiscard]] char32_t first_letter() const { return letters_of(clusters[0])[0]; }
  auto operator<=>(const Glyph&) const = default;
};

/// The glyphs of one font on one page, by their codes.
using GlyphTable = std::map<int, std::shared_ptr<const Glyph>>;

/// What a text is meant to show.
struct MeantText {
  GlyphTable glyphs{};
  /// The stored strings that it calls for.
  std::vector<int> strings{};
  /// A character whose code holds only in TextFonts; else 0.
  char32_t recoded = 0;

  /// The first character that the font would not show as meant; else 0.
  [[nodiscard]] char32_t first_wrong_in(const GlyphTable& font) const;
};

/// A macro and the offset of one of its commands, or a string and 0.
using TextId = std::pair<ObjectId, std::size_t>;

/// A tag such as "sr" for each page; empty where it is not known.
using PageLanguages = std::array<std::string, kPageCount>;

struct TextCodes {
  /// For each TextFont on each page that the project has.
  std::map<ObjectId, GlyphTable> tables{};
  /// The clusters that are glyphs by themselves, with the same code on all their pages.
  ClusterCodes codes{};
  /// By the page of the definition.
  std::map<ObjectId, Reach> reach{};
  std::set<int> string_codes{};
  bool has_other_fonts = false;

  /// For checking what a host shows.
  std::map<TextId, MeantText> texts{};
  std::set<Page> pages{};
  /// The fonts that some macro leaves chosen.
  std::map<Tool, std::set<int>> left_fonts{};
  /// The fonts that a macro leaves chosen whatever came before, on all pages. By kind and number.
  std::map<ObjectId, std::map<Tool, int>> fonts_after{};
  /// The macros that may end on another page than they began on. By kind and number.
  std::set<ObjectId> page_changers{};
  /// Whether a timer or a series runs macros.
  bool starts_macros = false;
  /// For shaping a host's words as the project's were.
  std::vector<TextFontRequest> requests{};
  PageLanguages languages{};

  /// Null unless that font is a TextFont on its page.
  [[nodiscard]] const GlyphTable* table_of(ObjectId font) const;
  /// The one that the display would use on its page; null if there is none.
  [[nodiscard]] const MeantText* string_of(ObjectId string) const;
};

}  // namespace edipc
