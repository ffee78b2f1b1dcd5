// `StringTable: <texts.csv>`. See docs/language.md.
#include <fmt/core.h>

#include <algorithm>

#include "compiler/directives/definers.h"
#include "frontend/csv.h"
#include "frontend/parser.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

bool is_name(std::string_view text) {
  return !text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0 &&
         std::ranges::all_of(text, is_name_part);
}

bool is_remarks_heading(std::string_view heading) {
  const std::string name = to_lower(trim(heading));
  return std::ranges::any_of(
      std::array{"comment", "note", "remark", "context", "description", "kommentar", "bemerkung"},
      [&](const char* word) { return name.starts_with(word); });
}

bool is_one_of(std::string_view cell, std::string_view words) {
  return words.find(fmt::format(" {} ", to_lower(trim(cell)))) != std::string_view::npos;
}

bool is_key_heading(std::string_view cell) {
  return trim(cell).empty() ||
         is_one_of(cell, " id # nr nr. no. number nummer index name key constant string ");
}

bool is_language(std::string_view cell) {
  return is_one_of(
      cell,
      " en de fr es it nl pt pl cs sv ru el english german french spanish italian dutch"
      " portuguese polish czech swedish russian greek deutsch englisch französisch"
      " français español italiano ");
}

std::string_view without_page_word(std::string_view heading) {
  heading = trim(heading);
  return to_lower(heading).starts_with("page ") ? heading.substr(5) : heading;
}

/// A translator's text shows as typed: only a line break starts a line.
std::string as_display_text(std::string_view cell, TextSyntax syntax) {
  std::string text;
  for (const char c : cell) {
    if (syntax.acts_on(c)) text += '\\';
    text += c == '\n' ? '|' : c;
  }
  return text;
}

class StringTable {
 public:
  StringTable(Definitions& definitions, Evaluator& values, Reporter& report, const SourceFile& file)
      : definitions_(definitions),
        values_(values),
        report_(report),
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
        report_.error(place_of(row), error.what(), error.remedy());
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
    const auto constant = values_.scope().constants.find(to_lower(cell));
    if (!is_name(cell) || constant == values_.scope().constants.end() || !constant->second.values) {
      return std::nullopt;
    }
    return constant->second.values->front();
  }

  [[nodiscard]] bool names_pages(const CsvRow& row) const {
    return std::all_of(row.cells.begin() + 1, row.cells.end(), [&](const std::string& cell) {
      return value_of(without_page_word(cell)) || is_language(cell) || is_remarks_heading(cell);
    });
  }

  // Titles may stand above the header, and the header may be missing. A row that could as well be
  // a string is never dropped on a guess.
  void read_header() {
    const auto has_texts = [](const CsvRow& row) { return row.cells.size() > 1; };
    if (std::ranges::none_of(rows_, has_texts))
      throw InputError(file_.path.string() + ": it has no column of texts");
    const auto numbered = std::ranges::find_if(
        rows_, [&](const CsvRow& row) { return has_texts(row) && value_of(row.cells[0]); });
    auto header = std::find_if(rows_.begin(), numbered, [&](const CsvRow& row) {
      return has_texts(row) && (is_key_heading(row.cells[0]) || names_pages(row));
    });
    if (header == numbered || !names_pages(*header)) {
      const auto doubtful = std::find_if(rows_.begin(), header, [&](const CsvRow& row) {
        return has_texts(row) && is_name(trim(row.cells[0]));
      });
      if (doubtful != header) {
        fail(*doubtful, "cannot tell whether this row is a title, the header or a string",
             "start the table with a header whose first cell is id");
      }
    }
    if (header == numbered && header != rows_.begin() && has_texts(*(header - 1))) --header;
    if (header == numbered) {
      for (int page = 0; page < kPageCount; ++page) pages_.emplace_back(page);
    } else {
      read_pages(*header++);
    }
    rows_.erase(rows_.begin(), header);
  }

  void read_pages(const CsvRow& header) {
    std::vector<std::string> unknown;
    int position = 0;
    bool reordered = false;
    for (std::size_t column = 1; column < header.cells.size(); ++column) {
      const std::string_view heading = trim(header.cells[column]);
      if (heading.empty() || is_remarks_heading(heading)) {
        if (heading.empty()) unnamed_.insert(pages_.size());
        pages_.emplace_back();
        continue;
      }
      const std::optional<int> page = value_of(without_page_word(heading));
      values_.mark_as_label({Expression::Kind::kName, {}, heading});
      if (!page) unknown.push_back(fmt::format("'{}'", heading));
      if (page && std::ranges::count(pages_, page) > 0)
        fail(header, fmt::format("two columns are for page {}", *page));
      pages_.emplace_back(page.value_or(position));
      reordered |= page.has_value() && page != position;
      ++position;
    }
    if (reordered && !unknown.empty()) {
      fail(header,
           fmt::format("some headings give their page, but {} does not", join_words(unknown)));
    }
  }

  [[noreturn]] void fail(
      const CsvRow& row, const std::string& cause,
      const std::string& remedy =
          "head each column with a page number or a constant, or none of them") const {
    report_.error(place_of(row), cause, remedy);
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
    values_.define_constant(key, Values{number}, place_of(row));
    return number;
  }

  [[nodiscard]] bool is_defined(int number) const {
    return definitions_.find_on_any_page(ObjectKind::kString, number) != nullptr;
  }

  void define_row(const CsvRow& row) {
    // A heading between strings.
    if (row.cells.size() == 1 && !value_of(row.cells[0]) && !is_name(trim(row.cells[0]))) return;
    const int number = number_for(row);
    values_.mark_as_label({Expression::Kind::kName, {}, trim(row.cells[0])});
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
      if (!pages_[column]) continue;
      if (std::ranges::count(row.padded, column + 1) > 0) {
        report_.warn(Warning::kPaddedText, place_of(row),
                     fmt::format("the text in column {} starts or ends with a blank, which is kept",
                                 column + 2),
                     "delete the blank, or put the text in quotes");
      }
      define_string(row, number, *pages_[column], cell);
    }
    // Page 0 is where the display looks last, so it must exist.
    if (!definitions_.by_id().contains({ObjectKind::kString, number}))
      define_string(row, number, 0, "");
  }

  void define_string(const CsvRow& row, int number, int page, std::string_view cell) {
    if (page < 0 || page >= kPageCount)
      throw InputError(fmt::format("there is no page {}; they are 0 to 15", page));
    if (cell.size() > limits::kStringValues)
      throw InputError("a text is longer than the limit of a string");
    const TextSyntax syntax{definitions_.device()->markup};
    const std::string text = as_display_text(cell, syntax);
    for (const char32_t c : to_utf32(text)) {
      if (c < ' ')
        throw InputError(
            fmt::format("a text holds the control character {}", describe_character(c)));
    }
    Values codes;
    TypedText typed;
    values_.append_character_codes(text, place_of(row), codes, &typed);
    escape_assigned_codes(typed, syntax);
    definitions_.define({ObjectKind::kString, number, static_cast<Page>(page)}, place_of(row))
        .set_string(std::move(typed));
  }

  Definitions& definitions_;
  Evaluator& values_;
  Reporter& report_;
  const SourceFile& file_;
  std::vector<CsvRow> rows_;
  /// For each column after the first; nothing for remarks.
  std::vector<std::optional<int>> pages_;
  std::set<std::size_t> unnamed_;
  std::set<int> taken_;
  std::map<int, int> lines_;
};

}  // namespace

void define_string_table(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                         Evaluator& values) {
  require_kind(a.device(), kind, a.statement.name_span);
  const Expression& name = a.file();
  const SourceFile& file = sources.load(sources.find(name, 1)[0], a.at(name.span));
  StringTable(definitions, values, a.report(), file).define_all();
}

}  // namespace edipc
