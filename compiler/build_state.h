#pragma once

#include <deque>
#include <random>

#include "backends/command.h"
#include "compiler/asset_cache.h"
#include "compiler/compile.h"
#include "compiler/file_finder.h"
#include "compiler/reporter.h"

namespace edipc {

struct PlacedCommand {
  /// Has no spec where it stands for `Bytes:`.
  Command command;
  Place place;
};

/// What the export directives say at a point in the source.
struct ExportSettings {
  static constexpr int kHeader = 1;
  static constexpr int kBinary = 2;
  static constexpr int kFontSheets = 1;
  static constexpr int kAnimationSheets = 2;

  int macros = 0;
  std::string c_type = "unsigned char";
  std::string macro_file{};
  int overviews = 0;
  bool win_fonts = false;
  int width_columns = 0;
};

struct WinFontFacts {
  Range codes;
  int size;
};

/// A macro, string or asset as the source defines it.
struct Definition {
  Object object{};
  Place place{};
  ExportSettings exports{};
  bool replaced = false;
  std::vector<PlacedCommand> commands{};

  /// An asset is converted when its size is first needed, or else with all others at the end.
  Conversion conversion{};
  std::shared_ptr<const ConvertedAsset> converted{};
  bool failed = false;
  /// The middle of its exports' names, and for a WinFont their end.
  std::string export_name{};
  std::optional<WinFontFacts> win_font{};
  /// A font's glyphs, once something needed them.
  std::optional<Sprite> glyphs{};
};

/// One open `If`.
struct Branch {
  Place place;
  bool taking = false;
  /// Whether no later part of it may be taken.
  bool settled = false;
  bool in_else = false;
};

/// Everything that one pass over a source reads and changes.
struct BuildState {
  BuildState(const CompileOptions& compile_options, AssetCache& asset_cache)
      : options(compile_options),
        cache(asset_cache),
        report(options.warnings),
        finder(options.source.parent_path(), options.include_folders) {}

  [[nodiscard]] Place at(Span span) const { return {file, line, span}; }
  /// Stops the build if the source has not named its display yet.
  const Device& device(Span span);
  /// Starts a definition, which replaces an earlier one of the same number and page.
  Definition& define(ObjectId id, const Place& place);
  /// The definition that the display would use: the page's own, else page 0's.
  [[nodiscard]] Definition* find(ObjectId id) const;
  void add_input(const Path& path);

  const CompileOptions& options;
  AssetCache& cache;
  Reporter report;
  FileFinder finder;
  Compilation result;
  Scope& scope = result.scope;
  Program program;

  std::deque<SourceFile> files;
  SourceFile* file = nullptr;
  int line = 0;
  std::vector<Branch> branches;

  std::deque<Definition> definitions;
  std::map<ObjectId, Definition*> defined;
  /// The macro that commands go to. After a faulty header it is `discarded`.
  Definition* macro = nullptr;
  Definition discarded;

  PictureOptions pictures;
  Hinting hinting = Hinting::kMono;
  ExportSettings exports;
  /// The same numbers on every machine, so that builds repeat.
  std::mt19937 random_numbers;
  std::optional<std::int32_t> last_random;
  /// Set when a character has to wait for `scope.font_codes`.
  bool needs_font_codes = false;
  bool stand_ins_reported = false;

  std::set<Path> inputs;
  std::size_t source_lines = 0;
  std::size_t source_bytes = 0;
  std::size_t values_made = 0;
};

}  // namespace edipc
