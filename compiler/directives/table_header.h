// Finds a string table's header, and the page of each column.
#pragma once

#include "compiler/directives/table_file.h"
#include "compiler/values/evaluator.h"

namespace edipc {

struct TableColumn {
  /// Nothing for the first column, for remarks, and for one with no heading.
  std::optional<int> page{};
  bool has_heading = true;
  Language language{};
};

bool is_constant_name(std::string_view text);

/// A number, as a spreadsheet may spell it, or a constant.
std::optional<int> value_of_cell(std::string_view cell, const Evaluator& values);

/// Tells editors where a constant's name stands in a table.
void note_table_name(const std::optional<Place>& place, std::string_view name, Mention::Role role,
                     Evaluator& values);

/// Takes the header and any titles off the table's rows. Throws InputError or AlreadyReported.
std::vector<TableColumn> take_header(TableFile& table, Evaluator& values, Reporter& report);

}  // namespace edipc
