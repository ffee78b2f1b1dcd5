#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "backends/object.h"
#include "frontend/syntax.h"

namespace edipc {

class Arguments;
struct BuildState;

struct Directive {
  std::string_view name;
  /// For help and errors: "nr[page], <file>".
  std::string_view arguments;
  std::string_view summary;
  void (*run)(Arguments&, ObjectKind);
  /// What it defines, for those that share their code.
  ObjectKind kind{};
};

const std::vector<Directive>& all_directives();

/// Takes any letter case, and the German spellings.
const Directive* find_directive(std::string_view keyword);

/// "Picture: nr[page], <file>".
std::string usage_of(const Directive& directive);

/// Carries out a directive, or the line that names the display. Throws SourceError.
void run_directive(BuildState& build, const Statement& statement);

// The tables that all_directives joins, each beside the code for it.
std::span<const Directive> source_directives();
std::span<const Directive> asset_directives();
std::span<const Directive> setting_directives();
void define_macro(Arguments& arguments, ObjectKind kind);
void define_win_font(Arguments& arguments, ObjectKind kind);
void define_string_table(Arguments& arguments, ObjectKind kind);

}  // namespace edipc
