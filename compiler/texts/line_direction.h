// Lets a page's language decide which way a line of mixed scripts runs.
#pragma once

#include "compiler/definitions/definitions.h"

namespace edipc {

/// Takes a tag such as "ar-EG".
bool is_right_to_left_language(std::string_view tag);

/// By Unicode's rules a line's first letter sets its direction, which is wrong for an Arabic
/// sentence that starts with "USB". This puts a right-to-left mark before such lines of the
/// strings that only a TextFont can show.
void mark_right_to_left_lines(Definitions& definitions);

}  // namespace edipc
