// The grammar of one KMC line. Only parser.cpp includes this.
#pragma once

#include <tao/pegtl.hpp>

// Once a rule with an action has matched, the line either parses or fails: nothing backtracks
// over it, so the actions can build the tree on a plain stack.
namespace edipc::grammar {

using namespace tao::pegtl;

enum class Wanted {
  kValue,
  kName,
  kRoundBracket,
  kSquareBracket,
  kClosingMark,
  kEquals,
  kCommand,
  kLineEnd,
  kStatement
};

// These three are carried out by the parser's actions.
template <Wanted>
struct missing : success {};
struct deeper : success {};
struct shallower : success {};

template <typename Rule, Wanted What>
struct expect : sor<Rule, missing<What>> {};
template <typename Rule>
struct nested : seq<deeper, Rule, shallower> {};

struct wide_blank
    : sor<utf8::one<0xA0, 0x202F, 0x205F, 0x3000, 0xFEFF>, utf8::range<0x2000, 0x200B>> {};
struct blanks : star<sor<one<' ', '\t', '\f', '\v'>, seq<at<not_range<0, 0x7F>>, wide_blank>>> {};
struct line_end : seq<blanks, sor<eof, one<';'>>> {};
struct name : seq<alpha, star<identifier_other>> {};

// Literals

struct number : seq<sor<digit, one<'$', '%'>>, star<identifier_other>> {};
template <char Open, char Close>
struct delimited : seq<one<Open>, star<not_one<Close>>, opt<one<Close>>> {};
struct quoted : sor<delimited<'"', '"'>, delimited<'\'', '\''>> {};
struct text : quoted {};
struct hex : delimited<'{', '}'> {};
struct file : delimited<'<', '>'> {};

// Expressions. Comparisons exist only in conditions, because elsewhere `<` opens a file name.

template <bool Condition>
struct expression;
template <bool Condition>
struct unary;
template <bool Condition>
struct value : seq<blanks, expect<expression<Condition>, Wanted::kValue>> {};

struct constant : name {};
struct step : sor<two<'+'>, two<'-'>> {};
struct step_before : seq<step, blanks, constant> {};
struct step_after : seq<step, not_at<sor<alnum, one<'$', '%', '('>>>> {};
struct string_name : seq<one<'!'>, name, one<'!'>> {};

/// Its action refuses a name that is no function, if blanks part it from the bracket.
struct call_head : seq<name, blanks, one<'('>> {};
struct string_call_head : seq<one<'!'>, name, blanks, one<'('>> {};
template <bool Condition>
struct call_argument : value<Condition> {};
struct call_end : seq<blanks, expect<one<')'>, Wanted::kRoundBracket>> {};
template <bool Condition>
struct call_rest
    : seq<nested<sor<at<blanks, one<')'>>, list<call_argument<Condition>, seq<blanks, one<','>>>>>,
          call_end> {};
struct string_call_end : expect<one<'!'>, Wanted::kClosingMark> {};
template <bool Condition>
struct group
    : seq<one<'('>, nested<value<Condition>>, blanks, expect<one<')'>, Wanted::kRoundBracket>> {};

template <bool Condition>
struct primary : sor<number, text, hex, group<Condition>, string_name,
                     seq<string_call_head, call_rest<Condition>, string_call_end>,
                     seq<call_head, call_rest<Condition>>, seq<constant, opt<step_after>>> {};

template <bool Condition>
struct prefixed : seq<std::conditional_t<Condition, one<'-', '+', '!'>, one<'-', '+'>>, blanks,
                      nested<expect<unary<Condition>, Wanted::kValue>>> {};
template <bool Condition>
struct unary : sor<primary<Condition>, step_before, prefixed<Condition>> {};

template <typename Operator>
struct binary_operator : Operator {};
template <typename Operator, typename Operand>
struct right_side
    : seq<blanks, binary_operator<Operator>, blanks, expect<Operand, Wanted::kValue>> {};
template <typename Operator, typename Operand>
struct chain : seq<Operand, star<right_side<Operator, Operand>>> {};
template <char Character>
struct single : seq<one<Character>, not_at<one<Character>>> {};

template <bool Condition>
struct product : chain<one<'*', '/'>, unary<Condition>> {};
template <bool Condition>
struct sum : chain<one<'+', '-'>, product<Condition>> {};
template <bool Condition>
struct shift : chain<sor<two<'<'>, two<'>'>>, sum<Condition>> {};
struct order : chain<seq<one<'<', '>'>, opt<one<'='>>>, shift<true>> {};
struct equality : chain<seq<one<'=', '!'>, one<'='>>, order> {};
template <typename Operand>
struct bitwise : chain<single<'|'>, chain<one<'^'>, chain<single<'&'>, Operand>>> {};

template <>
struct expression<false> : bitwise<shift<false>> {};
template <>
struct expression<true> : chain<two<'|'>, chain<two<'&'>, bitwise<equality>>> {};

// Statements

struct page
    : seq<blanks, one<'['>, value<false>, blanks, expect<one<']'>, Wanted::kSquareBracket>> {};
template <typename Value>
struct argument : Value {};
struct stray_bracket : seq<one<')'>, at<line_end>> {};
template <typename Separator, typename Value>
struct arguments : seq<star<blanks, sor<Separator, argument<Value>>>, blanks, opt<stray_bracket>> {
};
struct values : arguments<one<','>, sor<file, expression<false>>> {};

/// Its action refuses two characters of which only the first is a command.
struct two_letters : seq<alpha, sor<alpha, one<'@', '+'>>> {};
struct one_letter : sor<alpha, one<'@'>> {};
struct command
    : seq<one<'#'>, blanks, expect<sor<two_letters, one_letter>, Wanted::kCommand>, values> {};

struct assign_operator
    : seq<opt<sor<two<'<'>, two<'>'>, one<'+', '-', '*', '/', '&', '|', '^'>>>, single<'='>> {};
struct assigned_name : name {};
struct assignment
    : seq<at<name, blanks, assign_operator>, assigned_name, blanks, assign_operator, values> {};
struct stepped : sor<step_before, seq<constant, blanks, step_after>> {};
struct step_statement
    : seq<at<sor<seq<step, blanks, name>, seq<name, blanks, step>>, line_end>, argument<stepped>> {
};

struct equals : seq<blanks, expect<one<'='>, Wanted::kEquals>> {};
struct assigned_string : name {};
struct string_assignment : seq<one<'!'>, expect<assigned_string, Wanted::kName>,
                               expect<one<'!'>, Wanted::kClosingMark>, equals, values> {};
struct characters : quoted {};
struct character_codes : seq<characters, equals, values> {};

struct condition_keyword
    : seq<sor<istring<'i', 'f'>, istring<'a', 's', 's', 'e', 'r', 't'>>, not_at<identifier_other>> {
};
struct condition : seq<condition_keyword, arguments<one<',', ':'>, expression<true>>> {};

/// A model's name has a digit, and may go on after a hyphen: eDIPTFT43-A.
struct model : seq<plus<alpha>, digit, star<alnum>, one<'-'>, plus<alnum>> {};
struct keyword : sor<model, name> {};
struct directive
    : seq<keyword, arguments<one<',', ':'>, sor<file, seq<expression<false>, opt<page>>>>> {};

struct statement : sor<command, assignment, step_statement, string_assignment, character_codes,
                       condition, directive> {};
struct line : sor<line_end, seq<blanks, expect<statement, Wanted::kStatement>, blanks,
                                expect<line_end, Wanted::kLineEnd>>> {};

}  // namespace edipc::grammar
