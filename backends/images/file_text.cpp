#include "backends/images/file_text.h"

#include <fmt/core.h>

#include <charconv>

#include "support/error.h"

namespace edipc {
namespace {

/// Some bytes, or a field.
struct PatternPart {
  std::string bytes{};
  std::string_view field{};
};

std::optional<char> hex_byte(std::string_view name) {
  unsigned value = 0;
  const char* end = name.data() + name.size();
  const bool is_hex = name.size() == 2 && std::from_chars(name.data(), end, value, 16).ptr == end;
  return is_hex ? std::optional(static_cast<char>(value)) : std::nullopt;
}

std::vector<PatternPart> parts_of_pattern(std::string_view pattern) {
  std::vector<PatternPart> parts;
  const auto add_byte = [&](char byte) {
    if (parts.empty() || !parts.back().field.empty()) parts.emplace_back();
    parts.back().bytes += byte;
  };
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] != '{') {
      add_byte(pattern[at]);
      continue;
    }
    const std::size_t close = pattern.find('}', at);
    if (close == std::string_view::npos || close == at + 1) {
      throw InputError(fmt::format("the brace at character {} opens no field", at + 1));
    }
    const std::string_view name = pattern.substr(at + 1, close - at - 1);
    if (const std::optional<char> byte = hex_byte(name)) {
      add_byte(*byte);
    } else {
      parts.push_back({.field = name});
    }
    at = close;
  }
  return parts;
}

/// On the terminal, a single '#' would start a command.
std::string as_terminal_text(ByteView title) {
  std::string text;
  for (const char c : as_text(title)) text.append(c == '#' ? 2 : 1, c);
  return text;
}

std::string text_of_field(std::string_view name, const FileFields& fields) {
  if (name == "title") return as_terminal_text(fields.title);
  if (name == "raw title") return std::string(as_text(fields.title));
  if (name == "size") return std::to_string(fields.size);
  if (name == "system") return std::to_string(fields.system_bytes);
  if (name == "crc") return fmt::format("{:04X}", fields.crc);
  if (name == "checksum") return fmt::format("{:04X}", fields.checksum);
  if (name == "whole blocks") return std::to_string(fields.whole_blocks);
  if (name == "blocks") return std::to_string(fields.blocks);
  if (name == "step") return {static_cast<char>(fields.step)};
  throw InputError(fmt::format("{{{}}} is no field", name));
}

/// Takes the title from the start of `text`, up to where `next` follows.
void take_title(std::string_view name, std::string_view text, std::string_view next, Bytes& title) {
  title.clear();
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool doubled = name == "title" && text.substr(at).starts_with("##");
    if (!doubled && !next.empty() && text.substr(at).starts_with(next)) break;
    title.push_back(static_cast<std::uint8_t>(text[at]));
    if (doubled) ++at;
  }
}

void take_field(std::string_view name, std::string_view text, FileFields& fields) {
  constexpr std::size_t kHexDigits = 4;
  const char* begin = text.data();
  const char* end = begin + text.size();
  const char* hex_end = begin + std::min(text.size(), kHexDigits);
  if (name == "size") std::from_chars(begin, end, fields.size);
  if (name == "system") std::from_chars(begin, end, fields.system_bytes);
  if (name == "crc") std::from_chars(begin, hex_end, fields.crc, 16);
  if (name == "checksum") std::from_chars(begin, hex_end, fields.checksum, 16);
  if (name == "whole blocks") std::from_chars(begin, end, fields.whole_blocks);
  if (name == "blocks") std::from_chars(begin, end, fields.blocks);
  if (name == "step" && !text.empty()) fields.step = static_cast<std::uint8_t>(text[0]);
}

}  // namespace

Bytes fill_pattern(std::string_view pattern, const FileFields& fields) {
  Bytes bytes;
  for (const PatternPart& part : parts_of_pattern(pattern)) {
    append(bytes, part.field.empty() ? part.bytes : text_of_field(part.field, fields));
  }
  return bytes;
}

std::string literal_pattern(ByteView bytes) {
  std::string pattern;
  for (const std::uint8_t byte : bytes) {
    const bool is_plain = byte >= ' ' && byte <= '~' && byte != '{';
    pattern += is_plain ? std::string(1, static_cast<char>(byte)) : fmt::format("{{{:02X}}}", byte);
  }
  return pattern;
}

std::optional<FileFields> match_pattern(std::string_view pattern, ByteView bytes) {
  const std::vector<PatternPart> parts = parts_of_pattern(pattern);
  std::string_view rest = as_text(bytes);
  FileFields fields;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string_view field = parts[i].field;
    if (field.ends_with("title")) {
      const std::string next = i + 1 < parts.size() ? parts[i + 1].bytes : "";
      take_title(field, rest, next, fields.title);
    } else {
      take_field(field, rest, fields);
    }
    const std::string text = field.empty() ? parts[i].bytes : text_of_field(field, fields);
    if (!rest.starts_with(text)) return std::nullopt;
    rest.remove_prefix(text.size());
  }
  return rest.empty() ? std::optional(fields) : std::nullopt;
}

}  // namespace edipc
