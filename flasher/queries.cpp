#include "flasher/queries.h"

#include <fmt/core.h>

#include <set>

#include "backends/bytecode/command.h"
#include "backends/bytecode/replies.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr std::size_t kInfoWithoutCrc = 14;
constexpr std::size_t kInfoWithCrc = 21;
constexpr int kTriesForAReply = 6;
/// What the virtual display gives as its ROM's CRC, and as the expected one.
constexpr std::uint32_t kVirtualRomCrcs = 0x0ED10ED1;
/// A hardcopy comes in strips, so that a slip on the line costs only one.
constexpr int kStripPixels = 8192;

/// Keeps what macros sent around our reply, for those who listen.
void keep_others(Connection& connection, Bytes answer, const Reply& ours) {
  constexpr std::size_t kHeading = 3;
  const std::size_t at = as_text(answer).find(as_text(ours.data));
  if (ours.kind == Reply::kHardcopy || at == std::string_view::npos || at < kHeading) return;
  connection.keep_stray(ByteView(answer).first(at - kHeading));
  connection.keep_stray(ByteView(answer).subspan(at + ours.data.size()));
}

// A reply counts at once if it comes alone and under a checksum. Otherwise it may be a macro's, or
// damaged, and must come twice.
std::optional<Reply> ask_for(Connection& connection, const Device* device, ByteView command,
                             char kind) {
  std::set<Bytes> seen;
  for (int attempt = 0; attempt < kTriesForAReply; ++attempt) {
    const Bytes answer = connection.ask(command);
    const std::vector<Reply> replies = parse_replies(device, answer);
    if (std::ranges::count(replies, kind, &Reply::kind) != 1) continue;
    const Reply& reply = *std::ranges::find(replies, kind, &Reply::kind);
    if (replies.size() > 1) keep_others(connection, answer, reply);
    const bool sure =
        kind == Reply::kHardcopy || (replies.size() == 1 && connection.uses_protocol());
    if (sure || !seen.insert(reply.data).second) return reply;
  }
  return std::nullopt;
}

/// An older firmware would print the command's letters on its terminal.
bool knows(const Identity& identity, Op op) {
  const CommandSpec* spec = identity.device->find_command(op);
  return spec != nullptr && identity.firmware >= identity.device->firmware_for(*spec);
}

void read_version(Identity& identity) {
  for (const std::string_view word : split(identity.version, ' ')) {
    if (identity.device == nullptr) identity.device = find_device(word);
    if (word.starts_with('V')) identity.firmware = parse_firmware(word).value_or(identity.firmware);
  }
}

void read_info(Identity& identity, ByteView info) {
  if (info.size() < kInfoWithoutCrc) return;
  ByteReader reader(info);
  identity.screen = {reader.u16(), reader.u16()};
  reader.take(4);
  identity.is_virtual = reader.u32() == kVirtualRomCrcs;
  identity.flash_bytes = reader.u16() * std::size_t{1024};
  if (info.size() >= kInfoWithCrc) identity.flash = {reader.u16(), reader.u16(), reader.u24()};
}

Bytes hardcopy_command(const Device& device, const Rect& area) {
  const CommandSpec* spec = device.find_command(Op::kHardcopy);
  if (spec == nullptr)
    throw LinkError(fmt::format("the {} cannot send a picture of its screen", device.name));
  if (spec->parameters.size() == 0) return command_bytes(device, spec->letters);
  return command_bytes(device, spec->letters, {area.left, area.top, area.right, area.bottom});
}

Picture ask_strip(Connection& connection, const Identity& identity, const Rect& area) try {
  const Device& device = *identity.device;
  Bytes command;
  if (knows(identity, Op::kCompressHardcopy)) command = command_bytes(device, "UR");
  append(command, hardcopy_command(device, area));
  const std::optional<Reply> reply = ask_for(connection, &device, command, Reply::kHardcopy);
  if (!reply) throw InputError("it is missing, or in another format than edipc expects");
  return read_hardcopy(device, *reply);
} catch (const InputError& error) {
  throw UnreadableHardcopy(
      fmt::format("cannot read the display's hardcopy: {}", error.what()),
      !identity.device->layout->is_real() ? "`edipc calibrate --port` keeps the raw reply" : "");
}

}  // namespace

Identity identify(Connection& connection) {
  connection.make_ready();
  const Device* expected = connection.options().device;
  Identity identity{.device = connection.can_answer() ? nullptr : expected};
  if (connection.can_answer()) {
    const std::optional<Reply> version = ask_for(connection, nullptr, as_bytes("\033SV"), 'V');
    if (!version) throw LinkError("the display does not tell its version");
    identity.version = printable(as_text(version->data));
    read_version(identity);
  }
  if (identity.device == nullptr) identity.device = expected;
  if (identity.device == nullptr &&
      is_unsupported_model(identity.version.substr(0, identity.version.find(' ', 3)))) {
    throw LinkError(fmt::format("the display \"{}\" is not supported", identity.version),
                    "`edipc devices` lists those that are; if it is one of them, give --device");
  }
  if (identity.device == nullptr) {
    throw LinkError(fmt::format("edipc does not know the display \"{}\"", identity.version),
                    "if `edipc devices` lists it under another name, give that with --device");
  }
  const Device& device = *identity.device;
  if (expected != nullptr && expected != &device) {
    throw LinkError(fmt::format("wrong model: the display is an {}, but --device says {}",
                                device.name, expected->name));
  }
  connection.adopt(device, identity.firmware);
  if (!knows(identity, Op::kSendInfo)) return identity;
  if (const auto info = ask_for(connection, &device, command_bytes(device, "SI"), 'I'))
    read_info(identity, info->data);
  return identity;
}

std::optional<Bytes> ask_title(Connection& connection, const Identity& identity) {
  const Device& device = *identity.device;
  if (!knows(identity, Op::kSendTitle)) return std::nullopt;
  const std::optional<Reply> reply = ask_for(connection, &device, command_bytes(device, "SJ"), 'J');
  return reply ? std::optional(reply->data) : std::nullopt;
}

Bytes ask_raw_hardcopy(Connection& connection, const Device& device, const Rect& area) {
  return connection.ask(hardcopy_command(device, area));
}

Picture ask_hardcopy(Connection& connection, const Identity& identity, const Rect& area) {
  if (identity.device->colours != ColourModel::kHighColour)
    return ask_strip(connection, identity, area);
  Picture picture{.size = area.size(), .depth = 16};
  const int rows = std::max(1, kStripPixels / area.width());
  for (int top = area.top; top <= area.bottom; top += rows) {
    const Rect part{area.left, top, area.right, std::min(top + rows - 1, area.bottom)};
    Picture strip = ask_strip(connection, identity, part);
    if (strip.size != part.size())
      throw UnreadableHardcopy("the display's hardcopy has another size than was asked for");
    strip.drop_palette();
    picture.pixels.insert(picture.pixels.end(), strip.pixels.begin(), strip.pixels.end());
  }
  return picture;
}

}  // namespace edipc
