#pragma once

#include <span>
#include <string>

#include "frontend/syntax.h"

namespace edipc {

struct BuildState;

struct Function {
  std::string_view name;
  /// For help: "nr[, page]".
  std::string_view parameters;
  std::string_view summary;
  std::size_t fewest;
  std::size_t most;
  /// Null for one that gives text, and is written between exclamation marks.
  std::int32_t (*call)(BuildState&, const Expression&);
};

std::span<const Function> all_functions();
const Function* find_function(std::string_view name);

/// "!STR(value, digits)!".
std::string usage_of(const Function& function);

std::int32_t call_function(BuildState& build, const Expression& call);
std::string call_string_function(BuildState& build, const Expression& call);

}  // namespace edipc
