#include "backends/bytecode/replies.h"

#include <fmt/core.h>

#include "assets/pictures/files/picture_files.h"
#include "backends/bytecode/command.h"
#include "backends/bytecode/disassemble.h"
#include "support/error.h"

namespace edipc {
namespace {

struct Form {
  char kind;
  /// Nothing if it varies.
  std::optional<std::size_t> length;
  std::string_view wording;
};

// {0} and {1} are the first two bytes, {2} and {3} the words after the first, {4} all as text
// and {5} the text after the first.
constexpr auto kForms = std::to_array<Form>({
    {'A', 1, "key {0}"},
    {'N', 1, "menu item {0}"},
    {'T', 0, "a touch menu asks to be opened"},
    {'B', 2, "bargraph {0} = {1}"},
    {'F', 2, "instrument {0} = {1}"},
    {'X', 2, "switch {0} = {1}"},
    {'G', 2, "radio group {0} = switch {1}"},
    {'H', {}, "touch event {0} at {2},{3}"},
    {'P', 1, "inputs changed to %{0:08b}"},
    {'Y', 2, "input {0} = {1}"},
    {'M', 1, "keypad key {0}"},
    {'D', 3, "analogue input {0} = {2}"},
    {'W', {}, "analogue input {0} = {5}"},
    {'V', {}, "version {4}"},
    {'J', {}, "title {4}"},
    {'I', {}, "info {4}"},
    {'E', {}, "EEPROM {4}"},
});

const Form* form_of(char kind) {
  const auto* form = std::ranges::find(kForms, kind, &Form::kind);
  return form != kForms.end() ? form : nullptr;
}

/// The answer to #SI. Older firmware leaves out the flash's CRCs and length.
std::string describe_info(ByteView data) {
  ByteReader reader(data);
  const Size screen{reader.u16(), reader.u16()};
  const auto firmware = static_cast<Firmware>(reader.u8());
  const std::string revision = quote_bytes(reader.take(1));
  const bool touch = reader.u8() == '+';
  reader.take(5);
  std::string text = fmt::format(
      "info: {}x{} dots, firmware {}, revision {}, {} panel, {} kB of flash", screen.width,
      screen.height, to_string(firmware), revision, touch ? "touch" : "no touch", reader.u16());
  if (reader.remaining() == 0) return text;
  const std::array crcs{reader.u16(), reader.u16()};
  return text + fmt::format(" with {} bytes, CRC ${:04X} (stored ${:04X})", reader.u24(), crcs[0],
                            crcs[1]);
}

std::optional<Reply> read_reply(const Device* device, ByteView bytes, std::size_t& length) try {
  const std::string_view text = as_text(bytes);
  ByteReader reader(bytes);
  Reply reply;
  const bool bare = device == nullptr || device->link.bare_replies;
  if (bare && text.starts_with("EA") && text.find('\0') != std::string_view::npos) {
    reply = {'V', to_bytes(reader.take(text.find('\0')))};
    reader.u8();
  } else if (bare && text.starts_with("BM")) {
    reply = {Reply::kHardcopy, to_bytes(reader.take(std::max(ByteReader(bytes, 2).u32(), 6U)))};
  } else if (device != nullptr && text.starts_with("\033UL")) {
    reply = {Reply::kHardcopy, decode_command(*device, reader).tail};
  } else {
    const Form* form = reader.u8() == kEscape ? form_of(static_cast<char>(reader.u8())) : nullptr;
    if (form == nullptr) return std::nullopt;
    reply = {form->kind, to_bytes(reader.take(reader.u8()))};
    if (reply.data.size() != form->length.value_or(reply.data.size())) return std::nullopt;
    if (form->kind == 'H' && reply.data.size() != 3 && reply.data.size() != 5) return std::nullopt;
  }
  length = reader.offset();
  return reply;
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace

std::vector<Reply> parse_replies(const Device* device, ByteView bytes) {
  std::vector<Reply> replies;
  for (std::size_t length = 1; !bytes.empty(); bytes = bytes.subspan(std::exchange(length, 1))) {
    if (std::optional<Reply> reply = read_reply(device, bytes, length)) {
      replies.push_back(std::move(*reply));
      continue;
    }
    if (replies.empty() || replies.back().kind != Reply::kBare) replies.emplace_back();
    replies.back().data.push_back(bytes[0]);
  }
  return replies;
}

std::string describe(const Device& device, const Reply& reply) {
  if (reply.kind == Reply::kHardcopy) return fmt::format("hardcopy of {} bytes", reply.data.size());
  if (reply.kind == 'I' && device.find_command(Op::kSendInfo) != nullptr &&
      (reply.data.size() == 14 || reply.data.size() == 21))
    return describe_info(reply.data);
  // The KIT320F gives V to a scaled reading, which starts with its channel.
  const bool reading =
      device.link.bare_replies && reply.kind == 'V' && !reply.data.empty() && reply.data[0] <= 2;
  const Form* form = form_of(reading ? 'W' : reply.kind);
  if (form == nullptr) return "bytes " + quote_bytes(reply.data);
  Bytes padded = reply.data;
  if (reply.kind == 'H' && padded.size() == 3) padded = {padded[0], padded[1], 0, padded[2], 0};
  padded.resize(std::max<std::size_t>(padded.size(), 5));
  const ByteView after_first = ByteView(reply.data).subspan(reply.data.empty() ? 0 : 1);
  return fmt::format(fmt::runtime(form->wording), padded[0], padded[1], ByteReader(padded, 1).u16(),
                     ByteReader(padded, 3).u16(), quote_bytes(reply.data),
                     quote_bytes(after_first));
}

Picture read_hardcopy(const Device& device, const Reply& reply) {
  if (device.link.bare_replies) return read_bmp(reply.data);
  ByteReader reader(reply.data);
  return to_pictures(read_image_parameter(device.format_of(ObjectKind::kPicture), reader))[0];
}

}  // namespace edipc
