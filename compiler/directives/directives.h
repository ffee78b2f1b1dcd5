// The table of directives, and running one.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "backends/object.h"
#include "frontend/syntax.h"

namespace edipc {

class Arguments;
struct Build;

struct Directive {
  std::string_view name;
  /// For help and errors: "nr[page], <file>".
  std::string_view arguments;
  std::string_view summary;
  void (*run)(Arguments&, Build&, ObjectKind);
  /// What it defines, for those that share their code.
  ObjectKind kind{};

  [[nodiscard]] bool starts_macro() const { return is_macro(kind); }
};

const std::vector<Directive>& all_directives();

/// Takes any letter case, and the German spellings.
const Directive* find_directive(std::string_view keyword);

/// "Picture: nr[page], <file>".
std::string usage_of(const Directive& directive);

/// Carries out a directive, or the line that names the display. Throws SourceError.
void run_directive(Build& build, const Statement& statement);

// The tables that all_directives joins, each beside the code for it.
std::span<const Directive> source_directives();
std::span<const Directive> language_directives();
std::span<const Directive> asset_directives();
std::span<const Directive> font_directives();
std::span<const Directive> setting_directives();

}  // namespace edipc
