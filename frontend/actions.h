// What the TreeBuilder does when a rule of the grammar has matched. Only parser.cpp includes this.
#pragma once

#include <array>

#include "frontend/grammar.h"
#include "frontend/tree_builder.h"

namespace edipc::actions {

namespace g = grammar;
using Kind = Expression::Kind;
using Match = std::string_view;

inline constexpr std::array kWantedNames = {"a value",
                                            "a name",
                                            "')'",
                                            "']'",
                                            "a closing '!'",
                                            "'='",
                                            "the ':' that belongs to the '?'",
                                            "a command's letters",
                                            "a value or the end of the line",
                                            "a command, a directive or a constant"};

/// Makes a PEGTL action of a function that takes the builder and the matched text.
template <auto Function>
struct Do {
  template <typename Input>
  static auto apply(const Input& input, TreeBuilder& builder) {
    return Function(builder, input.string_view());
  }
};

template <Statement::Kind kKind>
void start(TreeBuilder& b, Match match) {
  b.start(kKind, match);
}
template <Kind kKind>
void push_delimited(TreeBuilder& b, Match match) {
  b.push_delimited(kKind, match);
}
template <Kind kKind>
bool push_call(TreeBuilder& b, Match match) {
  return b.push_call(kKind, match);
}
/// The match starts with an operator of `kOperatorLength` characters.
template <Kind kKind, std::size_t kOperatorLength, std::size_t kOperands = 1>
void combine(TreeBuilder& b, Match match) {
  b.combine(kKind, match.substr(0, kOperatorLength), match, kOperands);
}
template <auto kMethod>
auto call(TreeBuilder& b, Match match) {
  if constexpr (std::is_invocable_v<decltype(kMethod), TreeBuilder&>) {
    return (b.*kMethod)();
  } else {
    return (b.*kMethod)(match);
  }
}
template <g::Wanted kWanted>
void fail(TreeBuilder& b, Match at) {
  b.fail(at, kWantedNames[static_cast<int>(kWanted)]);
}
inline void set_operation(TreeBuilder& b, Match match) { b.statement.operation = match; }
inline void set_stray_bracket(TreeBuilder& b, Match match) {
  b.statement.stray_bracket = b.span_of(match);
}

template <typename Rule>
struct Action : g::nothing<Rule> {};
template <g::Wanted W>
struct Action<g::missing<W>> : Do<fail<W>> {};
template <>
struct Action<g::deeper> : Do<call<&TreeBuilder::deeper>> {};
template <>
struct Action<g::shallower> : Do<call<&TreeBuilder::shallower>> {};
template <>
struct Action<g::enclose> : Do<call<&TreeBuilder::enclose>> {};
template <>
struct Action<g::disclose> : Do<call<&TreeBuilder::disclose>> {};

template <>
struct Action<g::number> : Do<call<&TreeBuilder::push_number>> {};
template <>
struct Action<g::constant> : Do<call<&TreeBuilder::push_name>> {};
template <>
struct Action<g::text> : Do<push_delimited<Kind::kText>> {};
template <>
struct Action<g::hex> : Do<push_delimited<Kind::kHex>> {};
template <>
struct Action<g::file> : Do<push_delimited<Kind::kFile>> {};
template <>
struct Action<g::string_name> : Do<push_delimited<Kind::kStringName>> {};
template <>
struct Action<g::call_head> : Do<push_call<Kind::kCall>> {};
template <>
struct Action<g::string_call_head> : Do<push_call<Kind::kStringCall>> {};
template <>
struct Action<g::call_argument> : Do<call<&TreeBuilder::add_call_argument>> {};
template <>
struct Action<g::call_end> : Do<call<&TreeBuilder::extend_top>> {};
template <>
struct Action<g::string_call_end> : Do<call<&TreeBuilder::extend_top>> {};

template <>
struct Action<g::step_before> : Do<combine<Kind::kStepBefore, 2>> {};
template <>
struct Action<g::step_after> : Do<combine<Kind::kStepAfter, 2>> {};
template <>
struct Action<g::negation> : Do<call<&TreeBuilder::wants_one_value>> {};
template <>
struct Action<g::prefixed> : Do<combine<Kind::kUnary, 1>> {};
template <>
struct Action<g::group> : Do<combine<Kind::kGroup, 0>> {};
template <>
struct Action<g::page> : Do<combine<Kind::kPaged, 0, 2>> {};
template <>
struct Action<g::choice> : Do<combine<Kind::kChoice, 0, 3>> {};
template <>
struct Action<g::binary_operator> : Do<call<&TreeBuilder::push_operator>> {};
template <>
struct Action<g::operations> : Do<call<&TreeBuilder::end_operations>> {};

template <typename V>
struct Action<g::argument<V>> : Do<call<&TreeBuilder::add_argument>> {};
template <>
struct Action<g::stray_bracket> : Do<set_stray_bracket> {};
template <>
struct Action<g::assign_operator> : Do<set_operation> {};
template <>
struct Action<g::two_letters> : Do<call<&TreeBuilder::start_two_letter_command>> {};
template <>
struct Action<g::characters> : Do<call<&TreeBuilder::start_character_codes>> {};
template <>
struct Action<g::one_letter> : Do<start<Statement::Kind::kCommand>> {};
template <>
struct Action<g::assigned_name> : Do<start<Statement::Kind::kAssignment>> {};
template <>
struct Action<g::assigned_string> : Do<start<Statement::Kind::kStringAssignment>> {};
template <>
struct Action<g::condition_keyword> : Do<call<&TreeBuilder::start_condition>> {};
template <>
struct Action<g::keyword> : Do<start<Statement::Kind::kDirective>> {};

}  // namespace edipc::actions
