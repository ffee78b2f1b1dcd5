// Templates and loops.
//
// Both have a *body*: the lines up to their EndTemplate or EndFor. Nothing is copied or pasted. A
// use or a pass is an *expansion*: the reader goes through the body's lines where they stand, with
// a new frame of local names, and each Place made meanwhile points at the expansion, which points
// at the use. A body's lines are parsed once.
#pragma once

#include <deque>
#include <unordered_map>

#include "compiler/sources/sources.h"

namespace edipc {

class Arguments;
struct Build;

namespace limits {
inline constexpr std::size_t kExpansionDepth = 64;
/// Of all expansions of a build. Each counts as one line more than its body has.
inline constexpr std::size_t kExpandedLines = 2'000'000;
inline constexpr std::size_t kExpandedBytes = std::size_t{128} << 20;
}  // namespace limits

/// What is known of a line of a body.
struct CachedLine {
  bool was_parsed = false;
  /// Nothing if it has an error.
  std::optional<Statement> statement{};
  /// For a For, the line of its EndFor once that is found.
  int end = 0;
};

struct Template {
  struct Parameter {
    /// A text's has its marks.
    std::string name;
    Place place;

    [[nodiscard]] bool is_text() const { return name.starts_with('!'); }
  };

  std::string_view name{};
  Place place{};
  std::vector<Parameter> parameters{};
  /// Has no file if the header has an error.
  Lines body{};
  /// The `Path` that was in force at its definition.
  std::string search_path{};
};

struct Templates {
  /// By lower-case name.
  std::unordered_map<std::string, Template> by_name;
  /// For each file that has a body, an entry for each line, which is null until it is needed.
  std::map<const SourceFile*, std::vector<std::unique_ptr<CachedLine>>> lines;
  /// All there have been, since places point at them.
  std::deque<Expansion> expansions;
  std::size_t expanded_lines = 0;
  std::size_t expanded_bytes = 0;

  [[nodiscard]] std::vector<std::string> names() const;
};

/// The directives Template and For.
void define_template(Arguments& a, Build& build);
void run_loop(Arguments& a, Build& build);
/// Leaves out the body after a header that has had an error.
void skip_faulty_block(Build& build, std::string_view header);

/// False if the statement's keyword is no template. Throws SourceError.
bool use_template(Build& build, const Statement& s);

}  // namespace edipc
