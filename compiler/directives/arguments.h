// Reads a directive's arguments.
#pragma once

#include "compiler/values/evaluator.h"

namespace edipc {

struct Build;

/// Reads a directive's arguments in order. Everything throws SourceError.
class Arguments {
 public:
  /// `usage` is the remedy for an argument that is missing or left over.
  Arguments(Build& build, const Statement& s, std::string usage);

  [[nodiscard]] std::size_t remaining() const { return rest_.size(); }
  [[nodiscard]] bool next_is(Expression::Kind kind) const {
    return !rest_.empty() && rest_[0].kind == kind;
  }
  [[nodiscard]] Place at(Span span) const { return sources_.at(span); }
  [[nodiscard]] Place place() const { return at(statement.span); }
  [[nodiscard]] const Device& device() const {
    return definitions_.require_device(at(statement.name_span));
  }
  [[nodiscard]] Reporter& report() const { return report_; }

  const Expression& next(std::string_view what);
  std::span<const Expression> rest() { return std::exchange(rest_, {}); }
  int number(std::string_view what, Range range = {INT32_MIN, INT32_MAX});
  int value_of(const Expression& expression) { return values_.evaluate(expression); }
  /// A name as written, or for a template's parameter the name that was given for it.
  std::string name_given_for(const Expression& name) { return values_.name_given_for(name.text); }
  /// All that is left, as numbers and character codes.
  Values values() { return values_.flatten(rest()); }
  Bytes bytes() { return values_.flatten_to_bytes(rest()); }
  /// A quoted text or a string constant, untouched by any code table.
  std::string text(std::string_view what);
  /// All that is left, as the characters that were typed, whether or not they have codes.
  std::u32string characters();
  const Expression& file();
  /// `nr[page]`, checked against the device. `label` gets the constant that numbers it.
  /// With AutoNumber, a new name gets a free number.
  ObjectId object_id(ObjectKind kind, std::string& label);
  /// The same for an object that another line defines.
  ObjectId object_reference(ObjectKind kind);
  /// Refuses what is left.
  void finish();

  const Statement& statement;

 private:
  /// Of `nr[page]`.
  const Expression& number_in(const Expression& whole);
  ObjectId read_id(ObjectKind kind, const Expression& number, const Expression& whole);
  [[nodiscard]] int in_range(const Expression& expression, std::string_view what,
                             Range range) const;

  const Sources& sources_;
  const Definitions& definitions_;
  Evaluator& values_;
  Reporter& report_;
  std::string usage_;
  std::span<const Expression> rest_;
};

/// Refuses a kind that the device lacks, and names those that have it.
const KindSupport& require_kind(const Device& device, ObjectKind kind, Span span);

}  // namespace edipc
