// Reads tables as spreadsheets save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace edipc {

struct CsvRow {
  /// Where the row starts.
  int line = 0;
  /// Without the empty cells at its end; never none.
  std::vector<std::string> cells{};
  /// The columns, from 0, whose cell has a blank at an end and no quotes to show that it is meant.
  std::vector<std::size_t> padded{};
  /// Where each cell starts in the text, after its quote. Empty for a workbook.
  std::vector<std::size_t> starts{};
  /// In a workbook, the columns whose cell is a number that is shown as a date or in another
  /// format.
  std::vector<std::size_t> formatted{};
};

/// Reads decoded text as a spreadsheet saves it, and works out whether commas, semicolons or
/// tabs part the cells. Empty rows are left out. Throws an InputError that names the line.
std::vector<CsvRow> parse_csv(std::string_view text);

}  // namespace edipc
