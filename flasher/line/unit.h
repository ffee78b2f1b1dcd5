// What happened to one display on the line, and its record.
#pragma once

#include <exception>

#include "flasher/programmer.h"
#include "support/diagnostic.h"

namespace edipc {

struct Unit {
  std::string port;
  std::optional<int> address{};
  std::optional<int> serial{};
  FlashReport report{};
  /// Of the file that it got.
  std::string sha256{};
  int baud = 0;
  LinkCounts counts{};
  Duration time{};
  std::optional<Diagnostic> error{};
  /// The same, for its kind.
  std::exception_ptr failure{};
  /// A line of JSON, made when it ended.
  std::string record{};
};

std::string_view result_word(const Unit& unit);
/// "/dev/ttyUSB0", with the address and the serial number if it has them.
std::string name_of(const Unit& unit);
std::string summary_of(const Unit& unit);
std::string record_of(const Unit& unit, const Path& file);

}  // namespace edipc
