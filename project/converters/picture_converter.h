// Converts picture files, for `edipc convert`.
#pragma once

#include "assets/losses.h"
#include "assets/options.h"
#include "compiler/compile.h"
#include "support/diagnostic.h"
#include "support/files.h"

namespace edipc {

enum class ConvertedFormat { kG16, kI16, kBh7, kBlh, kBlv, kFh7, kFxt, kPng };
/// In the same order; also the files' endings.
const std::vector<std::string>& converted_format_names();

enum class JoinedAs { kAnimation, kButton };

struct PictureJob {
  std::vector<Path> inputs{};
  /// A file, or a folder for a file each.
  Path output{};
  /// Else the output's ending tells.
  std::optional<ConvertedFormat> target{};
  std::optional<JoinedAs> join{};
  std::optional<int> frame{};
  PictureOptions options{};
  bool optimize = false;
  /// For gauges: the constants, the include folders and the encoding.
  CompileOptions source{};
  /// For BH7. Else the one beside the first input, or in the current folder, if it was adopted.
  std::optional<Path> layout{};
};

void add_warnings(const Losses& losses, std::vector<Diagnostic>& diagnostics);

/// Writes nothing if any diagnostic is an error. Throws UsageError and InputError.
std::vector<Diagnostic> convert_pictures(const PictureJob& job);

}  // namespace edipc
