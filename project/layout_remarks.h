// What a build says about its layout: what is assumed, kept, or beyond the adopted files.
#pragma once

#include "project/layout_choice.h"

namespace edipc {

/// Adds notes and warnings to a project that has been linked. Throws InputError for a picture in a
/// macro, whose form a learnt layout does not give.
void remark_on_layout(const LayoutChoice& choice, const BuildOptions& flags,
                      const CompileOptions& compiled_with, Project& project);

/// The letters of the commands in a program's macros.
std::set<std::string> commands_in(const Program& program);

}  // namespace edipc
