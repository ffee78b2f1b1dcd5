// Completion and signature help.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "compiler/compile.h"
#include "editors/lsp/editor_line.h"

// Help for the place where a user types. `before` is the line up to the cursor.
namespace edipc::lsp {

struct Suggestion {
  /// The numbers are the protocol's.
  enum class Kind {
    kFunction = 3,
    kVariable = 6,
    kKeyword = 14,
    kFile = 17,
    kFolder = 19,
    kConstant = 21
  };

  std::string label;
  Kind kind;
  std::string detail;
  std::string summary;
};
/// `own_names` are those of the Template or For at the cursor.
std::vector<Suggestion> complete(const Compilation& compilation, std::string_view before,
                                 const std::set<std::string>& own_names);

/// What stands after an open `<`; nothing if the cursor is in no file name.
std::optional<std::string_view> typed_file_name(std::string_view before);

/// The files and folders that `typed` may go on with. `earlier` are the source's lines before the
/// cursor's.
std::vector<Suggestion> complete_file(const Path& source, std::span<const EditorLine> earlier,
                                      std::string_view typed);

struct Signature {
  std::string label{};
  std::string summary{};
  /// Each as it stands in the label, and its range where it has one.
  std::vector<std::pair<std::string, std::string>> parameters{};
  std::size_t active = 0;
};
/// Of the innermost open function, else of the line's command, directive or template.
std::optional<Signature> signature_at(const Compilation& compilation, std::string_view before);

/// Of the command, directive, template or function whose name is at `offset`.
std::optional<Signature> describe_word(const Compilation& compilation, std::string_view line,
                                       std::size_t offset);

}  // namespace edipc::lsp
