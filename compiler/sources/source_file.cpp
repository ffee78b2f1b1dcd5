#include "compiler/sources/source_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/limits.h"
#include "support/text.h"

namespace edipc {

SourceFile::SourceFile(Path file_path, std::string content, Place from)
    : path(std::move(file_path)), text(std::move(content)), included_from(from) {
  if (static_cast<std::size_t>(std::ranges::count(text, '\n')) > limits::kSourceLines) {
    throw InputError(fmt::format("{} has more than the limit of {} lines", path.string(),
                                 with_thousands(limits::kSourceLines)));
  }
  lines = split(text, '\n');
}

std::string_view Place::line_text() const {
  return file != nullptr && line > 0 ? file->lines[line - 1] : std::string_view();
}

const Place& Place::outer() const {
  return expansion != nullptr ? expansion->from : file->included_from;
}

Diagnostic Place::trail() const {
  constexpr std::size_t kLongestLine = 2000;
  constexpr std::size_t kMostUses = 8;
  // No editor can open an embedded file, so the user's own line comes first.
  const Place* shown = this;
  while (shown->expansion != nullptr && shown->file->embedded) shown = &shown->outer();

  Diagnostic result;
  result.location = shown->location();
  result.source_line = shown->line_text().substr(0, std::max(shown->span.end, kLongestLine));
  if (shown != this) result.uses.push_back({location(), "arises at"});
  for (const Place* at = shown; at->file != nullptr && at->outer().line > 0; at = &at->outer()) {
    const Expansion* use = at->expansion;
    if (use == nullptr) {
      result.include_chain.push_back(at->outer().location());
      continue;
    }
    // Of a deep recursion the first uses are kept, and the outermost.
    if (result.uses.size() == kMostUses) result.uses.pop_back();
    std::string text = use->counter
                           ? fmt::format("with {} = {}, in the For at", use->name, *use->counter)
                           : fmt::format("in {}, used at", use->name);
    result.uses.push_back({use->from.location(), std::move(text)});
  }
  return result;
}

SourceLocation Place::location() const {
  if (file == nullptr) return {};
  if (line == 0) return {file->path.string()};
  const auto characters = [](std::string_view text) {
    const auto starts_character = [](std::uint8_t byte) { return (byte & 0xC0) != 0x80; };
    return static_cast<int>(std::ranges::count_if(as_bytes(text), starts_character));
  };
  const std::string_view text = line_text();
  const std::size_t begin = std::min(span.begin, text.size());
  return {file->path.string(), line, characters(text.substr(0, begin)) + 1,
          characters(text.substr(begin, span.end - span.begin))};
}

}  // namespace edipc
