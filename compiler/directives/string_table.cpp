// `StringTable: <texts.csv>`. See docs/texts.md.
#include <fmt/core.h>

#include <algorithm>

#include "compiler/directives/definers.h"
#include "compiler/directives/garbled_cells.h"
#include "compiler/directives/table_header.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

/// A translator's text shows as typed: only a line break starts a line.
std::string as_display_text(std::string_view cell, TextSyntax syntax) {
  std::string text;
  for (const char c : cell) {
    if (syntax.acts_on(c)) text += '\\';
    text += c == '\n' ? '|' : c;
  }
  return text;
}

/// Empty if it is blank, or past the row's end.
std::string_view cell_of(const CsvRow& row, std::size_t column) {
  if (column >= row.cells.size() || trim(row.cells[column]).empty()) return {};
  return row.cells[column];
}

class StringTable {
 public:
  StringTable(Definitions& definitions, Evaluator& values, Reporter& report, TableFile& table)
      : definitions_(definitions),
        values_(values),
        report_(report),
        table_(table),
        columns_(take_header(table, values, report)) {}

  void define_all() {
    definitions_.row_numbers().note_table();
    for (const TableColumn& column : columns_) note_language(column);
    for (const CsvRow& row : table_.rows) note_stated_number(row);
    for (const CsvRow& row : table_.rows) {
      try {
        define_row(row);
      } catch (const InputError& error) {
        report_.error(table_.place_of(row), error.what(), error.remedy());
      }
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) check_column(column);
  }

 private:
  void note_language(const TableColumn& column) {
    if (!column.page || *column.page < 0 || *column.page >= kPageCount) return;
    const auto page = static_cast<Page>(*column.page);
    if (definitions_.language_of(page).tag.empty())
      definitions_.set_language(page, column.language);
  }

  void note_stated_number(const CsvRow& row) {
    const std::string_view key = trim(row.cells[0]);
    const std::optional<int> number = value_of_cell(key, values_);
    if (!number) return;
    stated_.insert(*number);
    if (*number < 1 || *number > 255) return;
    const auto kind = is_constant_name(key) ? Expression::Kind::kName : Expression::Kind::kNumber;
    values_.note_number({kind, {}, key, *number}, ObjectKind::kString, *number,
                        table_.place_of(row));
  }

  int number_for(const CsvRow& row) {
    const std::string_view key = trim(row.cells[0]);
    const std::optional<int> stated = value_of_cell(key, values_);
    if (!is_constant_name(key)) {
      if (stated) return *stated;
      throw InputError(fmt::format("the first cell, '{}', is neither a number nor a name", key),
                       "a name is a letter followed by letters, digits or _");
    }
    const std::optional<Place> exact = table_.place_of(row, 0, key);
    note_table_name(exact, key, stated ? Mention::Role::kUse : Mention::Role::kDefinition, values_);
    if (stated) return *stated;
    const Place place = exact.value_or(table_.place_of(row));
    if (values_.numbering().is_on())
      return values_.define_numbered(key, ObjectKind::kString, place);
    const int number = definitions_.row_numbers().choose(definitions_, key, stated_);
    if (number > 255) {
      throw InputError(
          fmt::format("no number is left for '{}': a display has 255 strings, of which "
                      "a few cannot be used",
                      key));
    }
    values_.define_constant(key, Values{number}, place);
    values_.mark_as_row(key);
    values_.note_number({Expression::Kind::kNumber, {}, key, number}, ObjectKind::kString, number,
                        place);
    return number;
  }

  /// A name such as Orange is easily taken for a new one.
  [[nodiscard]] std::string remark_on_constant(std::string_view key) const {
    if (!is_constant_name(key)) return {};
    return fmt::format("'{}' is a constant already; a row with a new name gets a free number", key);
  }

  void define_row(const CsvRow& row) {
    const std::string_view key = trim(row.cells[0]);
    // A heading between strings.
    if (row.cells.size() == 1 && !value_of_cell(key, values_) && !is_constant_name(key)) return;
    const int number = number_for(row);
    values_.mark_as_label({Expression::Kind::kName, {}, key});
    if (number < 1 || number > 255) {
      throw InputError(fmt::format("the string's number is {}, but must be 1 to 255", number),
                       remark_on_constant(key));
    }
    if (values_.numbering().is_on() && is_unfit_for_string(*definitions_.device(), number) &&
        is_constant_name(key)) {
      throw InputError(fmt::format("the string's number is {}, which a display acts on", number),
                       remark_on_constant(key));
    }
    if (const auto [earlier, added] = rows_.emplace(number, &row); !added) {
      throw InputError(
          fmt::format("string {} has a row already, in line {}", number, earlier->second->line),
          remark_on_constant(key));
    }
    for (std::size_t column = 1; column < row.cells.size(); ++column)
      define_cell(row, number, column);
    // Page 0 is where the display looks last, so it must exist.
    if (!definitions_.by_id().contains({ObjectKind::kString, number}))
      define_string(row, {ObjectKind::kString, number}, "");
    list_untranslated(row);
  }

  void define_cell(const CsvRow& row, int number, std::size_t column) {
    const std::string_view cell = cell_of(row, column);
    if (cell.empty()) return;
    if (column >= columns_.size() || !columns_[column].has_heading) {
      throw InputError(fmt::format("{} has a text but no heading", table_.name_column(column)),
                       table_.is_workbook() ? "give it one, such as Comment"
                                            : "put a text that holds the separator in quotes");
    }
    const std::optional<int> page = columns_[column].page;
    if (!page) return;
    if (*page < 0 || *page >= kPageCount)
      throw InputError(fmt::format("there is no page {}; they are 0 to 15", *page));
    check_cell(row, column);
    define_string(row, {ObjectKind::kString, number, static_cast<Page>(*page)}, cell);
  }

  void define_string(const CsvRow& row, ObjectId id, std::string_view cell) {
    if (cell.size() > limits::kStringValues)
      throw InputError("a text is longer than the limit of a string");
    const TextSyntax syntax{definitions_.device()->markup};
    const std::string text = as_display_text(cell, syntax);
    for (const char32_t c : to_utf32(text)) {
      if (c >= ' ') continue;
      throw InputError(fmt::format("a text holds the control character {}", describe_character(c)));
    }
    Values codes;
    TypedText typed;
    values_.append_character_codes(text, table_.place_of(row), codes, &typed);
    escape_assigned_codes(typed, syntax);
    definitions_.define(id, table_.place_of(row)).set_string(std::move(typed));
  }

  [[nodiscard]] std::string about(std::size_t column, std::string_view cause) const {
    const std::string& language = columns_[column].language.name;
    const std::string heading = language.empty() ? "" : fmt::format(" ({})", language);
    return fmt::format("the text in {}{} {}", table_.name_column(column), heading, cause);
  }

  void check_cell(const CsvRow& row, std::size_t column) {
    const Place place = table_.place_of(row);
    if (std::ranges::count(row.padded, column) > 0) {
      report_.warn(Warning::kPaddedText, place,
                   about(column, "starts or ends with a blank, which is kept"),
                   "delete the blank, or put the text in quotes");
    }
    if (is_formula_error(row.cells[column])) {
      report_.warn(
          Warning::kGarbledText, place,
          about(column, fmt::format("is the spreadsheet's error {}", printable(row.cells[column]))),
          "type it again with ' in front, since =, + or - starts a formula");
    }
    if (std::ranges::count(row.formatted, column) > 0) {
      report_.warn(
          Warning::kGarbledText, place,
          about(column, fmt::format("is a date or a number with a format, and is shown as {}",
                                    printable(row.cells[column]))),
          "type it again with ' in front");
    }
  }

  void list_untranslated(const CsvRow& row) {
    if (!report_.is_on(Warning::kUntranslated)) return;
    std::vector<std::string> lacking;
    bool has_any = false;
    for (std::size_t column = 1; column < columns_.size(); ++column) {
      const TableColumn& known = columns_[column];
      if (!known.page || !is_in_use(column)) continue;
      has_any |= !cell_of(row, column).empty();
      if (!cell_of(row, column).empty()) continue;
      const std::string& name = known.language.name;
      lacking.push_back(name.empty() ? fmt::format("page {}", *known.page) : name);
    }
    if (lacking.empty() || !has_any) return;
    report_.warn(Warning::kUntranslated, table_.place_of(row),
                 fmt::format("'{}' has no text for {}", trim(row.cells[0]), join_words(lacking)));
  }

  /// A table with no header has only the columns that some row reaches.
  [[nodiscard]] bool is_in_use(std::size_t column) const {
    return !columns_[column].language.name.empty() ||
           std::ranges::any_of(table_.rows,
                               [&](const CsvRow& row) { return row.cells.size() > column; });
  }

  void check_column(std::size_t column) {
    const std::optional<int> page = columns_[column].page;
    if (!page) return;
    std::vector<std::string_view> cells;
    std::vector<std::pair<ObjectId, Place>> strings;
    for (const auto& [number, row] : rows_) {
      const ObjectId id{ObjectKind::kString, number, static_cast<Page>(*page)};
      if (cell_of(*row, column).empty() || !definitions_.by_id().contains(id)) continue;
      cells.push_back(cell_of(*row, column));
      strings.emplace_back(id, table_.place_of(*row));
    }
    if (const std::optional<Garbling> lost = find_lost_letters(cells)) {
      report_.warn(Warning::kGarbledText, strings[lost->cell].second, about(column, lost->cause),
                   lost->remedy);
    }
    if (!table_.has_guessed_encoding()) return;
    if (const auto other = find_other_code_page(cells, columns_[column].language.tag)) {
      const auto& [id, place] = strings[other->cell];
      definitions_.doubt_code_page({id, place, about(column, other->cause), other->remedy});
    }
  }

  Definitions& definitions_;
  Evaluator& values_;
  Reporter& report_;
  const TableFile& table_;
  std::vector<TableColumn> columns_;
  /// The numbers that rows give themselves.
  std::set<int> stated_;
  std::map<int, const CsvRow*> rows_;
};

}  // namespace

void define_string_table(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                         Evaluator& values) {
  require_kind(a.device(), kind, a.statement.name_span);
  const Expression& name = a.file();
  TableFile table(sources, sources.find(name, 1)[0], a.at(name.span));
  StringTable(definitions, values, a.report(), table).define_all();
}

}  // namespace edipc
