#include "compiler/directives/table_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/xlsx.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

/// A line for each row of the sheet, for messages to quote.
std::string sheet_as_lines(const std::vector<CsvRow>& rows) {
  constexpr std::size_t kLongestLine = 300;
  std::string text;
  int line = 1;
  for (const CsvRow& row : rows) {
    text.append(static_cast<std::size_t>(row.line - line), '\n');
    line = row.line;
    std::string cells = row.cells[0];
    for (std::size_t i = 1; i < row.cells.size() && cells.size() < kLongestLine; ++i)
      cells += "; " + row.cells[i];
    std::ranges::replace(cells, '\n', ' ');
    text += to_utf8(to_utf32(cells).substr(0, kLongestLine));
  }
  return text;
}

}  // namespace

TableFile::TableFile(Sources& sources, const Path& path, const Place& from) {
  const Bytes content = read_file(path);
  if (as_text(content).starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(fmt::format("{} is an old .xls workbook, or has a password", path.string()),
                     "save it as .xlsx without one");
  }
  is_workbook_ = is_zip(content);
  if (!is_workbook_) {
    source_ = &sources.load(path, from);
    rows = naming_file(path.string(), [&] { return parse_csv(source_->text); });
    return;
  }
  rows = naming_file(path.string(), [&] { return parse_xlsx(content); });
  SourceFile& lines = sources.add(path, sheet_as_lines(rows), from);
  lines.is_unicode = true;
  source_ = &lines;
}

bool TableFile::has_guessed_encoding() const {
  return !source_->is_unicode && !is_ascii(source_->text);
}

std::optional<Place> TableFile::place_of(const CsvRow& row, std::size_t column,
                                         std::string_view name) const {
  if (is_workbook_) return std::nullopt;
  const std::size_t at = source_->text.find(name, row.starts[column]);
  if (at == std::string::npos) return std::nullopt;
  const auto start_of = [&](std::string_view line) {
    return static_cast<std::size_t>(line.data() - source_->text.data());
  };
  const auto after = std::ranges::upper_bound(source_->lines, at, {}, start_of);
  const std::size_t begin = at - start_of(*(after - 1));
  return Place{
      source_, static_cast<int>(after - source_->lines.begin()), {begin, begin + name.size()}};
}

std::string TableFile::name_column(std::size_t column) const {
  if (!is_workbook_) return fmt::format("column {}", column + 1);
  std::string letters;
  for (std::size_t left = column + 1; left > 0; left = (left - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (left - 1) % 26));
  return "column " + letters;
}

}  // namespace edipc
