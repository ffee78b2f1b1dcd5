#include "cli/project_flags.h"

#include <fmt/core.h>

#include "cli/console.h"
#include "preview/virtual_display.h"
#include "support/parallel.h"

namespace edipc::cli {

void declare_source_flags(Options& options, BuildOptions& build) {
  options.value("-I,--include", "DIR", build.compile.include_folders, "Also look for files here");
  options.value("--encoding", "NAME", build.compile.encoding,
                "The code page of sources that are not Unicode (Windows-1252)");
}

void declare_build_flags(Options& options, BuildOptions& build) {
  options.value("-D,--define", "NAME=V", build.compile.defines,
                "Define a constant, or a string: -D '!NAME!=text', in cmd.exe with double quotes");
  declare_source_flags(options, build);
  options.add({"-j,--jobs", "N", "Use at most so many threads", [](const std::string& text) {
                 set_thread_limit(read_number("-j", text, {0, 1024}));
               }});
  options.flag("--optimize", build.compile.optimize,
               "Store the same pixels in fewer bytes than the vendor's compiler");
  declare_layout(options, build);
  options.add({"--firmware", "X.Y", "Warn of commands that are newer than this",
               [&build](const std::string& text) {
                 build.compile.firmware = parse_firmware(text);
                 if (!build.compile.firmware)
                   throw UsageError(
                       fmt::format("--firmware takes a version such as 1.4, not '{}'", text));
               }});
  options
      .add({"-W", "FLAG", "-Wno-NAME turns a warning off, and -Werror=NAME makes it an error",
            [&build](const std::string& flag) { build.compile.warnings.apply(flag); }})
      .repeats = true;
  options.add({"--werror", "", "Make all warnings errors",
               [&build](const std::string& /*text*/) { build.compile.warnings.apply("error"); }});
}

void declare_layout(Options& options, BuildOptions& build) {
  options.value("--layout", "FILE", build.layout,
                "A layout file from `edipc adopt` or `edipc calibrate` (edipc-layout.json)");
}

void declare_base(Options& options, BuildOptions& build) {
  options.value("--base", "OLD", build.base,
                "Unchanged objects keep their addresses in this file, for small updates");
}

void declare_device(Options& options, const Device*& target, std::string help) {
  options.add({"--device", "NAME", std::move(help),
               [&target](const std::string& name) { target = &require_device(name); }});
}

Project open_project(const Path& file, const BuildOptions& options) {
  Project project;
  const bool opened = load_project(file, options, project);
  report(project.compilation.diagnostics);
  if (!opened) throw Failed();
  return project;
}

Project open_for_simulation(const Path& file, const BuildOptions& options) {
  Project project = open_project(file, for_simulation(options));
  require_known_layout(project, file);
  return project;
}

}  // namespace edipc::cli
