// Where things are defined and used, for editors.
#pragma once

#include <map>
#include <optional>

#include "assets/colour.h"
#include "backends/object.h"
#include "support/diagnostic.h"
#include "support/files.h"

namespace edipc {

/// A constant, macro or asset, where it is defined.
struct Symbol {
  std::string name{};
  std::string detail{};
  std::optional<ObjectKind> kind{};
  SourceLocation location{};
  ObjectId object{};
};

/// A parameter that names a macro or an asset.
struct ObjectUse {
  SourceLocation location{};
  ObjectKind kind{};
  int number = 0;
};

/// The three levels of a `#FP`.
struct ColourUse {
  SourceLocation location{};
  Rgba colour{};
};

struct Reference {
  SourceLocation location{};
  SourceLocation target{};
  /// "WIDTH = 120", at that point in the source.
  std::string description{};
};

struct CommandLine {
  SourceLocation location;
  std::string text;
};
/// For each macro, the lines of its commands by their offset in its bytes.
using CommandLines = std::map<ObjectId, std::map<std::size_t, CommandLine>>;

/// Listing these costs time, so a build does it only when `wanted`.
struct Index {
  bool wanted = false;
  std::vector<Symbol> symbols{};
  std::vector<Reference> references{};
  std::vector<ObjectUse> object_uses{};
  std::vector<ColourUse> colours{};
  /// Each text file that was read, and whether as a source or else as a table.
  std::map<Path, bool> text_files{};
};

}  // namespace edipc
