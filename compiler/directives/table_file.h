// A string table's file, as rows with places.
#pragma once

#include "compiler/sources/sources.h"
#include "frontend/csv.h"

namespace edipc {

class TableFile {
 public:
  /// Reads a workbook or CSV, whatever its name ends in. Throws InputError.
  TableFile(Sources& sources, const Path& path, const Place& from);

  [[nodiscard]] const SourceFile& source() const { return *source_; }
  [[nodiscard]] bool is_workbook() const { return is_workbook_; }
  /// Whether it goes beyond ASCII, and Windows-1252 was only a guess.
  [[nodiscard]] bool has_guessed_encoding() const;

  [[nodiscard]] Place place_of(const CsvRow& row) const { return {source_, row.line}; }
  /// Of a name within a cell. Nothing in a workbook.
  [[nodiscard]] std::optional<Place> place_of(const CsvRow& row, std::size_t column,
                                              std::string_view name) const;
  /// "column 3", or in a workbook "column C". They count from 0.
  [[nodiscard]] std::string name_column(std::size_t column) const;

  std::vector<CsvRow> rows;

 private:
  const SourceFile* source_ = nullptr;
  bool is_workbook_ = false;
};

}  // namespace edipc
