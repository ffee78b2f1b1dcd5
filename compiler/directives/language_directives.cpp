// Directives for automatic numbers, templates and loops.
#include <fmt/core.h>

#include "compiler/directives/definers.h"
#include "support/text.h"

namespace edipc {
namespace {

void set_auto_number(Arguments& a, Numbering& numbering) {
  numbering.turn(a.number("the value", {0, 1}) == 1);
}

void define_keys(Arguments& a, Evaluator& values) {
  constexpr Range kRowLengths{1, 255};
  require_kind(a.device(), ObjectKind::kTouchMacro, a.statement.name_span);
  do {
    const Expression& entry = a.next("the key's name");
    const bool is_row = entry.kind == Expression::Kind::kPaged;
    const Expression& name = is_row ? entry.operands[0] : entry;
    if (name.kind != Expression::Kind::kName)
      throw SourceError(name.span, "a name is needed here", "write Keys: Start, Stop, Digit[10]");
    const int count = is_row ? a.value_of(entry.operands[1]) : 1;
    if (!kRowLengths.contains(count)) {
      throw SourceError(entry.operands[1].span,
                        fmt::format("the count is {}, but must be 1 to 255", count));
    }
    values.define_numbered(name.text, ObjectKind::kTouchMacro, a.at(name.span), count);
  } while (a.remaining() > 0);
}

// The reader skips an end that has its block, so this is one without.
void refuse_block_end(Arguments& a) {
  const bool of_loop = equals_ignoring_case(a.statement.name, "EndFor");
  throw SourceError(a.statement.name_span,
                    fmt::format("this End{0} has no {0}", of_loop ? "For" : "Template"));
}

// clang-format off
constexpr auto kLanguageDirectives = std::to_array<Directive>({
  {"AutoNumber", "0..1", "Give a new name in the following headers a free number; it may be used above its header", with_parts<set_auto_number>},
  {"Keys", "name or name[count]…", "Give each name a free touch code, or the first of so many in a row", with_parts<define_keys>},
  {"Template", "name, [parameter or !text!]…", "Make the lines up to EndTemplate a directive of this name", with_parts<define_template>},
  {"EndTemplate", "", "End a Template", with_parts<refuse_block_end>},
  {"For", "counter, first, last, [step]", "Read the lines up to EndFor for each value; both ends count", with_parts<run_loop>},
  {"EndFor", "", "End a For", with_parts<refuse_block_end>},
});
// clang-format on

}  // namespace

std::span<const Directive> language_directives() { return kLanguageDirectives; }

}  // namespace edipc
