// The functions of the language.
#pragma once

#include <optional>
#include <random>
#include <span>
#include <string>

#include "frontend/syntax.h"

namespace edipc {

class Definitions;
class Evaluator;
class Sources;

/// What functions can see, and what they remember.
struct FunctionContext {
  Evaluator& values;
  Definitions& definitions;
  const Sources& sources;
  /// The same numbers on every machine, so that builds repeat.
  std::mt19937 random_numbers{};
  std::optional<std::int32_t> last_random{};
};

struct Function {
  std::string_view name;
  /// For help: "nr[, page]".
  std::string_view parameters;
  std::string_view summary;
  std::size_t fewest;
  std::size_t most;
  /// Null for one that gives text, and is written between exclamation marks.
  std::int32_t (*call)(FunctionContext&, const Expression&);
};

std::span<const Function> all_functions();
const Function* find_function(std::string_view name);

/// "!STR(value, digits)!".
std::string usage_of(const Function& function);

std::int32_t call_function(FunctionContext& context, const Expression& call);
std::string call_string_function(FunctionContext& context, const Expression& call);

}  // namespace edipc
