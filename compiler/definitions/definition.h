// A macro, string or asset as the source defines it.
#pragma once

#include "backends/commands/command.h"
#include "compiler/definitions/asset_cache.h"
#include "compiler/options_in_force.h"
#include "compiler/sources/source_file.h"

namespace edipc {

struct PlacedCommand {
  /// Has no spec where it stands for `Bytes:`.
  Command command;
  Place place;
  /// Of its bytes in the macro.
  std::size_t offset = 0;
};

struct WinFontFacts {
  Range codes;
  int size;
};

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
  /// A font's glyphs, decoded once something needs them.
  mutable std::optional<Sprite> glyphs{};
};

}  // namespace edipc
