#include "compiler/values/evaluator.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "backends/bytecode/disassemble.h"
#include "compiler/values/functions.h"
#include "support/limits.h"
#include "support/text.h"

namespace edipc {
namespace {

using Kind = Expression::Kind;

std::int32_t shift(std::string_view op, std::int32_t left, std::int32_t count, Span span) {
  if (count < 0 || count > 31) {
    throw SourceError(span, fmt::format("cannot shift by {} bits; the range is 0 to 31", count));
  }
  if (op == ">>") return left >> count;
  const std::int64_t result = std::int64_t{left} * (std::int64_t{1} << count);
  // A mask may reach into the sign bit.
  if (result > 0 && result <= UINT32_MAX) return static_cast<std::int32_t>(result);
  return checked(result, span);
}

void append_hex(const Expression& e, Values& out) {
  int digits = 0;
  for (const char c : to_upper(e.text)) {
    if ((c == ' ' || c == ',' || c == '\t') && digits % 2 == 0) continue;
    const auto digit = static_cast<int>(std::string_view("0123456789ABCDEF").find(c));
    if (digit < 0)
      throw SourceError(e.span, "braces hold only pairs of hex digits, as in {48656C}");
    if (digits++ % 2 == 0) out.push_back(0);
    out.back() = out.back() * 16 + digit;
  }
  if (digits % 2 != 0) throw SourceError(e.span, "the last hex digit has no partner");
}

}  // namespace

std::int32_t operate(std::string_view op, std::int32_t left, std::int32_t right, Span span) {
  if (op == "<<" || op == ">>") return shift(op, left, right, span);
  const bool or_equal = op.size() == 2 && left == right;
  switch (op[0]) {
    case '+':
      return checked(std::int64_t{left} + right, span);
    case '-':
      return checked(std::int64_t{left} - right, span);
    case '*':
      return checked(std::int64_t{left} * right, span);
    case '/':
      if (right == 0) throw SourceError(span, "division by zero");
      return checked(std::int64_t{left} / right, span);
    case '%':
      if (right == 0) throw SourceError(span, "division by zero");
      return checked(std::int64_t{left} % right, span);
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    case '<':
      return left < right || or_equal ? 1 : 0;
    case '>':
      return left > right || or_equal ? 1 : 0;
    default:
      return (left == right) == (op == "==") ? 1 : 0;
  }
}

std::string marked(std::string_view name) { return fmt::format("!{}!", name); }

std::int32_t checked(std::int64_t value, Span span) {
  if (value >= INT32_MIN && value <= INT32_MAX) return static_cast<std::int32_t>(value);
  throw SourceError(span, fmt::format("arithmetic overflow: {} does not fit in 32 bits", value));
}

int fit(std::int32_t value, std::size_t width, Span span, std::string_view what) {
  const int count = 1 << 8 * width;
  if (value >= -count / 2 && value < count) return value & (count - 1);
  throw SourceError(span, fmt::format("{} is {}, which does not fit in {}", what, value,
                                      width == 1 ? "a byte" : "16 bits"));
}

const Expression& Evaluator::chosen(const Expression& e) {
  if (e.kind == Kind::kGroup) return chosen(e.operands[0]);
  if (e.kind != Kind::kChoice) return e;
  return chosen(e.operands[evaluate(e.operands[0]) != 0 ? 1 : 2]);
}

std::int32_t Evaluator::evaluate_binary(const Expression& e) {
  const std::int32_t left = evaluate(e.operands[0]);
  if (e.text == "&&") return left != 0 && evaluate(e.operands[1]) != 0 ? 1 : 0;
  if (e.text == "||") return left != 0 || evaluate(e.operands[1]) != 0 ? 1 : 0;
  return operate(e.text, left, evaluate(e.operands[1]), e.span);
}

std::int32_t Evaluator::step(const Expression& e) {
  std::int32_t& value = variable(e.operands[0].text, e.operands[0].span).values->front();
  const std::int32_t before = value;
  value = operate(e.text.substr(0, 1), before, 1, e.span);
  return e.kind == Kind::kStepAfter ? before : value;
}

std::int32_t Evaluator::only_character(const Expression& e) {
  Values values;
  flatten(e, values);
  if (values.size() == 1) return values[0];
  throw SourceError(e.span, fmt::format("a number is needed here, but this text has {} characters",
                                        values.size()));
}

std::int32_t Evaluator::evaluate(const Expression& e) {
  switch (e.kind) {
    case Kind::kNumber:
      return e.number;
    case Kind::kName:
      return constant_of(e.text, e.span).values->front();
    case Kind::kGroup:
    case Kind::kChoice:
      return evaluate(chosen(e));
    case Kind::kUnary:
      if (e.text == "~") return ~evaluate(e.operands[0]);
      return operate(e.text == "!" ? "==" : e.text, 0, evaluate(e.operands[0]), e.span);
    case Kind::kBinary:
      return evaluate_binary(e);
    case Kind::kStepBefore:
    case Kind::kStepAfter:
      return step(e);
    case Kind::kCall:
      return call_function(functions_, e);
    case Kind::kFile:
      throw SourceError(e.span, "a value is needed here, not a file",
                        e.text.find('?') != std::string_view::npos
                            ? "to compare in a list, use brackets: (a < b)"
                            : "");
    case Kind::kPaged:
      throw SourceError(e.operands[1].span, "a page has no meaning here",
                        "one of a row of keys is written Name+2");
    default:
      return only_character(e);
  }
}

void Evaluator::flatten(const Expression& e, Values& out, TypedText* typed) {
  if (e.kind == Kind::kGroup || e.kind == Kind::kChoice) return flatten(chosen(e), out, typed);
  const std::size_t before = out.size();
  if (e.kind == Kind::kText) {
    append_character_codes(e.text, sources_.at(e.span), out, typed);
  } else if (e.kind == Kind::kHex) {
    append_hex(e, out);
  } else if (e.kind == Kind::kStringName) {
    const Constant& constant = constant_of(marked(e.text), e.span);
    out.insert(out.end(), constant.values->begin(), constant.values->end());
    const TypedText& own = constant.typed;
    if (typed != nullptr) typed->insert(typed->end(), own.begin(), own.end());
    if (typed == nullptr) require_codes(own, e.span);
  } else if (e.kind == Kind::kStringCall) {
    append_character_codes(call_string_function(functions_, e), sources_.at(e.span), out, typed);
  } else if (e.kind == Kind::kName && typed != nullptr) {
    const Constant& constant = constant_of(e.text, e.span);
    const std::int32_t value = constant.values->front();
    out.push_back(value);
    typed->push_back({.code = static_cast<std::uint8_t>(value)});
    if (constant.numbered && constant.numbered->covers(value))
      typed->back().numbered_as = constant.numbered->kind;
    note_counted_string(e, value);
  } else {
    out.push_back(evaluate(e));
    if (typed != nullptr) note_counted_string(e, out.back());
  }
  while (typed != nullptr && typed->size() < out.size())
    typed->push_back({.code = static_cast<std::uint8_t>(out[typed->size()])});
  if (out.size() > limits::kStringValues) {
    throw SourceError(e.span, fmt::format("this makes a string longer than the limit of {} values",
                                          with_thousands(limits::kStringValues)));
  }
  values_made_ += out.size() - before;
  if (values_made_ > limits::kTotalValues) {
    report_.abort(sources_.at(e.span),
                  fmt::format("the source makes more than the limit of {} values",
                              with_thousands(limits::kTotalValues)));
  }
}

Values Evaluator::flatten(std::span<const Expression> expressions) {
  Values values;
  for (const Expression& e : expressions) flatten(e, values);
  return values;
}

Bytes Evaluator::flatten_to_bytes(std::span<const Expression> expressions) {
  Values values;
  Bytes bytes;
  for (const Expression& e : expressions) {
    flatten(e, values);
    while (bytes.size() < values.size()) append_le(bytes, fit(values[bytes.size()], 1, e.span), 1);
  }
  return bytes;
}

std::string describe(const Constant& constant) {
  constexpr std::size_t kMostShown = 200;
  const Values& values = *constant.values;
  if (!constant.name.starts_with('!')) {
    return fmt::format("{} = {} (${:X})", constant.name, values[0],
                       static_cast<std::uint32_t>(values[0]));
  }
  Bytes bytes;
  for (std::size_t i = 0; i < std::min(values.size(), kMostShown); ++i)
    append_le(bytes, values[i], 1);
  return fmt::format("{} = {}", constant.name, quote_bytes(bytes));
}

}  // namespace edipc
