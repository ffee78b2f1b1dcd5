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

/// One place where a name stands, whether or not its line was carried out.
struct Mention {
  enum class Role { kUse, kDefinition };

  /// Without a text's exclamation marks.
  SourceLocation location{};
  /// In lower case. A text's has its marks, and a template's ends in a colon.
  std::string key{};
  /// It is given a value with =, is a parameter or a counter, or gets its number here.
  bool defines = false;
  /// 0 for a global name; else a number for the Template or For whose own name it is.
  int scope = 0;
  /// False in a file that comes with edipc, or where the exact place is not known.
  bool editable = true;
};

/// A template, where it is defined.
struct TemplateSymbol {
  std::string name{};
  /// As written: "x", "!label!".
  std::vector<std::string> parameters{};
  /// The comment above it.
  std::string summary{};
  /// Empty for one that comes with edipc.
  SourceLocation location{};
  /// Of its EndTemplate.
  int last_line = 0;
};

struct CommandLine {
  SourceLocation location;
  std::string text;
  /// The uses of templates that led to the line, innermost first.
  std::vector<UseSite> uses{};
};
/// For each macro, the lines of its commands by their offset in its bytes.
using CommandLines = std::map<ObjectId, std::map<std::size_t, CommandLine>>;

/// Listing these costs time, so a build does it only when `wanted`.
struct Index {
  bool wanted = false;
  std::vector<Symbol> symbols{};
  std::vector<Reference> references{};
  std::vector<Mention> mentions{};
  /// Lines with a syntax error, whose names are missing from `mentions`.
  std::vector<SourceLocation> unparsed_lines{};
  std::vector<TemplateSymbol> templates{};
  std::vector<ObjectUse> object_uses{};
  std::vector<ColourUse> colours{};
  /// Each text file that was read, and whether as a source or else as a table.
  std::map<Path, bool> text_files{};
};

}  // namespace edipc
