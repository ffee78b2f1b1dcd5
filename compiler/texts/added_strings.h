// The stored strings that edipc adds to a project.
#pragma once

#include "compiler/texts/text_uses.h"

namespace edipc {

/// A string's text on page 0, and on each page where it differs.
using PagedText = std::map<Page, TypedText>;

class AddedStrings {
 public:
  AddedStrings(Definitions& definitions, const std::set<int>& string_codes);

  [[nodiscard]] std::size_t free_numbers() const { return free_.size(); }

  /// Gives its number, or nothing if none is free. That depends little on what else is added, so
  /// that one edit changes few macros. `place` counts only if it is made from no other string.
  std::optional<int> add(const PagedText& text, const std::vector<int>& made_from,
                         const Place& place);

 private:
  Definitions& definitions_;
  std::set<int> free_;
  std::map<PagedText, int> added_;
};

/// The command's text with other codes for some of its parts, which are counted from 0.
TypedText with_parts_replaced(const CommandText& text,
                              const std::map<std::size_t, TypedText>& replacements);

/// A display takes all that follows the string code as numbers, quoted text too. So such text
/// becomes a string, or is warned of in a source that the vendor's compiler could build.
void store_quoted_texts(Definitions& definitions, Reporter& report);

}  // namespace edipc
