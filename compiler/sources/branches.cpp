#include "compiler/sources/branches.h"

#include <fmt/core.h>

namespace edipc {

Branches::Branch& Branches::innermost(const Place& keyword) {
  if (!open_.empty() && open_.back().place.file == keyword.file) return open_.back();
  const Span span = keyword.span;
  throw SourceError(span,
                    fmt::format("this {} has no If in its file",
                                keyword.line_text().substr(span.begin, span.end - span.begin)));
}

void Branches::begin_else(const Place& keyword) {
  Branch& branch = innermost(keyword);
  if (std::exchange(branch.in_else, true)) {
    throw SourceError(keyword.span,
                      fmt::format("the If of line {} has an Else already", branch.place.line));
  }
  branch.taking = !branch.settled;
}

void Branches::end_if(const Place& keyword) {
  innermost(keyword);
  open_.pop_back();
}

void Branches::end_file(const SourceFile& file, Reporter& report) {
  for (; !open_.empty() && open_.back().place.file == &file; open_.pop_back()) {
    report.error(open_.back().place, "this If has no EndIf in its file");
  }
}

}  // namespace edipc
