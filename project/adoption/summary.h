// Says in plain words what an adoption has proved, what it keeps and what is still unknown.
#pragma once

#include "project/adoption/keeping.h"

namespace edipc {

struct Adopted {
  Path source{};
  Path file{};
  Path layout_file{};
  const Upload* upload = nullptr;
  const Program* program = nullptr;
  const Keeping* keeping = nullptr;
  /// The names of the includes that were copied.
  std::vector<std::string> includes{};
  /// Why the file counts as the vendor's; empty if it does not.
  std::string evidence{};
  /// Where the file is stored.
  Path copy{};
};

std::string summarise_adoption(const Adopted& adopted);

}  // namespace edipc
