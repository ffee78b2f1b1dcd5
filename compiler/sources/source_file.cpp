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
