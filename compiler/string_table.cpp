// `StringTable: <texts.csv>`. See docs/language.md.
#include <fmt/core.h>

#include "compiler/arguments.h"
#include "compiler/characters.h"
#include "compiler/directives.h"
#include "compiler/evaluate.h"
#include "compiler/reader.h"
#include "frontend/csv.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

bool is_name(std::string_view text) {
  const auto is_part = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return !text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0 &&
         std::ranges::all_of(text, is_part);
}

bool is_remarks_heading(std::string_view heading) {
  const std::string name = to_lower(trim(heading));
  return std::ranges::any_of(
      std::array{"comment", "note", "remark", "context", "description", "kommentar", "bemerkung"},
      [&](const char* word) { return name.starts_with(word); });
}

/// A translator's text shows as typed: only a line break starts a line.
std::string as_display_text(std::string_view cell) {
  std::string text;
  for (const char c : cell) {
    if (c == '|' || c == '\\') text += '\\';
    text += c == '\n' ? '|' : c;
  }
  return text;
}

class StringTable {
 public:
  StringTable(BuildState& build, const SourceFile& file)
      : build_(build),
        file_(file),
        rows_(naming_file(file.path.string(), [&] { return parse_csv(file.text); })) {}

  void define_all() {
    read_header();
    for (const CsvRow& row : rows_) {
      if (const std::optional<int> number = value_of(row.cells[0])) taken_.insert(*number);
    }
    for (const CsvRow& row : rows_) {
      try {
        define_row(row);
      } catch (const InputError& error) {
        build_.report.error(place_of(row), error.what(), error.remedy());
      }
    }
  }

 private:
  [[nodiscard]] Place place_of(const CsvRow& row) const { return {&file_, row.line}; }

  /// A number, as a spreadsheet may spell it, or a constant.
  [[nodiscard]] std::optional<int> value_of(std::string_view cell) const {
    cell = trim(cell);
    const std::size_t point = cell.find_first_of(".,");
    if (point != std::string_view::npos && cell.size() - point <= 3 &&
        cell.find_first_not_of('0', point + 1) == std::string_view::npos) {
      cell = cell.substr(0, point);
    }
    if (const std::optional<int> number = parse_int(cell)) return number;
    const auto constant = build_.scope.constants.find(to_lower(cell));
    if (!is_name(cell) || constant == build_.scope.constants.end() || !constant->second.values) {
      return std::nullopt;
    }
    return constant->second.values->front();
  }

  // The header is the first row that has a cell in every column. Titles above it have fewer, and
  // a row that starts with a number is a string already.
  void read_header() {
    std::size_t columns = 0;
    for (const CsvRow& row : rows_) columns = std::max(columns, row.cells.size());
    if (columns < 2) throw InputError(file_.path.string() + ": it has no column of texts");
    const auto is_string = [&](const CsvRow& row) {
      return row.cells.size() > 1 && value_of(row.cells[0]);
    };
    auto first = std::ranges::find_if(
        rows_, [&](const CsvRow& row) { return is_string(row) || row.cells.size() == columns; });
    const auto wide = [](const CsvRow& row) { return row.cells.size() > 1; };
    if (is_string(*first)) {
      // A header may lack a cell that a string has; that is reported with the string.
      if (first != rows_.begin() && wide(*(first - 1))) --first;
    } else if (const auto next = first + 1; next != rows_.end() && next->cells.size() == columns &&
                                            !is_name(trim(first->cells[0])) && !is_string(*next) &&
                                            is_string_heading(next->cells[0])) {
      first = next;
    }
    if (is_string(*first)) {
      for (int page = 0; pages_.size() + 1 < columns; ++page) pages_.emplace_back(page);
    } else {
      read_pages(*first++);
    }
    rows_.erase(rows_.begin(), first);
  }

  static bool is_string_heading(std::string_view cell) {
    const std::string name = to_lower(trim(cell));
    return name == "id" || name == "nr" || name == "number" || name == "name" || name == "key" ||
           name == "string";
  }

  void read_pages(const CsvRow& header) {
    std::vector<std::string> unknown;
    int position = 0;
    for (std::size_t column = 1; column < header.cells.size(); ++column) {
      std::string_view heading = trim(header.cells[column]);
      if (heading.empty() || is_remarks_heading(heading)) {
        if (heading.empty()) unnamed_.insert(pages_.size());
        pages_.emplace_back();
        continue;
      }
      if (to_lower(heading).starts_with("page ")) heading.remove_prefix(5);
      const std::optional<int> page = value_of(heading);
      if (!page) unknown.push_back(fmt::format("'{}'", heading));
      if (page && std::ranges::count(pages_, page) > 0)
        fail(header, fmt::format("two columns are for page {}", *page));
      pages_.emplace_back(page.value_or(position));
      reordered_ |= page.has_value() && page != position;
      ++position;
    }
    if (reordered_ && !unknown.empty()) {
      fail(header,
           fmt::format("some headings give their page, but {} does not", join_words(unknown)));
    }
  }

  [[noreturn]] void fail(const CsvRow& row, const std::string& cause) const {
    build_.report.error(place_of(row), cause,
                        "head each column with a page number or a constant, or none of them");
    throw AlreadyReported();
  }

  int number_for(const CsvRow& row) {
    const std::string_view key = trim(row.cells[0]);
    if (const std::optional<int> number = value_of(key)) return *number;
    if (!is_name(key)) {
      throw InputError(fmt::format("the first cell, '{}', is neither a number nor a name", key),
                       "a name is a letter followed by letters, digits or _");
    }
    int number = 1;
    // 10 and 13 would end the text that refers to them.
    while (number == '\n' || number == '\r' || taken_.contains(number) || is_defined(number))
      ++number;
    define_constant(build_, key, Values{number}, place_of(row));
    return number;
  }

  [[nodiscard]] bool is_defined(int number) const {
    const auto next = build_.defined.lower_bound({ObjectKind::kString, number});
    return next != build_.defined.end() && next->first.kind == ObjectKind::kString &&
           next->first.number == number;
  }

  void define_row(const CsvRow& row) {
    // A heading between strings.
    if (row.cells.size() == 1 && !value_of(row.cells[0]) && !is_name(trim(row.cells[0]))) return;
    const int number = number_for(row);
    if (number < 1 || number > 255)
      throw InputError(fmt::format("the string's number is {}, but must be 1 to 255", number));
    if (const auto [earlier, added] = lines_.emplace(number, row.line); !added) {
      throw InputError(
          fmt::format("string {} has a row already, in line {}", number, earlier->second));
    }
    for (std::size_t column = 0; column + 1 < row.cells.size(); ++column) {
      const std::string& cell = row.cells[column + 1];
      if (trim(cell).empty()) continue;
      if (column >= pages_.size() || unnamed_.contains(column)) {
        throw InputError(fmt::format("column {} has a text but no heading", column + 2),
                         "put a text that holds the separator in quotes");
      }
      if (pages_[column]) define_string(row, number, *pages_[column], cell);
    }
    // Page 0 is where the display looks last, so it must exist.
    if (!build_.defined.contains({ObjectKind::kString, number})) define_string(row, number, 0, "");
  }

  void define_string(const CsvRow& row, int number, int page, std::string_view cell) {
    if (page < 0 || page >= kPageCount)
      throw InputError(fmt::format("there is no page {}; they are 0 to 15", page));
    if (cell.size() > limits::kStringValues)
      throw InputError("a text is longer than the limit of a string");
    const std::string text = as_display_text(cell);
    for (const char32_t c : to_utf32(text)) {
      if (c < ' ')
        throw InputError(
            fmt::format("a text holds the control character {}", describe_character(c)));
    }
    Values codes;
    append_character_codes(build_, text, place_of(row), codes);
    Object& object =
        build_.define({ObjectKind::kString, number, static_cast<Page>(page)}, place_of(row)).object;
    for (const std::int32_t code : codes) append_le(object.bytes, code, 1);
    object.bytes.push_back(0);
  }

  BuildState& build_;
  const SourceFile& file_;
  std::vector<CsvRow> rows_;
  /// For each column after the first; nothing for remarks.
  std::vector<std::optional<int>> pages_;
  std::set<std::size_t> unnamed_;
  bool reordered_ = false;
  std::set<int> taken_;
  std::map<int, int> lines_;
};

}  // namespace

void define_string_table(Arguments& a, ObjectKind kind) {
  require_kind(a.device(), kind, a.statement.name_span);
  const Expression& name = a.file();
  const SourceFile& file =
      load_text(a.build, find_files(a.build, name, 1)[0], a.build.at(name.span));
  StringTable(a.build, file).define_all();
}

}  // namespace edipc
