#include "compiler/host_lines.h"

#include <utility>

#include "compiler/directives/arguments.h"
#include "compiler/directives/directives.h"
#include "compiler/reader.h"
#include "compiler/texts/host_texts.h"

namespace edipc {

struct HostLines::State {
  CompileOptions options{.stores_macros = [](const Device& /*device*/) { return false; }};
  AssetCache cache;
  Build build{options, cache};
  HostTexts texts;
};

HostLines::HostLines(const Device& device, const Scope* scope) : state_(std::make_unique<State>()) {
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
  const auto run_line = [&](const Statement& statement) {
    const Diagnostic place{.location = build.sources.at(statement.span).location(),
                           .source_line = std::string(build.sources.at({}).line_text())};
    const bool directive = statement.kind == Statement::Kind::kDirective;
    Arguments arguments(build, statement, "");
    if (directive && handlers.directive && handlers.directive(arguments, build.sources, place))
      return arguments.finish();
    const Directive* known = directive ? find_directive(statement.name) : nullptr;
    if (known != nullptr && (known->starts_macro() || known->name == "If")) {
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
    SourceFile& file = build.sources.add_encoded(name, content, {});
    const Vocabulary vocabulary = vocabulary_of(build.definitions);
    build.sources.for_each_line(file, [&](std::string_view line) {
      reporting_errors(build.sources, build.report,
                       [&] { run_line(parse_line(line, vocabulary)); });
    });
  } catch (const Abort&) {
    // The diagnostics say why.
  }
  return build.report.take();
}

}  // namespace edipc
