// Where things are defined and used, for editors.
#pragma once

#include <map>
#include <optional>

#include "backends/object.h"
#include "support/diagnostic.h"

namespace edipc {

/// A constant, macro or asset, where it is defined.
struct Symbol {
  std::string name{};
  std::string detail{};
  std::optional<ObjectKind> kind{};
  SourceLocation location{};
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
};

}  // namespace edipc
