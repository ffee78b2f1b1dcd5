#include "compiler/checks/keyless_macros.h"

#include <fmt/core.h>

#include "support/text.h"

namespace edipc {
namespace {

void add_called_touch_macros(const Definition& macro, std::set<int>& codes) {
  for (const PlacedCommand& placed : macro.commands) {
    const CommandSpec* spec = placed.command.spec;
    const bool is_call = spec != nullptr && spec->op == Op::kCall;
    if (is_call && spec->parameters[0].refers_to == ObjectKind::kTouchMacro)
      codes.insert(placed.command[0]);
  }
}

bool is_numbered_by_its_header(const Definition& macro, const Scope& scope) {
  const auto constant = scope.constants.find(to_lower(macro.object.label));
  if (constant == scope.constants.end() || !constant->second.numbered) return false;
  const SourceLocation header = macro.place.location();
  const SourceLocation& defined = constant->second.defined_at;
  return defined.line == header.line && defined.file == header.file;
}

}  // namespace

void check_keyless_macros(const Definitions& definitions, const Scope& scope,
                          std::set<int> key_codes, Reporter& report) {
  for (const Definition& macro : definitions.in_source_order())
    add_called_touch_macros(macro, key_codes);
  for (const auto& [id, macro] : definitions.by_id()) {
    if (id.kind != ObjectKind::kTouchMacro || key_codes.contains(id.number)) continue;
    if (!is_numbered_by_its_header(*macro, scope)) continue;
    const std::string& name = macro->object.label;
    report.warn(
        Warning::kKeylessMacro, macro->place,
        fmt::format("no key has the code '{}', so no touch runs this macro", name),
        fmt::format("check its spelling; if the host makes that key, put 'Keys: {}' above", name));
  }
}

}  // namespace edipc
