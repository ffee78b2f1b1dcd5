#include "flasher/calibration/probe.h"

#include <fmt/core.h>

#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "backends/commands/command.h"
#include "flasher/programmer.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr int kBlackColour = 1;
constexpr int kWhiteColour = 8;

struct Line {
  std::string_view letters;
  std::vector<int> numbers{};
  Bytes tail{};
};

Bytes encode(const Device& device, std::initializer_list<Line> lines) {
  Bytes bytes;
  for (const Line& line : lines)
    append(bytes, command_bytes(device, line.letters, line.numbers, line.tail));
  return bytes;
}

Finding probe_macro(Connection& connection, const Device& device, ObjectKind kind) {
  for (const auto& [letters, spec] : device.commands) {
    if (spec->op != Op::kCall || spec->parameters[0].refers_to != kind) continue;
    const Bytes reply = connection.ask(command_bytes(device, letters, {probe::kMacro}));
    if (reply.size() == 2 && reply[0] == probe::kMark &&
        reply[1] < device.scheme->directory_count) {
      return {reply[1], "its probe macro answered"};
    }
  }
  return {{}, "its probe macro did not answer"};
}

Bytes drawing_of(const Device& device, ObjectKind kind) {
  if (kind == ObjectKind::kPicture) return encode(device, {{"UI", {0, 0, probe::kPicture}}});
  if (kind == ObjectKind::kAnimation) return encode(device, {{"WI", {0, 0, probe::kPicture, 1}}});
  if (kind == ObjectKind::kButton) {
    return encode(device,
                  {{"AC", {probe::kPicture, 0, 1, 1}}, {"AU", {0, 0, 0, 0}}, {"AL", {0, 0}}});
  }
  return encode(device, {{"ST", {1}},
                         {"ZF", {probe::kFont}},
                         {"FZ", {kWhiteColour, 0}},
                         {"ZL", {0, 0}, {1, probe::kString}}});
}

Finding probe_drawing(Connection& connection, const Identity& identity, ObjectKind kind) try {
  const Device& device = *identity.device;
  const auto strings = device.first_firmware.find("ST");
  if (kind == ObjectKind::kString && strings != device.first_firmware.end() &&
      identity.firmware < strings->second) {
    return {{}, fmt::format("strings need firmware {}", to_string(strings->second))};
  }
  Bytes commands = encode(device, {{"TA"}, {"TC", {0}}, {"DF", {kBlackColour}}});
  append(commands, drawing_of(device, kind));
  connection.ask(commands);
  const int count = device.scheme->directory_count;
  const std::vector<Rgba> row = ask_hardcopy(connection, identity, {0, 0, 2 * count - 1, 0}).pixels;
  const auto end = std::ranges::find_if(row, [](Rgba colour) { return colour != kWhite; });
  const auto length = static_cast<int>(end - row.begin());
  if (length == 0 || length > count || std::count(end, row.end(), kBlack) != row.end() - end) {
    return {{}, "the hardcopy does not show its probe"};
  }
  return {length - 1, "the hardcopy shows its probe"};
} catch (const UnreadableHardcopy& error) {
  return {{}, error.what()};
}

}  // namespace

Witness witness_of(const Identity& identity) {
  return {identity.is_virtual ? Witness::Kind::kVirtualDisplay : Witness::Kind::kDisplay,
          identity.version};
}

std::optional<int> software_address(const Connection& connection) {
  constexpr int kHighestByPins = 7;
  const std::optional<int> address = connection.options().address;
  return address > kHighestByPins ? address : std::nullopt;
}

Findings probe_directories(Connection& connection) {
  FlashReport report{.identity = identify(connection)};
  const Device& device = *report.identity.device;
  const Upload upload = read_upload(write_upload(
      device, as_bytes(probe::kTitle), probe::image(device, software_address(connection))));
  flash(connection, {.upload = &upload, .is_probe = true}, report);
  // Inputs that change would start probe macros of their own.
  connection.ask(encode(device, {{"YA", {0}}, {"VA", {0}}, {"AA", {0}}}));
  Findings findings;
  for (const auto& [kind, entry] : device.scheme->layout.entries) {
    if (entry.evidence != Evidence::kAssumed) continue;
    findings[kind] = is_macro(kind) ? probe_macro(connection, device, kind)
                                    : probe_drawing(connection, report.identity, kind);
  }
  return findings;
}

HardcopyCheck check_hardcopy_format(Connection& connection, const Device& device) {
  // Lopsided, and no whole number of bytes wide, so that any other order or padding shows.
  constexpr Rect kArea{0, 0, 12, 4};
  constexpr Rect kMark{1, 1, 9, 2};
  connection.ask(
      encode(device, {{"TA"}, {"DL"}, {"RS", {kMark.left, kMark.top, kMark.right, kMark.bottom}}}));
  HardcopyCheck check{ask_raw_hardcopy(connection, device, kArea)};
  Frame frame = Frame::filled(kArea.size(), 0);
  for (int y = kMark.top; y <= kMark.bottom; ++y)
    std::fill_n(&frame.at(kMark.left, y), kMark.width(), 1);
  const Bytes expected = encode_bh7({.frames = {frame}});
  const auto [theirs, ours] = std::ranges::mismatch(check.raw_reply, expected);
  check.confirmed = check.raw_reply == expected;
  if (check.confirmed) {
    check.reason = "a 1-bit hardcopy has exactly the assumed bytes";
  } else if (as_text(check.raw_reply).starts_with("BM")) {
    check.reason = "this display sends its hardcopy as a BMP file, which says nothing about BH7";
  } else {
    check.reason =
        fmt::format("the hardcopy of {} bytes differs from the assumed {} at offset {}",
                    check.raw_reply.size(), expected.size(), theirs - check.raw_reply.begin());
  }
  return check;
}

}  // namespace edipc
