#include "backends/bytecode/command.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

using enum ParameterType;

const CommandSpec& read_letters(const Device& device, ByteReader& reader) {
  std::string letters(1, static_cast<char>(reader.u8()));
  if (const CommandSpec* spec = device.find_command(letters)) return *spec;
  const auto longer = device.commands.lower_bound(letters);
  if (longer != device.commands.end() && longer->first.starts_with(letters)) {
    letters += static_cast<char>(reader.u8());
    if (const CommandSpec* spec = device.find_command(letters)) return *spec;
  }
  throw InputError(fmt::format("the {} has no command '{}' (bytes {})", device.name,
                               printable(letters), to_hex(as_bytes(letters))));
}

Bytes read_text(const Device& device, ByteReader& reader, const DecodeRules& rules) {
  const bool ends_with_line = rules.as_display && device.has_escape;
  Bytes text;
  for (;;) {
    const std::uint8_t byte = reader.u8();
    if (byte == 0 || (ends_with_line && (byte == '\r' || byte == '\n'))) return text;
    text.push_back(byte);
  }
}

/// Observed: a published client sends `#GR,1,…` and `#AT(1,…`, and its display draws them rightly.
void skip_separator(ByteReader& reader) {
  ByteReader ahead = reader;
  const std::uint8_t byte = ahead.u8();
  const bool starts_number = (byte >= '0' && byte <= '9') || byte == '$';
  if (!starts_number) reader = ahead;
}

int read_decimal(ByteReader& reader) {
  std::uint8_t byte = reader.u8();
  while (byte == ' ') byte = reader.u8();
  const int base = byte == '$' ? 16 : 10;
  if (base == 16) byte = reader.u8();
  for (int value = 0;; byte = reader.u8()) {
    const std::size_t digit =
        std::string_view("0123456789ABCDEF", base).find(static_cast<char>(byte));
    if (digit == std::string_view::npos) return value;
    value = (value * base + static_cast<int>(digit)) & 0xFFFF;
  }
}

/// `read_number` takes the number's width in bytes.
template <typename ReadNumber>
Command read_parameters(const Device& device, ByteReader& reader, const DecodeRules& rules,
                        const ReadNumber& read_number) {
  Command command{&read_letters(device, reader)};
  for (const Parameter& parameter : command.spec->parameters) {
    const std::size_t width = device.width_of(parameter.type);
    ByteReader ahead = reader;
    switch (parameter.type) {
      case kText:
        command.tail = read_text(device, reader, rules);
        break;
      case kData:
        for (int n = read_number(1); n > 0; --n) append_le(command.tail, read_number(1), 1);
        break;
      case kXs:
      case kYs:
        for (int n = read_number(1); n > 0; --n) command.numbers.push_back(read_number(width));
        break;
      case kChars:
        while (!rules.as_display && ahead.remaining() > 0 && ahead.u8() != kEscape) {
          command.tail.push_back(reader.u8());
        }
        break;
      case kImage:
        read_image_parameter(device.format_of(ObjectKind::kPicture), ahead);
        command.tail = to_bytes(reader.take(ahead.offset() - reader.offset()));
        break;
      case kGlyph:
        command.tail = to_bytes(reader.take(rules.glyph_bytes));
        break;
      default:
        command.numbers.push_back(read_number(width));
    }
  }
  return command;
}

}  // namespace

std::string signature_of(const CommandSpec& spec) {
  std::string text = fmt::format("#{}", spec.letters);
  for (const Parameter& parameter : spec.parameters) {
    text += &parameter == spec.parameters.begin() ? " " : ", ";
    text += parameter.name;
  }
  return text;
}

std::optional<int> Command::find(Role role) const {
  for (std::size_t i = 0; i < spec->fixed_count(); ++i) {
    if (spec->parameters[i].role == role) return numbers[i];
  }
  return std::nullopt;
}

std::optional<Point> Command::point(int n) const {
  for (std::size_t i = 0; i < spec->fixed_count(); ++i) {
    if (spec->parameters[i].type != kX) continue;
    if (n == 0)
      return Point{static_cast<std::int16_t>(numbers[i]),
                   static_cast<std::int16_t>(numbers[i + 1])};
    --n;
  }
  return std::nullopt;
}

void Command::clamp_to(Size screen) {
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const ParameterType type = spec->parameters[std::min(i, spec->fixed_count())].type;
    if (type != kX && type != kXs && type != kY && type != kYs) continue;
    const int last = (type == kX || type == kXs ? screen.width : screen.height) - 1;
    if (static_cast<std::int16_t>(numbers[i]) > last) numbers[i] = last;
  }
}

std::optional<Rect> Command::area() const {
  if (const auto corner = point(1)) return Rect::between(*point(0), *corner);
  const auto first = find(Role::kFirstField);
  if (!first) return std::nullopt;
  // The KIT320F's fields: ten across and eight down. That they count from 1 in reading order
  // is assumed.
  constexpr Size kField{32, 30};
  const auto cell = [](int field) { return Point{(field - 1) % 10, (field - 1) / 10}; };
  const Rect cells = Rect::between(cell(*first), cell(get(Role::kLastField)));
  return Rect::at({cells.left * kField.width, cells.top * kField.height},
                  {cells.width() * kField.width, cells.height() * kField.height});
}

void encode_command(const Device& device, const Command& command, Bytes& out) {
  const CommandSpec& spec = *command.spec;
  if (device.has_escape) out.push_back(kEscape);
  append(out, spec.letters);
  const std::size_t fixed = spec.fixed_count();
  for (std::size_t i = 0; i < fixed; ++i) {
    append_le(out, command[i], device.width_of(spec.parameters[i].type));
  }
  if (spec.rest() == nullptr) return;
  const ParameterType type = spec.rest()->type;
  if (type == kXs || type == kYs) append_le(out, command.numbers.size() - fixed, 1);
  for (std::size_t i = fixed; i < command.numbers.size(); ++i) {
    append_le(out, command[i], device.width_of(type));
  }
  if (type == kData) append_le(out, command.tail.size(), 1);
  append(out, command.tail);
  if (type == kText) out.push_back(0);
}

Bytes command_bytes(const Device& device, std::string_view letters, std::vector<int> numbers,
                    ByteView tail) {
  Bytes out;
  encode_command(device, {device.commands.at(letters), std::move(numbers), to_bytes(tail)}, out);
  return out;
}

Command decode_command(const Device& device, ByteReader& reader, const DecodeRules& rules) {
  if (device.has_escape && reader.u8() != kEscape)
    throw InputError("a command must start with ESC");
  return read_parameters(device, reader, rules,
                         [&](std::size_t width) { return static_cast<int>(reader.le(width)); });
}

Command decode_ascii_command(const Device& device, ByteReader& reader) {
  reader.u8();
  bool is_first = true;
  return read_parameters(device, reader, {.as_display = true}, [&](std::size_t width) {
    if (is_first) skip_separator(reader);
    is_first = false;
    return read_decimal(reader) & ((1 << 8 * width) - 1);
  });
}

std::vector<Command> reset_commands(const Device& device) {
  std::vector<Command> commands;
  for (ByteReader reader(as_bytes(device.reset_state)); reader.remaining() > 0;) {
    commands.push_back(decode_ascii_command(device, reader));
  }
  return commands;
}

}  // namespace edipc
