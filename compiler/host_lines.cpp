#include "compiler/host_lines.h"

#include <utility>

#include "compiler/directives/arguments.h"
#include "compiler/directives/directives.h"
#include "compiler/reader.h"
#include "compiler/texts/host_texts.h"
#include "support/text.h"

namespace edipc {

namespace {

/// A UI script's `page` and `restart` start the display anew, with no command.
void follow_step(const Statement& step, Evaluator& values, HostTexts& texts) {
  const bool is_page = equals_ignoring_case(step.name, "page") && !step.arguments.empty();
  if (is_page || equals_ignoring_case(step.name, "restart")) texts = HostTexts();
  if (!is_page) return;
  // Any other expression could count a constant up a second time.
  const Expression& page = step.arguments[0];
  const bool is_plain =
      page.kind == Expression::Kind::kNumber || page.kind == Expression::Kind::kName;
  texts.note_page(is_plain ? values.evaluate(page) : Settings::kUnknown);
}

}  // namespace

struct HostLines::State {
  explicit State(const WarningPolicy& warnings)
      : options{.warnings = warnings,
                .stores_macros = [](const Device& /*device*/) { return false; }} {}

  CompileOptions options;
  AssetCache cache;
  Build build{options, cache};
  HostTexts texts;
};

HostLines::HostLines(const Device& device, const Scope* scope, const WarningPolicy& warnings)
    : state_(std::make_unique<State>(warnings)) {
  Build& build = state_->build;
  build.definitions.set_device(device);
  build.definitions.begin_unstored_macro();
  build.in_force.pictures.max_size = device.screen;
  build.values.set_scope(scope != nullptr ? *scope : Scope{.font_codes = FontCodes()});
  if (scope != nullptr) return;
  for (const char* name : {"default_constant.kmi", "default_font.kmi"})
    include_default(build, name, {});
}

HostLines::~HostLines() = default;

std::vector<Diagnostic> HostLines::run(const Path& name, ByteView content,
                                       const Handlers& handlers) {
  Build& build = state_->build;
  build.carry_out = [&](const Statement& statement) {
    const Diagnostic place = build.sources.at(statement.span).trail();
    const bool directive = statement.kind == Statement::Kind::kDirective;
    Arguments arguments(build, statement, "");
    if (directive && handlers.directive && handlers.directive(arguments, build.sources, place)) {
      arguments.finish();
      return follow_step(statement, build.values, state_->texts);
    }
    const Directive* known = directive ? find_directive(statement.name) : nullptr;
    if (known != nullptr &&
        (known->starts_macro() || known->name == "AutoNumber" || known->name == "Keys")) {
      throw SourceError(statement.name_span, "this has no meaning among lines that a host sends");
    }
    run_statement(build, statement);
    Definition& macro = build.definitions.current_macro({});
    Bytes bytes = std::exchange(macro.object.bytes, {});
    for (PlacedCommand& placed : std::exchange(macro.commands, {})) {
      const TextCodes* codes = build.values.scope().text_codes.get();
      if (codes == nullptr || placed.command.spec == nullptr) continue;
      state_->texts.translate(*build.definitions.device(), *codes, placed, build.report);
      if (placed.typed.empty()) continue;
      build.values.require_codes(placed.typed, placed.place.span);
      bytes.clear();
      encode_command(*build.definitions.device(), placed.command, bytes);
    }
    if (!bytes.empty()) handlers.command(bytes, place);
  };
  try {
    run_source(build, build.sources.add_encoded(name, content, {}));
  } catch (const Abort&) {
    // The diagnostics say why.
  }
  build.carry_out = nullptr;
  return build.report.take();
}

}  // namespace edipc
