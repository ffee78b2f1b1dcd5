#include "frontend/tree_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "support/limits.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

std::string remedy_for(char32_t c) {
  const auto among = [c](std::u32string_view set) {
    return set.find(c) != std::u32string_view::npos;
  };
  if (among(U"“”„‟‘’‚«»´`″′"))
    return "that is a typographic quote; type a plain \" or ' in its place";
  if (among(U"‐‑‒–—−")) return "that is a typographic dash; type a plain - in its place";
  if (c == '.') return "numbers are whole; write no decimal point";
  if (c == '=') return "to compare, write ==";
  if (c == '!') return "a text's name is written !Name!, and a negation in a list (!x)";
  if (c >= 0x80) return "names have only the letters A to Z, digits and _; put text in quotes";
  return {};
}

/// As in C: the higher, the tighter it binds.
int precedence_of(std::string_view op) {
  if (op == "||") return 1;
  if (op == "&&") return 2;
  if (op == "|") return 3;
  if (op == "^") return 4;
  if (op == "&") return 5;
  if (op == "==" || op == "!=") return 6;
  if (op == "<<" || op == ">>") return 8;
  if (op[0] == '<' || op[0] == '>') return 7;
  return op == "+" || op == "-" ? 9 : 10;
}

}  // namespace

Span TreeBuilder::span_of(std::string_view match) const {
  const auto begin = static_cast<std::size_t>(match.data() - line_.data());
  return {begin, begin + match.size()};
}

void TreeBuilder::start(Statement::Kind kind, std::string_view name) {
  statement.kind = kind;
  statement.name = name;
  statement.span = statement.name_span = span_of(name);
  statement.arguments.reserve(8);
}

void TreeBuilder::start_condition(std::string_view keyword) {
  start(Statement::Kind::kDirective, keyword);
  is_condition_ = true;
}

bool TreeBuilder::start_two_letter_command(std::string_view letters) {
  if (!vocabulary_.is_command(letters) && vocabulary_.is_command(letters.substr(0, 1)))
    return false;
  start(Statement::Kind::kCommand, letters);
  return true;
}

void TreeBuilder::start_character_codes(std::string_view match) {
  start(Statement::Kind::kCharacterCodes, inside(match));
}

void TreeBuilder::push_number(std::string_view match) {
  int base = 10;
  if (match[0] == '$') base = 16;
  if (match[0] == '%') base = 2;
  const std::string_view digits = match.substr(base == 10 ? 0 : 1);
  std::uint32_t value = 0;
  const auto [stop, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  if (error == std::errc::result_out_of_range || (base == 10 && value > INT32_MAX)) {
    throw SourceError(span_of(match), "this number does not fit in 32 bits");
  }
  if (error != std::errc() || stop != digits.end()) {
    throw SourceError(span_of(match), fmt::format("'{}' is not a number", match),
                      base == 2 ? "a binary number is written %10100011, and a remainder a % b"
                                : "write 163, $A3 or %10100011");
  }
  stack_.push_back(
      {Expression::Kind::kNumber, span_of(match), match, static_cast<std::int32_t>(value)});
}

void TreeBuilder::push_name(std::string_view match) {
  stack_.push_back({Expression::Kind::kName, span_of(match), match});
}

std::string_view TreeBuilder::inside(std::string_view match) const {
  char close = match[0];
  if (match[0] == '<') close = '>';
  if (match[0] == '{') close = '}';
  if (match.size() < 2 || match.back() != close) {
    const std::u32string rest = to_utf32(match);
    const bool pasted = rest.find_first_of(U"“”‘’") != std::u32string::npos;
    throw SourceError(span_of(match), fmt::format("the closing {} is missing", close),
                      pasted ? remedy_for(U'“') : "");
  }
  return match.substr(1, match.size() - 2);
}

void TreeBuilder::push_delimited(Expression::Kind kind, std::string_view match) {
  stack_.push_back({kind, span_of(match), inside(match)});
}

bool TreeBuilder::push_call(Expression::Kind kind, std::string_view head) {
  const bool marked = kind == Expression::Kind::kStringCall;
  const std::string_view padded = head.substr(marked ? 1 : 0, head.size() - (marked ? 2 : 1));
  const std::string_view name = trim(padded);
  // `!DEFINED(x)` is a negation, and `x (1)` is two values.
  if (marked && equals_ignoring_case(name, "defined")) return false;
  if (marked && wants_one_value() && vocabulary_.gives_number && vocabulary_.gives_number(name))
    return false;
  if (!marked && name.size() != padded.size() && !vocabulary_.is_function(name)) return false;
  stack_.push_back({kind, span_of(head), name});
  return true;
}

void TreeBuilder::combine(Expression::Kind kind, std::string_view text, std::string_view match,
                          std::size_t count) {
  const auto first = stack_.end() - static_cast<std::ptrdiff_t>(count);
  Expression node{
      kind, {std::min(first->span.begin, span_of(match).begin), span_of(match).end}, text};
  node.operands.assign(std::make_move_iterator(first), std::make_move_iterator(stack_.end()));
  stack_.erase(first, stack_.end());
  for (const Expression& operand : node.operands)
    node.height = std::max(node.height, operand.height + 1);
  if (node.height > limits::kOperatorChain + 1) {
    throw SourceError(span_of(match),
                      fmt::format("the expression has more than the limit of {} operators in a row",
                                  limits::kOperatorChain));
  }
  stack_.push_back(std::move(node));
}

bool TreeBuilder::starts_next_value(std::string_view op) const {
  if (wants_one_value()) return false;
  if (op == "<" || op == "<=") return true;
  if (op != "%") return false;
  const Span span = span_of(op);
  const std::string_view word = leading_name(line_.substr(span.end));
  if (word.empty() || word[0] > '9') return false;
  // With a blank before it, `%0102` is more likely a mistyped number than a remainder.
  const bool touches = stack_.back().span.end == span.begin;
  return !touches || word.find_first_not_of("01") == std::string_view::npos;
}

bool TreeBuilder::push_operator(std::string_view match) {
  if (starts_next_value(match)) return false;
  const int precedence = precedence_of(match);
  apply_operators(precedence);
  operators_.push_back({match, precedence, depth_});
  return true;
}

void TreeBuilder::apply_operators(int least_precedence) {
  while (!operators_.empty()) {
    const Operator op = operators_.back();
    if (op.depth != depth_ || op.precedence < least_precedence) return;
    operators_.pop_back();
    const std::size_t begin = span_of(op.text).begin;
    const std::string_view right_side = line_.substr(begin, stack_.back().span.end - begin);
    combine(Expression::Kind::kBinary, op.text, right_side, 2);
  }
}

void TreeBuilder::add_call_argument() {
  Expression argument = std::move(stack_.back());
  stack_.pop_back();
  stack_.back().height = std::max(stack_.back().height, argument.height + 1);
  stack_.back().operands.push_back(std::move(argument));
}

void TreeBuilder::add_argument() {
  if (statement.kind == Statement::Kind::kEmpty) {
    start(Statement::Kind::kStep, stack_.back().operands[0].text);
  }
  const Span span = stack_.back().span;
  const bool touches = !statement.arguments.empty() && statement.span.end == span.begin;
  if (touches && line_[span.begin] == '%' &&
      statement.arguments.back().kind != Expression::Kind::kText)
    statement.doubtful_binary = span;
  statement.span.end = span.end;
  statement.arguments.push_back(std::move(stack_.back()));
  stack_.pop_back();
}

void TreeBuilder::deeper(std::string_view at) {
  if (++depth_ <= limits::kExpressionDepth) return;
  throw SourceError(span_of(at), fmt::format("the expression nests deeper than the limit of {}",
                                             limits::kExpressionDepth));
}

void TreeBuilder::fail(std::string_view at, std::string_view wanted) const {
  const std::size_t begin = span_of(at).begin;
  if (begin == line_.size() || line_[begin] == ';') {
    throw SourceError({begin, begin},
                      fmt::format("expected {} before the end of the line", wanted));
  }
  std::size_t end = begin;
  const char32_t found = next_character(line_, end);
  const bool plain = found > ' ' && found < 0x7F;
  throw SourceError(
      {begin, end},
      fmt::format("expected {}, but found {}", wanted,
                  plain ? fmt::format("'{}'", line_[begin]) : describe_character(found)),
      remedy_for(found));
}

}  // namespace edipc
