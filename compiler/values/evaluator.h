// Gives expressions, constants and characters their values.
#pragma once

#include "compiler/definitions/definitions.h"
#include "compiler/sources/sources.h"
#include "compiler/values/functions.h"
#include "compiler/values/local_names.h"
#include "compiler/values/numbering.h"

namespace edipc {

/// Owns the constants and code tables. Everything here throws SourceError.
class Evaluator {
 public:
  /// Functions such as PICTURE_W convert the assets that they measure.
  Evaluator(const Sources& sources, Definitions& definitions, Numbering& numbering,
            Reporter& report, Index& index)
      : sources_(sources),
        numbering_(numbering),
        report_(report),
        index_(index),
        functions_{*this, definitions, sources} {}

  std::int32_t evaluate(const Expression& e);
  /// What is left of the expression without its brackets, and with each `?:` decided.
  const Expression& chosen(const Expression& e);
  /// Appends a text's codes, or else one number.
  /// With `typed`, which grows alike, a character may wait for a TextFont to give it a code.
  void flatten(const Expression& e, Values& out, TypedText* typed = nullptr);
  /// Refuses a value that does not fit a byte, and escapes the codes that edipc chose.
  TypedText flatten_to_text(std::span<const Expression> expressions, Markup markup);
  /// Refuses a character that is still waiting for its code.
  void require_codes(TypedView text, Span span) const;
  Values flatten(std::span<const Expression> expressions);
  /// Refuses a value that does not fit a byte.
  Bytes flatten_to_bytes(std::span<const Expression> expressions);
  /// Counts values that were made elsewhere towards the limit of a build.
  void count_values(std::size_t count) { values_made_ += count; }

  /// Carries out an assignment of either kind.
  void assign(const Statement& s);
  void define_constant(std::string_view name, std::optional<Values> values, const Place& place);
  /// Whether the line at hand sees a constant of this name. A text's has its marks.
  [[nodiscard]] bool is_defined(std::string_view name);
  /// If the expression is just a constant's name, the host will want that constant.
  void mark_as_label(const Expression& e);
  /// A string table has given this constant its value, so another is likely a mistake.
  void mark_as_row(std::string_view name);
  /// For editors: a constant's name stands at `place` in a file that is no source.
  void note_name(std::string_view name, const Place& place, Mention::Role role);
  /// The same where no editor could change it.
  void note_fixed_name(std::string_view name);
  /// The constants so far came from -D, and the source should use them before it replaces them.
  void mark_as_defines();

  /// Gives a name a free number of that kind, or the first of `count` in a row. Where the name is
  /// a parameter that stands for a new name, that one gets it.
  int define_numbered(std::string_view name, ObjectKind kind, const Place& place, int count = 1);
  /// The same for a new name in a header with a page. It outlives the loops around it, since a
  /// loop over pages fills one object.
  void define_numbered_for_pages(std::string_view name, ObjectKind kind, const Place& place);
  /// Whether a header with this expression would get its number from edipc.
  [[nodiscard]] bool wants_number(const Expression& e);
  /// Says that `e` gave the `number` of an object of that kind, or a touch code. If edipc chose it
  /// for another kind that is a warning, and if the source chose it edipc will not.
  void note_number(const Expression& e, ObjectKind kind, int number, const Place& place);
  /// Warns of numbers that edipc chose and that this shown text would misread.
  void note_shown_text(TypedView text, const Place& place);
  /// Says that a command runs all objects from one number to another, which the `ends` gave.
  void note_series(std::span<const Expression, 2> ends, ObjectKind kind, Range numbers);
  /// The number that edipc chose which `e`, whose value is `number`, was counted from; or null.
  std::shared_ptr<const NumberedName> origin_of(const Expression& e, int number);
  /// The name outside all templates that the expression stands for; empty if there is none.
  [[nodiscard]] std::string label_of(const Expression& e);
  [[nodiscard]] const Numbering& numbering() const { return numbering_; }

  /// What a template's number parameter gets for this argument, and a text parameter for these.
  Local number_argument(const Expression& e);
  Local text_argument(std::span<const Expression> expressions);
  /// After a template's use: a new name that it has not numbered must be numbered further down.
  void require_argument(const NewName& name);
  /// For a name that is no constant's, such as a Field's: a parameter stands for its argument's.
  std::string name_given_for(std::string_view written);
  /// Gives the innermost template or loop a name of its own.
  void define_local(std::string_view name, Local local, const Place& place);
  LocalNames& locals() { return locals_; }

  void choose_code_table(int number) { scope_.code_table = number; }
  /// Carries out `'äö' = $84,$94`.
  void assign_character_codes(const Statement& s);
  /// Gives each character its code-table entry, else its Windows-1252 byte, else its code in the
  /// project's WinFonts.
  void append_character_codes(std::string_view text, const Place& place, Values& out,
                              TypedText* typed);
  /// Whether a character has had to wait for the scope's `font_codes`.
  [[nodiscard]] bool needs_font_codes() const { return needs_font_codes_; }

  [[nodiscard]] const Scope& scope() const { return scope_; }
  void set_scope(Scope scope) { scope_ = std::move(scope); }
  void set_text_codes(std::shared_ptr<const TextCodes> codes) {
    scope_.text_codes = std::move(codes);
  }
  Scope take_scope() { return std::move(scope_); }

 private:
  /// What a name means at the line at hand.
  struct Meaning {
    /// Null if it has no definition so far.
    Constant* constant = nullptr;
    /// The constant outside all templates that it is, or that was passed for it.
    Constant* global = nullptr;
    /// For a name with no definition: the name as its user wrote it, and where.
    NewName unknown{};
  };

  Meaning meaning_of(std::string_view name) { return meaning_of({name, locals_.depth()}); }
  Meaning meaning_of(const NewName& name);
  /// Refuses a name that is unknown or has had an error.
  const Constant& constant_of(std::string_view name, Span span);
  /// For a name that is used above the line which numbers it; null if it is none such.
  const Constant* foresee(const NewName& name);
  [[noreturn]] void refuse_unknown(const NewName& name, Span span);
  /// For `+=` and `++`.
  Constant& variable(std::string_view name, Span span);
  /// The constant that `=` sets, which may be new.
  Constant& assigned_constant(std::string_view name, const Place& place);
  void store(Constant& constant, std::string_view name, std::optional<Values> values,
             const Place& place);
  void refuse_hiding(const Statement& s, std::string_view name);
  int number_new_name(const NewName& target, ObjectKind kind, const Place& place, int count);
  /// Warns of a value in a text that was counted on from a string which edipc numbered.
  void note_counted_string(const Expression& e, int number);
  void warn_if_row(Constant& constant, Span span);
  void modify(const Statement& s);
  std::int32_t evaluate_binary(const Expression& e);
  std::int32_t step(const Expression& e);
  std::int32_t only_character(const Expression& e);
  Values assigned_values(const Statement& s, TypedText& typed);
  TypedCode code_of(char32_t c, const Place& place);

  const Sources& sources_;
  Numbering& numbering_;
  Reporter& report_;
  Index& index_;
  FunctionContext functions_;
  Scope scope_;
  LocalNames locals_;
  /// What `name_given_for` has returned, in lower case. Such an argument needs no value.
  std::set<std::string> given_names_;
  Constant foreseen_;
  bool needs_font_codes_ = false;
  std::size_t values_made_ = 0;
};

/// The value as it is stored in `width` bytes; a negative one in two's complement.
int fit(std::int32_t value, std::size_t width, Span span, std::string_view what = "the value");
/// Applies a binary operator other than `&&` and `||`.
std::int32_t operate(std::string_view op, std::int32_t left, std::int32_t right, Span span);
/// A text's name as it is written: "!Name!".
std::string marked(std::string_view name);
/// Refuses a result that 32 bits cannot hold.
std::int32_t checked(std::int64_t value, Span span);

/// "WIDTH = 120 ($78)".
std::string describe(const Constant& constant);

}  // namespace edipc
