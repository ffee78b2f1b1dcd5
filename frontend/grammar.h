// The grammar of one KMC line. Only parser.cpp compiles this.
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
  kColon,
  kCommand,
  kLineEnd,
  kStatement
};

// These are carried out by the parser's actions.
template <Wanted>
struct missing : success {};
struct deeper : success {};
struct shallower : success {};
struct enclose : success {};
struct disclose : success {};

template <typename Rule, Wanted What>
struct expect : sor<Rule, missing<What>> {};
template <typename Rule>
struct nested : seq<deeper, Rule, shallower> {};
/// Between brackets, where only one value can stand.
template <typename Rule>
struct enclosed : seq<enclose, nested<Rule>, disclose> {};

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

// Expressions. The builder knows the operators' precedence, and refuses one that means something
// else in a list of values: there `<` opens a file name, `%` a binary number and `!` a text's name.

struct expression;
struct unary;
struct value : seq<blanks, expect<expression, Wanted::kValue>> {};

struct constant : name {};
struct step : sor<two<'+'>, two<'-'>> {};
struct step_before : seq<step, blanks, constant> {};
struct step_after : seq<step, not_at<sor<alnum, one<'$', '%', '('>>>> {};
struct string_name : seq<one<'!'>, name, one<'!'>> {};

/// Its action refuses a name that is no function, if blanks part it from the bracket.
struct call_head : seq<name, blanks, one<'('>> {};
struct string_call_head : seq<one<'!'>, name, blanks, one<'('>> {};
struct call_argument : value {};
struct call_end : seq<blanks, expect<one<')'>, Wanted::kRoundBracket>> {};
struct call_rest
    : seq<enclosed<sor<at<blanks, one<')'>>, list<call_argument, seq<blanks, one<','>>>>>,
          call_end> {};
struct string_call_end : expect<one<'!'>, Wanted::kClosingMark> {};
struct group : seq<one<'('>, enclosed<value>, blanks, expect<one<')'>, Wanted::kRoundBracket>> {};

struct primary
    : sor<number, text, hex, group, string_name, seq<string_call_head, call_rest, string_call_end>,
          seq<call_head, call_rest>, seq<constant, opt<step_after>>> {};

struct negation : one<'!'> {};
struct prefixed
    : seq<sor<one<'-', '+', '~'>, negation>, blanks, nested<expect<unary, Wanted::kValue>>> {};
struct unary : sor<primary, step_before, prefixed> {};

struct binary_operator : seq<at<one<'|', '&', '^', '=', '!', '<', '>', '+', '-', '*', '/', '%'>>,
                             sor<two<'|'>, two<'&'>, two<'<'>, two<'>'>,
                                 seq<one<'=', '!', '<', '>'>, one<'='>>, not_one<'=', '!'>>> {};
struct right_side : seq<blanks, binary_operator, blanks, expect<unary, Wanted::kValue>> {};
struct operations : seq<unary, star<right_side>> {};
struct choice : seq<blanks, one<'?'>, enclosed<value>, blanks, expect<one<':'>, Wanted::kColon>,
                    nested<value>> {};
struct expression : seq<operations, opt<choice>> {};

// Statements

struct page
    : seq<blanks, one<'['>, enclosed<value>, blanks, expect<one<']'>, Wanted::kSquareBracket>> {};
template <typename Value>
struct argument : Value {};
struct stray_bracket : seq<one<')'>, at<line_end>> {};
template <typename Separator, typename Value>
struct arguments : seq<star<blanks, sor<Separator, argument<Value>>>, blanks, opt<stray_bracket>> {
};
struct values : arguments<one<','>, sor<file, expression>> {};

/// Its action refuses two characters of which only the first is a command.
struct two_letters : seq<alpha, sor<alpha, one<'@', '+'>>> {};
struct one_letter : sor<alpha, one<'@'>> {};
struct command
    : seq<one<'#'>, blanks, expect<sor<two_letters, one_letter>, Wanted::kCommand>, values> {};

struct assign_operator
    : seq<opt<sor<two<'<'>, two<'>'>, one<'+', '-', '*', '/', '%', '&', '|', '^'>>>, one<'='>,
          not_at<one<'='>>> {};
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

struct condition_keyword : seq<sor<istring<'i', 'f'>, istring<'e', 'l', 's', 'e', 'i', 'f'>,
                                   istring<'a', 's', 's', 'e', 'r', 't'>>,
                               not_at<identifier_other>> {};
struct condition : seq<condition_keyword, arguments<one<',', ':'>, expression>> {};

/// A model's name has a digit, and may go on after a hyphen: eDIPTFT43-A.
struct model : seq<plus<alpha>, digit, star<alnum>, one<'-'>, plus<alnum>> {};
struct keyword : sor<model, name> {};
struct directive : seq<keyword, arguments<one<',', ':'>, sor<file, seq<expression, opt<page>>>>> {};

struct statement : sor<command, assignment, step_statement, string_assignment, character_codes,
                       condition, directive> {};
struct line : sor<line_end, seq<blanks, expect<statement, Wanted::kStatement>, blanks,
                                expect<line_end, Wanted::kLineEnd>>> {};

}  // namespace edipc::grammar
