#include "compiler/sources/branches.h"

#include <fmt/core.h>

namespace edipc {
namespace {

std::string_view block_around(const Place& place) {
  if (place.expansion == nullptr) return "file";
  return place.expansion->counter ? "For" : "Template";
}

bool is_in_block(const Place& place, const SourceFile* file, const Expansion* expansion) {
  return place.file == file && place.expansion == expansion;
}

}  // namespace

Branches::Branch& Branches::innermost(const Place& keyword) {
  if (!open_.empty() && is_in_block(open_.back().place, keyword.file, keyword.expansion))
    return open_.back();
  const Span span = keyword.span;
  throw SourceError(span, fmt::format("this {} has no If in its {}",
                                      keyword.line_text().substr(span.begin, span.end - span.begin),
                                      block_around(keyword)));
}

void Branches::begin_else_if(const Place& keyword, const std::function<bool()>& holds) {
  Branch& branch = innermost(keyword);
  if (branch.in_else) {
    throw SourceError(keyword.span,
                      fmt::format("the If of line {} has had its Else", branch.place.line));
  }
  branch.taking = false;
  if (branch.settled) return;
  // After a faulty condition, no later part is taken.
  branch.settled = true;
  branch.taking = holds();
  branch.settled = branch.taking;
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

void Branches::end_block(const SourceFile& file, const Expansion* expansion, Reporter& report) {
  while (!open_.empty() && is_in_block(open_.back().place, &file, expansion)) {
    const Place place = open_.back().place;
    open_.pop_back();
    report.error(place, fmt::format("this If has no EndIf in its {}", block_around(place)));
  }
}

}  // namespace edipc
