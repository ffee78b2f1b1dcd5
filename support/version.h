// The program's version.
#pragma once

#include <string_view>

namespace edipc {

std::string_view version();

/// The commit that the program was built from, with "-modified" if files differed from it. Empty
/// where that is not known. Only `cli/` links it.
std::string_view commit();

}  // namespace edipc
