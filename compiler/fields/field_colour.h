// Warns of a field whose text would not get the colour that it states.
#pragma once

#include "compiler/fields/fields.h"

namespace edipc {

/// A smooth font holds its own colours, which no command changes.
void check_field_colour(const FieldDeclaration& declared, const FieldContext& context);

}  // namespace edipc
