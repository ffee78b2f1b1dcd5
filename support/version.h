// The program's version.
#pragma once

#include <string_view>

namespace edipc {

std::string_view version();

}  // namespace edipc
