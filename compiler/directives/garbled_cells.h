// Tells what a spreadsheet has spoilt from what a translator has written.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace edipc {

struct Garbling {
  /// The index of the first cell that shows it.
  std::size_t cell = 0;
  /// What follows "the text in column 2".
  std::string cause{};
  std::string remedy{};
};

/// Whether the cell is a formula's error, such as `#NAME?`, in one of a spreadsheet's languages.
bool is_formula_error(std::string_view cell);

/// Letters that became `?`, or UTF-8 that was once read as Windows-1252.
std::optional<Garbling> find_lost_letters(const std::vector<std::string_view>& column);

/// For a column of a file that was taken to be in Windows-1252. `language` is a tag, or empty.
std::optional<Garbling> find_other_code_page(const std::vector<std::string_view>& column,
                                             std::string_view language);

}  // namespace edipc
