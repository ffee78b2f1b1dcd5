// The compiler's entry: a source to a Program.
//
// A *pass* reads the source once from top to bottom, and carries out each line as it comes: an
// assignment changes a *constant*, a *directive* starts a *definition* (a macro, a string or an
// asset) or sets an option, and a *command* adds bytes to the macro at hand. Some things are known
// only at the end: the numbers that edipc chooses, and the codes and heights of fonts. If a pass
// has relied on one of them, the next starts afresh with what was learnt. After the last pass the
// assets are converted and the *checks* follow the macros. build.h joins the parts of a pass.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>

#include "backends/field.h"
#include "backends/program.h"
#include "compiler/index.h"
#include "compiler/values/scope.h"
#include "compiler/warnings.h"

namespace edipc {

class AssetCache;
class FontMeanings;
class KeptAssets;

struct CompileOptions {
  Path source{};
  /// NAME, NAME=VALUE or !NAME!=TEXT.
  std::vector<std::string> defines{};
  std::vector<Path> include_folders{};
  /// For files that are not Unicode; empty means Windows-1252.
  std::string encoding{};
  bool optimize = false;
  WarningPolicy warnings{};
  std::optional<Firmware> firmware{};
  /// Whether the macros of a project for this device will go into its flash, and not be sent
  /// by the host.
  std::function<bool(const Device&)> stores_macros = [](const Device& device) {
    return device.layout.has_value();
  };
  /// The objects and the ledger of the `--base` file.
  std::shared_ptr<const Program> base{};
  /// The vendor's bytes for assets that edipc cannot reproduce.
  std::shared_ptr<KeptAssets> kept{};

  /// For editors: unsaved text by canonical path, and whether to list symbols and references.
  std::map<Path, std::string> overlay{};
  bool index = false;
  /// For the live page: whether to fill in `command_lines`.
  bool map_commands = false;
  AssetCache* cache = nullptr;
};

/// What the transfer directives say. They are only defaults for flashing.
struct TransferDefaults {
  std::optional<int> com_port{};
  std::optional<std::string> usb_name{};
  std::optional<int> baud{};
  std::optional<bool> auto_scan{};
  std::optional<int> bus_address{};
  bool verify = false;
  bool simulation = false;
};

struct Compilation {
  /// Nothing if there were errors.
  std::optional<Program> program{};
  /// What the program's glyphs stand for; null without a program.
  std::shared_ptr<const FontMeanings> fonts{};
  const Device* device = nullptr;
  std::vector<Diagnostic> diagnostics{};
  /// Every file that was read, each once, the source first.
  std::vector<Path> inputs{};
  std::set<Path> listed_folders{};
  std::optional<Path> destination{};
  TransferDefaults transfer{};
  /// Files that export directives ask for, by bare name, and the text of `LogFontWidth`.
  std::map<std::string, Bytes> exports{};
  std::string log{};
  /// The size of all objects before `optimize`.
  std::size_t plain_bytes = 0;
  /// As it stood at the end of the source.
  Scope scope{};
  Index index{};
  CommandLines command_lines{};
  std::vector<Field> fields{};
  /// By touch code. Where several constants gave one code, "Back or Stop".
  std::map<int, std::string> key_names{};
};

/// Reports every error of the source as a diagnostic; throws only UsageError.
Compilation compile(const CompileOptions& options);

}  // namespace edipc
