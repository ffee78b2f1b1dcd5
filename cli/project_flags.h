// What the subcommands that take a source or a built file have in common.
#pragma once

#include "cli/subcommand.h"
#include "project/project.h"

namespace edipc::cli {

void declare_build_flags(Options& options, BuildOptions& build);
/// Those that say where its files are and how they are encoded.
void declare_source_flags(Options& options, BuildOptions& build);
void declare_layout(Options& options, BuildOptions& build);
void declare_base(Options& options, BuildOptions& build);
/// "--device NAME".
void declare_device(Options& options, const Device*& target, std::string help);

/// Builds a source, or reads a .DF or .EEP. Prints the diagnostics, and throws Failed after errors.
Project open_project(const Path& file, const BuildOptions& options);
/// The same for the virtual display.
Project open_for_simulation(const Path& file, const BuildOptions& options);

}  // namespace edipc::cli
