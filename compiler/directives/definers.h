// The directives whose code lies apart from their table.
#pragma once

#include "compiler/directives/with_parts.h"

namespace edipc {

void define_macro(Arguments& a, ObjectKind kind, Definitions& definitions);

void define_string_table(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                         Evaluator& values);

}  // namespace edipc
