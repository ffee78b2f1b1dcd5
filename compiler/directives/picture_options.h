// The directives of the picture options.
#pragma once

#include "compiler/directives/directives.h"

namespace edipc {

/// One for each row of assets/option_table.cpp.
std::span<const Directive> picture_option_directives();

}  // namespace edipc
