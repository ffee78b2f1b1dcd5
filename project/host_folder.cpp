#include "project/host_folder.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/host_files.h"
#include "support/error.h"
#include "support/os/disk.h"

namespace edipc {
namespace {

bool is_c_name(std::string_view name) {
  return std::ranges::all_of(
      name, [](unsigned char c) { return c < 0x80 && (std::isalnum(c) != 0 || c == '_'); });
}

/// All that keep one number, the built-in colours and the screen's size among them.
std::map<std::string, int> constants_for_host(const Scope& scope) {
  std::map<std::string, int> constants;
  for (const auto& [key, constant] : scope.constants) {
    if (constant.changes || !is_c_name(constant.name) || !constant.values) continue;
    if (constant.values->size() == 1) constants[constant.name] = constant.values->front();
  }
  return constants;
}

}  // namespace

void refuse_foreign_file(const Path& path, const std::string& remedy) {
  if (!os::is_file(path)) return;
  const Bytes content = peek_file(path);
  const std::string_view text = as_text(content);
  const std::string_view first_line = text.substr(0, text.find('\n'));
  if (text.empty() || first_line.find(kWrittenByEdipc) != std::string_view::npos) return;
  throw InputError(fmt::format("will not replace {}, which edipc did not write", path.string()),
                   remedy);
}

void report_renamed(const RenamedConstants& renamed, const Path& header,
                    const BuildOptions& options, Project& project) {
  const std::optional<Severity> severity = options.compile.warnings.severity(Warning::kNameClash);
  if (!severity) return;
  const std::string remedy = "rename the constant";
  for (const auto& [wanted, given] : renamed) {
    const std::string cause =
        fmt::format("{} uses the name of the constant '{}' for something else, so there it is {}",
                    header.string(), wanted, given);
    if (*severity == Severity::kError) throw InputError(cause, remedy);
    project.compilation.diagnostics.push_back({*severity, cause, remedy, "name-clash"});
  }
}

void add_host_folder(const Path& folder, const BuildOptions& options, Project& project,
                     OutputFiles& files) {
  if (folder.empty() || is_stream(folder) || os::is_file(folder))
    throw InputError(fmt::format("--host needs a folder, and '{}' is none", folder.string()));
  const Compilation& compilation = project.compilation;
  const HostFiles written = write_host_files({
      .program = project.program,
      .upload = project.upload ? &*project.upload : nullptr,
      .name = compilation.inputs.at(0).stem().string(),
      .constants = constants_for_host(compilation.scope),
      .fields = compilation.fields,
  });
  report_renamed(written.renamed, folder / written.header, options, project);
  for (const auto& [name, text] : written.texts) {
    refuse_foreign_file(folder / name, "give --host a folder of its own");
    files.add(folder / name, to_bytes(text));
  }
}

}  // namespace edipc
