// The WinFont directive.
#pragma once

#include "compiler/directives/with_parts.h"

namespace edipc {

void define_win_font(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                     const FontOptions& fonts, const PictureOptions& pictures);

}  // namespace edipc
