#pragma once

#include "compiler/build_state.h"

// Expressions and constants. Everything here throws SourceError.
namespace edipc {

std::int32_t evaluate(BuildState& build, const Expression& expression);

/// Appends a text's codes, or else one number.
void flatten(BuildState& build, const Expression& expression, Values& out);
Values flatten(BuildState& build, std::span<const Expression> expressions);
/// Refuses a value that does not fit a byte.
Bytes flatten_to_bytes(BuildState& build, std::span<const Expression> expressions);

/// The value as it is stored in `width` bytes; a negative one in two's complement.
int fit(std::int32_t value, std::size_t width, Span span, std::string_view what = "the value");

/// Refuses a result that 32 bits cannot hold.
std::int32_t checked(std::int64_t value, Span span);

/// Carries out an assignment of either kind.
void assign(BuildState& build, const Statement& statement);
void define_constant(BuildState& build, std::string_view name, std::optional<Values> values,
                     const Place& place);
/// "WIDTH = 120 ($78)".
std::string describe(const Constant& constant);

}  // namespace edipc
