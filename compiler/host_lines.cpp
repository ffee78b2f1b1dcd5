#include "compiler/host_lines.h"

#include "compiler/arguments.h"
#include "compiler/default_includes.h"
#include "compiler/directives.h"
#include "compiler/reader.h"
#include "support/encoding.h"

namespace edipc {

struct HostLines::State {
  CompileOptions options{.stores_macros = [](const Device& /*device*/) { return false; }};
  AssetCache cache;
  BuildState build{options, cache};
};

HostLines::HostLines(const Device& device, const Scope* scope) : state_(std::make_unique<State>()) {
  BuildState& build = state_->build;
  build.program.device = &device;
  build.pictures.max_size = device.screen;
  build.macro = &build.discarded;
  if (scope != nullptr) {
    build.scope = *scope;
    return;
  }
  build.scope.font_codes.emplace();
  build.stand_ins_reported = true;
  for (const char* name : {"default_constant.kmi", "default_font.kmi"})
    include_default(build, name, {});
}

HostLines::~HostLines() = default;

std::vector<Diagnostic> HostLines::run(const Path& name, ByteView content,
                                       const Handlers& handlers) {
  BuildState& build = state_->build;
  const auto run_line = [&](const Statement& statement) {
    const Diagnostic place{.location = build.at(statement.span).location(),
                           .source_line = std::string(build.at({}).line_text())};
    const bool directive = statement.kind == Statement::Kind::kDirective;
    Arguments arguments(build, statement, "");
    if (directive && handlers.directive && handlers.directive(arguments, place))
      return arguments.finish();
    const Directive* known = directive ? find_directive(statement.name) : nullptr;
    if (known != nullptr && (known->run == define_macro || known->name == "If")) {
      throw SourceError(statement.name_span, "this has no meaning among lines that a host sends");
    }
    run_statement(build, statement);
    const Bytes bytes = std::exchange(build.discarded.object.bytes, {});
    if (!bytes.empty()) handlers.command(bytes, place);
  };
  try {
    build.file = &add_source(
        build, name, naming_file(name.string(), [&] { return decode_text(content).text; }), {});
    const Vocabulary vocabulary = vocabulary_of(build);
    for (build.line = 1; build.line <= std::ssize(build.file->lines); ++build.line) {
      reporting_errors(build, [&] { run_line(parse_line(build.at({}).line_text(), vocabulary)); });
    }
  } catch (const Abort&) {
    // The diagnostics say why.
  }
  return build.report.take();
}

}  // namespace edipc
