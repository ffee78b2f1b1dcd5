#include "backends/bytecode/disassemble.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/limits.h"

namespace edipc {
namespace {

/// Whether a source line could give this command.
bool is_writable(const Device& device, const Command& command) {
  using enum ParameterType;
  const Parameter* rest = command.spec->rest();
  if (rest == nullptr) return true;
  if (rest->type == kXs || rest->type == kYs) {
    return command.numbers.size() > command.spec->fixed_count();
  }
  if (rest->type == kImage && !device.stores_images) return false;
  if (command.tail.empty()) return rest->type == kText || rest->type == kChars;
  return command.tail.size() < limits::kStringValues;
}

std::optional<Command> try_decode(const Device& device, ByteReader& reader) {
  try {
    ByteReader ahead = reader;
    Command command = decode_command(device, ahead);
    if (!is_writable(device, command)) return std::nullopt;
    reader = ahead;
    return command;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::string quote_bytes(ByteView bytes) {
  std::string text;
  bool open = false;
  for (const std::uint8_t byte : bytes) {
    const bool plain = byte >= ' ' && byte <= '~' && byte != '"';
    if (open && !plain) text += '"';
    if (!text.empty() && !(open && plain)) text += ',';
    if (plain && !open) text += '"';
    text += plain ? std::string(1, static_cast<char>(byte)) : std::to_string(byte);
    open = plain;
  }
  if (open) text += '"';
  return text.empty() ? "\"\"" : text;
}

std::string format_command(const Device& device, const Command& command) {
  const CommandSpec& spec = *command.spec;
  std::string text = fmt::format("#{}", spec.letters);
  char separator = ' ';
  for (const int number : command.numbers) {
    text += fmt::format("{}{}", std::exchange(separator, ','), number);
  }
  const Parameter* rest = spec.rest();
  if (rest == nullptr || device.width_of(rest->type) > 1) return text;
  const bool binary = rest->type == ParameterType::kImage || rest->type == ParameterType::kGlyph;
  return text + separator +
         (binary ? fmt::format("{{{}}}", to_hex(command.tail, "")) : quote_bytes(command.tail));
}

std::vector<std::string> disassemble(const Device& device, ByteView macro) {
  constexpr std::size_t kBytesPerLine = 32;
  std::vector<std::string> lines;
  for (ByteReader reader(macro); reader.remaining() > 0;) {
    if (const std::optional<Command> command = try_decode(device, reader)) {
      lines.push_back(format_command(device, *command));
      continue;
    }
    const ByteView rest =
        macro.subspan(reader.offset(), std::min(reader.remaining(), kBytesPerLine));
    const auto length = std::find(rest.begin() + 1, rest.end(), kEscape) - rest.begin();
    lines.push_back(fmt::format("Bytes: {}", quote_bytes(reader.take(length))));
  }
  return lines;
}

std::vector<std::string> source_lines(const Device& device, const Object& object) {
  if (is_asset(object.id.kind)) return {};
  if (is_macro(object.id.kind)) return disassemble(device, object.bytes);
  return {quote_bytes(ByteView(object.bytes).first(object.bytes.size() - 1))};
}

}  // namespace edipc
