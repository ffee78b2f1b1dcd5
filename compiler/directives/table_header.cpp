#include "compiler/directives/table_header.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/directives/table_headings.h"
#include "frontend/parser.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr const char* kHeadEachColumn =
    "head each column with a page number or a constant, or none of them";

bool has_texts(const CsvRow& row) { return row.cells.size() > 1; }

class HeaderReader {
 public:
  HeaderReader(TableFile& table, Evaluator& values, Reporter& report)
      : table_(table), rows_(table.rows), values_(values), report_(report) {}

  // Titles may stand above the header, and the header may be missing. A row that could as well be
  // a string is never dropped on a guess.
  std::vector<TableColumn> read() {
    if (std::ranges::none_of(rows_, has_texts))
      throw InputError(table_.source().path.string() + ": it has no column of texts");
    const auto numbered = std::ranges::find_if(rows_, [&](const CsvRow& row) {
      return has_texts(row) && value_of_cell(row.cells[0], values_);
    });
    auto header = std::find_if(rows_.begin(), numbered, [&](const CsvRow& row) {
      return has_texts(row) && (is_key_heading(row.cells[0]) || names_pages(row));
    });
    if (header == numbered || !names_pages(*header)) refuse_doubtful_rows({rows_.begin(), header});
    if (header == numbered && header != rows_.begin() && has_texts(*(header - 1))) --header;

    std::vector<TableColumn> columns(1);
    if (header == numbered) {
      for (int page = 0; page < kPageCount; ++page) columns.push_back({page});
      rows_.erase(rows_.begin(), header);
      return columns;
    }
    const CsvRow headings = *header;
    rows_.erase(rows_.begin(), header + 1);
    read_headings(headings, columns);
    return columns;
  }

 private:
  [[nodiscard]] bool names_pages(const CsvRow& row) const {
    const auto headings = std::span(row.cells).subspan(1);
    const bool has_language = std::ranges::any_of(headings, is_language_heading);
    return std::ranges::all_of(headings, [&](const std::string& cell) {
      return page_of(cell) || is_language_heading(cell) || is_comment_heading(cell) ||
             (has_language && is_remarks_heading(cell));
    });
  }

  [[nodiscard]] std::optional<int> page_of(std::string_view heading) const {
    return value_of_cell(read_language_heading(heading).name, values_);
  }

  void refuse_doubtful_rows(std::span<const CsvRow> rows) const {
    for (const CsvRow& row : rows) {
      if (!has_texts(row) || !is_constant_name(trim(row.cells[0]))) continue;
      fail(row, "cannot tell whether this row is a title, the header or a string",
           "start the table with a header whose first cell is id");
    }
  }

  [[nodiscard]] bool is_for_remarks(const CsvRow& header, std::size_t column) const {
    const auto is_remarks = [&](const std::string& heading) {
      return is_comment_heading(heading) || (is_remarks_heading(heading) && !page_of(heading));
    };
    if (is_comment_heading(header.cells[column])) return true;
    // A table of "id, Status" has texts, not just remarks.
    const bool has_others = !std::all_of(header.cells.begin() + 1, header.cells.end(), is_remarks);
    return has_others && is_remarks(header.cells[column]);
  }

  void read_headings(const CsvRow& header, std::vector<TableColumn>& columns) {
    std::vector<std::string> unknown;
    int position = 0;
    bool reordered = false;
    for (std::size_t column = 1; column < header.cells.size(); ++column) {
      const std::string_view heading = trim(header.cells[column]);
      if (heading.empty() || is_for_remarks(header, column)) {
        columns.push_back({.has_heading = !heading.empty()});
        continue;
      }
      const auto [name, tag] = read_language_heading(heading);
      const std::optional<int> page = value_of_cell(name, values_);
      if (page) note_page_name(header, column, name);
      if (!page) unknown.push_back(fmt::format("'{}'", heading));
      if (!page && tag.empty() && position > 0) doubt_numbers(header, column);
      if (page && std::ranges::count(columns, page, &TableColumn::page) > 0)
        fail(header, fmt::format("two columns are for page {}", *page), kHeadEachColumn);
      const bool is_number = page && !is_constant_name(name);
      columns.push_back({page.value_or(position), true, {is_number ? tag : printable(name), tag}});
      reordered |= page.has_value() && page != position;
      ++position;
    }
    if (!reordered || unknown.empty()) return;
    fail(header, fmt::format("some headings give their page, but {} does not", join_words(unknown)),
         kHeadEachColumn);
  }

  void note_page_name(const CsvRow& header, std::size_t column, std::string_view name) {
    if (!is_constant_name(name)) return;
    values_.mark_as_label({Expression::Kind::kName, {}, name});
    note_table_name(table_.place_of(header, column, name), name, Mention::Role::kUse, values_);
  }

  /// A column of numbers beside one of words is no translation of it.
  void doubt_numbers(const CsvRow& header, std::size_t column) const {
    std::size_t numbers = 0;
    for (const CsvRow& row : rows_) {
      if (column >= row.cells.size() || trim(row.cells[column]).empty()) continue;
      if (!parse_int(trim(row.cells[column]))) return;
      if (!parse_int(trim(row.cells[1]))) ++numbers;
    }
    if (numbers < 2) return;
    report_.warn(Warning::kDoubtfulColumn, table_.place_of(header),
                 fmt::format("{} holds only numbers, but is taken for a page of texts",
                             table_.name_column(column)),
                 "start its heading with the word Comment, or give the heading a language");
  }

  [[noreturn]] void fail(const CsvRow& row, const std::string& cause,
                         const std::string& remedy) const {
    report_.error(table_.place_of(row), cause, remedy);
    throw AlreadyReported();
  }

  const TableFile& table_;
  std::vector<CsvRow>& rows_;
  Evaluator& values_;
  Reporter& report_;
};

}  // namespace

bool is_constant_name(std::string_view text) {
  return !text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0 &&
         std::ranges::all_of(text, is_name_part);
}

std::optional<int> value_of_cell(std::string_view cell, const Evaluator& values) {
  cell = trim(cell);
  const std::size_t point = cell.find_first_of(".,");
  if (point != std::string_view::npos && cell.size() - point <= 3 &&
      cell.find_first_not_of('0', point + 1) == std::string_view::npos) {
    cell = cell.substr(0, point);
  }
  if (const std::optional<int> number = parse_int(cell)) return number;
  const auto& constants = values.scope().constants;
  const auto constant = constants.find(to_lower(cell));
  if (!is_constant_name(cell) || constant == constants.end()) return std::nullopt;
  const std::optional<Values>& known = constant->second.values;
  return known ? std::optional(known->front()) : std::nullopt;
}

void note_table_name(const std::optional<Place>& place, std::string_view name, Mention::Role role,
                     Evaluator& values) {
  if (place) values.note_name(name, *place, role);
  if (!place) values.note_fixed_name(name);
}

std::vector<TableColumn> take_header(TableFile& table, Evaluator& values, Reporter& report) {
  return HeaderReader(table, values, report).read();
}

}  // namespace edipc
