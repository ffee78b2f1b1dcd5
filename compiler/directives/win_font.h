// The WinFont directive.
#pragma once

#include "compiler/directives/with_parts.h"

namespace edipc {

void define_win_font(Arguments& a, ObjectKind kind, Build& build);

}  // namespace edipc
