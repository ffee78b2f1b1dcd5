// A source's text, and places in it.
#pragma once

#include <string>
#include <vector>

#include "frontend/syntax.h"
#include "support/diagnostic.h"
#include "support/files.h"

namespace edipc {

struct Expansion;
struct SourceFile;

/// A span of a line of one inclusion of a file.
struct Place {
  const SourceFile* file = nullptr;
  /// From 1; 0 for the file as a whole.
  int line = 0;
  Span span{};
  /// Null unless the line is read as part of a template or a loop.
  const Expansion* expansion = nullptr;

  [[nodiscard]] std::string_view line_text() const;
  [[nodiscard]] SourceLocation location() const;
  /// The use, the For or the Include that led here. It has no file if nothing did.
  [[nodiscard]] const Place& outer() const;
  /// A diagnostic with no message yet, which says where this is and what led here.
  [[nodiscard]] Diagnostic trail() const;
};

/// One use of a template, or one pass of a loop.
struct Expansion {
  /// Of the use, or of the For.
  Place from;
  /// The template's, or the loop's counter's.
  std::string_view name;
  /// Nothing for a template.
  std::optional<int> counter{};
};

/// One inclusion of a file. It must not move, because `lines` point into `text`.
struct SourceFile {
  SourceFile(Path file_path, std::string content, Place from);
  SourceFile(const SourceFile&) = delete;
  SourceFile& operator=(const SourceFile&) = delete;

  Path path;
  std::string text;
  std::vector<std::string_view> lines;
  Place included_from;
  /// How many files were read before it.
  std::size_t ordinal = 0;
  /// One of edipc's replacements for the vendor's default includes.
  bool built_in = false;
  /// It comes with edipc, as the theme does, but is read as any other file.
  bool embedded = false;
  /// It was read as a source, and not as a table.
  bool holds_statements = false;
  /// Its characters are surely the ones meant: it goes beyond ASCII, and its encoding was no guess.
  bool is_unicode = false;
  /// The `Path` in force, as written, and where.
  std::string search_path;
  Place search_path_place;
};

}  // namespace edipc
