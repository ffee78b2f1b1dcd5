// Works out which TextFonts must hold which texts.
#pragma once

#include "compiler/texts/text_uses.h"

namespace edipc {

/// A text, and the TextFonts on their pages that show it.
struct TextDemand {
  ShapedText text;
  /// As typed, for the codes that other fonts have for its characters.
  TypedView typed{};
  Place place{};
  /// The macro or string to rewrite, if any, and which of a macro's commands.
  std::optional<ObjectId> owner{};
  std::size_t command = 0;
  std::set<ObjectId> sure{};
  /// Where it is not known which font is in use.
  std::set<ObjectId> guessed{};
};

/// For the commands, the stored strings, the declared texts and the numbers that a display writes
/// itself. The order is the same in every build.
std::vector<TextDemand> list_text_demands(const Definitions& definitions, const TextUses& uses);

}  // namespace edipc
