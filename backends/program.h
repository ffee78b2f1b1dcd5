// What the compiler makes and the linker takes.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "backends/devices/device.h"
#include "backends/object.h"

namespace edipc {

/// What a project puts on a display, before it has addresses.
struct Program {
  const Device* device = nullptr;
  /// In Windows-1252, as the display gets it.
  Bytes title{};
  /// In source order; none is empty.
  std::vector<Object> objects{};
  /// Objects with the same bytes are stored once.
  bool share_identical = false;
  /// The codes that the TextFonts give each character, or sequence that is one glyph.
  std::map<std::u32string, int> character_codes{};
  /// Those that its keys send, or run a touch macro for.
  std::set<int> touch_codes{};
  /// The numbers that edipc chose, by a name such as "Macro ShowHome". The image stores them, so
  /// that a build with it as its base can choose the same.
  std::map<std::string, int> ledger{};
};

}  // namespace edipc
