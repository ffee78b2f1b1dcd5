#include "frontend/csv.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr std::size_t kMostCells = 1'000'000;

struct Dialect {
  char separator;
  /// A blank follows every separator, and is no part of the cell.
  bool skips_blanks = false;
};

class CsvReader {
 public:
  /// Reads `text` from `start` on, which is its first or second line.
  CsvReader(std::string_view text, std::size_t start, Dialect dialect)
      : skips_blanks_(dialect.skips_blanks),
        size_(text.size()),
        rest_(text.substr(start)),
        ends_{dialect.separator, '\n'},
        line_(start == 0 ? 1 : 2) {}

  /// Stops at the first error, which `error` then holds.
  void read() {
    for (std::size_t cells = 0; !rest_.empty() && !error;) {
      CsvRow row{line_};
      for (char end = 0; end != '\n' && !error;) {
        add_cell(row);
        end = rest_.empty() ? '\n' : rest_[0];
        rest_.remove_prefix(rest_.empty() ? 0 : 1);
        if (++cells > kMostCells) fail(line_, "the table has more than a million cells");
      }
      ++line_;
      while (!row.cells.empty() && trim(row.cells.back()).empty()) row.cells.pop_back();
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
  }

  /// The rows that have more than one cell and start with what could be a number or a name.
  [[nodiscard]] std::ptrdiff_t plausible_rows() const {
    return std::ranges::count_if(rows, [](const CsvRow& row) {
      return row.cells.size() > 1 &&
             trim(row.cells[0]).find_first_of(" ,;\t\"") == std::string_view::npos;
    });
  }

  std::vector<CsvRow> rows;
  std::optional<std::string> error;
  /// Whether a blank follows every separator, as people type them.
  bool spaced = true;

 private:
  std::string_view take_until(std::string_view ends) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_of(ends));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void add_cell(CsvRow& row) {
    const std::size_t start = std::min(rest_.find_first_not_of(' '), rest_.size());
    const bool quoted = rest_.substr(start).starts_with('"');
    if (quoted || skips_blanks_) rest_.remove_prefix(start);
    row.starts.push_back(size_ - rest_.size() + (quoted ? 1 : 0));
    const std::string cell = quoted ? read_quoted() : std::string(take_until(ends_));
    if (!row.cells.empty() && !cell.empty() && start == 0) spaced = false;
    if (!quoted && (cell.starts_with(' ') || cell.ends_with(' ')))
      row.padded.push_back(row.cells.size());
    row.cells.push_back(cell);
  }

  std::string read_quoted() {
    const int first_line = line_;
    std::string cell;
    for (bool first = true; rest_.starts_with('"'); first = false) {
      if (!first) cell += '"';
      rest_.remove_prefix(1);
      cell += take_until("\"");
      if (rest_.empty()) {
        fail(first_line, "a quoted cell is never closed");
        return cell;
      }
      rest_.remove_prefix(1);
    }
    line_ += static_cast<int>(std::ranges::count(cell, '\n'));
    if (!trim(take_until(ends_)).empty()) fail(line_, "text follows a cell's closing quote");
    return cell;
  }

  void fail(int line, std::string_view cause) { error = fmt::format("line {}: {}", line, cause); }

  bool skips_blanks_;
  std::size_t size_;
  std::string_view rest_;
  std::string ends_;
  int line_;
};

}  // namespace

std::vector<CsvRow> parse_csv(std::string_view text) {
  std::string separators = "\t;,";
  std::size_t start = 0;
  // Excel's way of naming the separator.
  if (text.size() > 5 && equals_ignoring_case(text.substr(0, 4), "sep=") && text[5] == '\n') {
    separators = text.substr(4, 1);
    start = 6;
  }
  std::optional<CsvReader> best;
  for (const char separator : separators) {
    CsvReader reader(text, start, {separator});
    reader.read();
    if (reader.spaced) {
      reader = CsvReader(text, start, {.separator = separator, .skips_blanks = true});
      reader.read();
    }
    if (!best || std::pair(reader.plausible_rows(), !reader.error) >
                     std::pair(best->plausible_rows(), !best->error)) {
      best = std::move(reader);
    }
  }
  if (best->error) throw InputError(*best->error);
  return std::move(best->rows);
}

}  // namespace edipc
