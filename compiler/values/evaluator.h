// Gives expressions, constants and characters their values.
#pragma once

#include "compiler/definitions/definitions.h"
#include "compiler/sources/sources.h"
#include "compiler/values/functions.h"

namespace edipc {

/// Owns the constants and code tables. Everything here throws SourceError.
class Evaluator {
 public:
  /// Functions such as PICTURE_W convert the assets that they measure.
  Evaluator(const Sources& sources, Definitions& definitions, Reporter& report, Index& index)
      : sources_(sources),
        report_(report),
        index_(index),
        functions_{*this, definitions, sources} {}

  std::int32_t evaluate(const Expression& e);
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
  /// If the expression is just a constant's name, the host will want that constant.
  void mark_as_label(const Expression& e);
  /// The constants so far came from -D, and the source should use them before it replaces them.
  void mark_as_defines();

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
  Values& values_of(std::string_view name, Span span);
  std::int32_t evaluate_binary(const Expression& e);
  std::int32_t step(const Expression& e);
  std::int32_t only_character(const Expression& e);
  Values assigned_values(const Statement& s, TypedText& typed);
  TypedCode code_of(char32_t c, const Place& place);

  const Sources& sources_;
  Reporter& report_;
  Index& index_;
  FunctionContext functions_;
  Scope scope_;
  bool needs_font_codes_ = false;
  std::size_t values_made_ = 0;
};

/// The value as it is stored in `width` bytes; a negative one in two's complement.
int fit(std::int32_t value, std::size_t width, Span span, std::string_view what = "the value");
/// Refuses a result that 32 bits cannot hold.
std::int32_t checked(std::int64_t value, Span span);

/// "WIDTH = 120 ($78)".
std::string describe(const Constant& constant);

}  // namespace edipc
