#include "flasher/calibration/probe.h"

#include <fmt/core.h>

#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "backends/bytecode/command.h"
#include "flasher/calibration/probe_images.h"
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

Bytes drawing_of(const Device& device, ObjectKind kind, int number) {
  if (kind == ObjectKind::kPicture) return encode(device, {{"UI", {0, 0, number}}});
  if (kind == ObjectKind::kAnimation) return encode(device, {{"WI", {0, 0, number, 1}}});
  if (kind == ObjectKind::kButton)
    return encode(device, {{"AC", {number, 0, 1, 1}}, {"AU", {0, 0, 0, 0}}, {"AL", {0, 0}}});
  return encode(device, {{"ST", {1}},
                         {"ZF", {probe_images::kFont}},
                         {"FZ", {kWhiteColour, 0}},
                         {"ZL", {0, 0}, {1, static_cast<std::uint8_t>(number)}}});
}

Bytes call_of(const Device& device, ObjectKind kind, int number) {
  for (const auto& [letters, spec] : device.commands) {
    if (spec->op == Op::kCall && spec->parameters[0].refers_to == kind)
      return command_bytes(device, letters, {number});
  }
  return {};
}

Bytes on_page(const Device& device, Page page, Bytes commands) {
  if (page == Page{}) return commands;
  Bytes bytes = command_bytes(device, "MK", {number_of(page)});
  append(bytes, commands);
  append(bytes, command_bytes(device, "MK", {0}));
  return bytes;
}

std::optional<int> signal_of_macro(Programmer& programmer, ObjectId id) {
  const Device& device = *programmer.identity().device;
  const Bytes reply =
      programmer.connection().ask(on_page(device, id.page, call_of(device, id.kind, id.number)));
  if (reply.size() != 2 || reply[0] != probe_images::kMark) return std::nullopt;
  return reply[1];
}

std::optional<int> signal_of_drawing(Programmer& programmer, ObjectId id) {
  const Device& device = *programmer.identity().device;
  Bytes commands = encode(device, {{"TA"}, {"TC", {0}}, {"DF", {kBlackColour}}});
  append(commands, on_page(device, id.page, drawing_of(device, id.kind, id.number)));
  programmer.connection().ask(commands);
  const Rect area{0, 0, 2 * probe_images::kSignals - 1, 0};
  const std::vector<Rgba> row =
      ask_hardcopy(programmer.connection(), programmer.identity(), area).pixels;
  const auto end = std::ranges::find_if(row, [](Rgba colour) { return colour != kWhite; });
  const bool rest_is_black = std::count(end, row.end(), kBlack) == row.end() - end;
  if (end == row.begin() || !rest_is_black) return std::nullopt;
  return static_cast<int>(end - row.begin()) - 1;
}

std::optional<int> signal_of(Programmer& programmer, ObjectId id) {
  if (is_macro(id.kind)) return signal_of_macro(programmer, id);
  return signal_of_drawing(programmer, id);
}

Finding locate(Programmer& programmer, ObjectKind kind) try {
  const Identity& identity = programmer.identity();
  const Device& device = *identity.device;
  const auto strings = device.first_firmware.find("ST");
  if (kind == ObjectKind::kString && strings != device.first_firmware.end() &&
      identity.firmware < strings->second) {
    return {{}, fmt::format("strings need firmware {}", to_string(strings->second))};
  }
  const std::optional<int> signal = signal_of(programmer, {kind, probe_images::locator_of(kind)});
  if (signal && *signal < std::ssize(device.layout->directories)) return {signal};
  if (is_macro(kind)) return {{}, "its probe macro did not answer"};
  return {{}, "the hardcopy does not show its probe"};
} catch (const UnreadableHardcopy& error) {
  return {{}, error.what()};
}

Finding confirm(Programmer& programmer, ObjectKind kind, int directory) try {
  const std::vector<probe_images::Sample> samples =
      probe_images::samples_of(*programmer.identity().device, kind);
  for (const probe_images::Sample& sample : samples) {
    if (signal_of(programmer, sample.id) == sample.signal) continue;
    return {{},
            fmt::format("they are in directory {}, but the display does not find {}", directory,
                        sample.role)};
  }
  return {directory, fmt::format("the display finds all {} samples", samples.size())};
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

ProbeResult probe_directories(Programmer& programmer) {
  const Device& device = *programmer.identity().device;
  const std::optional<int> address = software_address(programmer.connection());
  ProbeResult result;

  const Upload locator = probe_images::locator(device, address);
  programmer.write_probe(locator);
  for (const auto& [kind, entry] : device.layout->entries) {
    if (entry.evidence == Evidence::kAssumed) result.findings[kind] = locate(programmer, kind);
  }
  programmer.require_same_unit(locator);
  const Layout layout = layout_from(*device.layout, result.findings);
  std::vector<ObjectKind> kinds;
  for (const auto& [kind, finding] : result.findings) {
    if (!finding.directory) continue;
    result.located[kind] = *finding.directory;
    kinds.push_back(kind);
  }
  if (kinds.empty()) return result;

  const Upload sampler = probe_images::sampler(device, layout, kinds, address);
  programmer.write_probe(sampler);
  for (const auto& [kind, directory] : result.located)
    result.findings[kind] = confirm(programmer, kind, directory);
  programmer.require_same_unit(sampler);
  return result;
}

void clear_probe(Programmer& programmer) {
  const Device& device = *programmer.identity().device;
  programmer.write_probe(
      probe_images::sampler(device, *device.layout, {}, software_address(programmer.connection())));
}

void prefer_directories(Layout& layout, const std::map<ObjectKind, int>& guesses) {
  for (const auto& [kind, directory] : guesses) {
    Layout::Entry& entry = layout.entries.at(kind);
    if (entry.evidence != Evidence::kAssumed) continue;
    Layout::Entry* holder = nullptr;
    for (auto& [other_kind, other] : layout.entries) {
      if (other.directory == directory) holder = &other;
    }
    if (holder != nullptr && holder->evidence != Evidence::kAssumed) continue;
    if (holder != nullptr) holder->directory = entry.directory;
    entry.directory = directory;
  }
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
