// A unit's record, as a line of JSON or a row for a spreadsheet.
#pragma once

#include <map>

#include "flasher/line/unit.h"
#include "support/files.h"

namespace edipc {

/// What all records of a run have in common.
struct RunFacts {
  Path file{};
  /// From `--note KEY=VALUE`.
  std::map<std::string, std::string> notes{};
};

std::string record_of(const Unit& unit, const RunFacts& run);

/// The fields of a record, and `note_KEY` for each of the run's notes.
std::vector<std::string> csv_columns(const RunFacts& run);
std::string csv_heading(const std::vector<std::string>& columns);
/// A text that a spreadsheet would take for a formula, a number or a date gets an apostrophe.
std::string csv_row(std::string_view record, const std::vector<std::string>& columns);
/// The cells of one line, without such an apostrophe.
std::vector<std::string> csv_cells(std::string_view line);

}  // namespace edipc
