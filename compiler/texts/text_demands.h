// Works out which TextFonts must hold which texts.
#pragma once

#include "compiler/texts/text_uses.h"

namespace edipc {

/// A text, and the slots that show it.
struct TextDemand {
  /// A copy, since the owner's is rewritten.
  TypedText typed{};
  Place place{};
  /// The macro or string that it belongs to, if any, and which of a macro's commands.
  std::optional<ObjectId> owner{};
  std::size_t command = 0;
  /// A command's.
  std::optional<Op> op{};
  int string_code = 0;

  /// The project itself shows it in these.
  FontSet sure{};
  /// It probably does in these, where the font depends on what ran before.
  FontSet likely{};
  /// Wherever a host could have it shown.
  std::set<Page> pages{};
  /// Each of its clusters needs a code of its own: something puts them together at run time.
  bool keeps_clusters = false;

  [[nodiscard]] FontSet needed() const { return sure | likely; }
  [[nodiscard]] ShapedText shaped(const Device& device, const WordRule& stays_whole) const;
};

struct TextDemands {
  /// They get the codes of the TextFonts. The order is the same in every build.
  std::vector<TextDemand> coded{};
  /// They keep the codes that they have for other fonts, but a host could show them in a TextFont.
  std::vector<TextDemand> foreign{};
};

/// For the commands, the stored strings, the declared texts and the numbers that a display writes
/// itself.
TextDemands list_text_demands(const Definitions& definitions, const TextUses& uses);

}  // namespace edipc
