// The numbers that a string table's new names get without AutoNumber.
#pragma once

#include <map>
#include <set>
#include <string>

namespace edipc {

class Definitions;

/// Rows count from 1. One that would get a number which a display acts on, or which the source goes
/// on to use, gets the highest free one instead, and the rows after it keep theirs.
class RowNumbers {
 public:
  /// What `clashes` gave in the last pass over the source.
  void avoid(std::set<int> numbers) { avoided_ = std::move(numbers); }
  void note_table() { has_table_ = true; }
  [[nodiscard]] bool has_table() const { return has_table_; }

  /// `in_table` has the numbers that other rows state. Gives 256 if none is free.
  int choose(const Definitions& definitions, std::string_view name, const std::set<int>& in_table);

  /// At the end of the source: nothing if all went well, else the numbers to avoid.
  [[nodiscard]] std::set<int> clashes(const Definitions& definitions) const;

 private:
  std::set<int> avoided_;
  std::set<int> passed_over_;
  std::map<int, std::string> chosen_;
  bool has_table_ = false;
};

/// All that the project's `#ST` commands set, other than 0.
std::set<int> string_codes_of(const Definitions& definitions);

}  // namespace edipc
