#pragma once

#include "compiler/build_state.h"

namespace edipc {

/// Reads a directive's arguments in order. Everything throws SourceError.
class Arguments {
 public:
  /// `usage` is the remedy for an argument that is missing or left over.
  Arguments(BuildState& build_state, const Statement& s, std::string usage)
      : build(build_state), statement(s), usage_(std::move(usage)), rest_(s.arguments) {}

  [[nodiscard]] std::size_t remaining() const { return rest_.size(); }
  [[nodiscard]] bool next_is(Expression::Kind kind) const {
    return !rest_.empty() && rest_[0].kind == kind;
  }
  [[nodiscard]] Place place() const { return build.at(statement.span); }
  [[nodiscard]] const Device& device() const { return build.device(statement.name_span); }

  const Expression& next(std::string_view what);
  std::span<const Expression> rest() { return std::exchange(rest_, {}); }
  int number(std::string_view what, Range range = {INT32_MIN, INT32_MAX});
  /// A quoted text or a string constant, untouched by any code table.
  std::string text(std::string_view what);
  const Expression& file();
  /// `nr[page]`, checked against the device. `label` gets the constant that numbers it.
  ObjectId object_id(ObjectKind kind, std::string& label);
  /// Refuses what is left.
  void finish();

  BuildState& build;
  const Statement& statement;

 private:
  [[nodiscard]] int in_range(const Expression& expression, std::string_view what,
                             Range range) const;

  std::string usage_;
  std::span<const Expression> rest_;
};

/// Refuses a kind that the device lacks, and names those that have it.
const KindSupport& require_kind(const Device& device, ObjectKind kind, Span span);

/// The files that a `<name>` stands for, which become inputs of the build; empty if there are none.
std::vector<Path> look_for_files(BuildState& build, const Expression& name);
/// The same, but at least one and at most `most`.
std::vector<Path> find_files(BuildState& build, const Expression& name, std::size_t most);

}  // namespace edipc
