// The names that a project gives to what a display knows by number. `project` may be null.
#pragma once

#include "backends/bytecode/command.h"
#include "project/project.h"
#include "simulator/display.h"

namespace edipc {

/// Null unless it was built from a source.
const Scope* scope_of(const Project* project);

/// These two are empty where there is no name. A macro's is one that a script can use.
std::string key_name(const Project* project, int code);
std::string object_name(const Project* project, ObjectId id);

/// One for each fixed parameter: that of the object or key which it numbers, or else empty.
std::vector<std::string> names_in(const Command& command, const Project* project);

/// The value of a constant that is one number.
std::optional<int> value_of_name(const Project* project, std::string_view name);

/// Whether it has a touch code, unlike a bargraph or a drawing area.
bool has_touch_code(const sim::TouchAreaView& area);
/// "Start", "5", or with a code for the release too "Start/Stop".
std::string describe_codes(const Project* project, const sim::TouchAreaView& area);
/// "key Start", "bargraph 1", "free".
std::string describe_area(const Project* project, const sim::TouchAreaView& area);

}  // namespace edipc
