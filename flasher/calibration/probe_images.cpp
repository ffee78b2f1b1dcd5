#include "flasher/calibration/probe_images.h"

#include "assets/formats/g16_i16.h"
#include "backends/bytecode/command.h"

namespace edipc::probe_images {
namespace {

constexpr std::string_view kTitle = "edipc calibration";
/// Of the samples of a kind, so many come before the system area is full.
constexpr int kEarlySamples = 6;
constexpr int kLongSample = 2;
constexpr int kBallastNumber = 6;

Bytes object_with_signal(const Device& device, ObjectKind kind, int signal) {
  if (is_macro(kind))
    return command_bytes(device, "SB", {}, Bytes{kMark, static_cast<std::uint8_t>(signal)});
  if (kind == ObjectKind::kString) {
    Bytes string(signal + 1, 'A');
    string.push_back(0);
    return string;
  }
  const Frame line = Frame::filled({signal + 1, 1}, bits(to_rgb565(kWhite)));
  return encode_g16({.depth = 16, .frames = {line, line}});
}

/// At least so many bytes of commands that change nothing.
Bytes idle_commands(const Device& device, std::size_t size) {
  const Bytes command = command_bytes(device, "YA", {0});
  Bytes commands;
  while (commands.size() < size) append(commands, command);
  return commands;
}

/// The font, and system macros which see to it that no input starts a macro.
Program bare_program(const Device& device, std::optional<int> address) {
  using enum ObjectKind;
  Program program{&device, to_bytes(kTitle)};
  program.objects.push_back({{ObjectKind::kFont, probe_images::kFont},
                             encode_g16({.first = 'A', .frames = {Frame::filled({1, 1}, 1)}})});
  Bytes start;
  if (address) start = command_bytes(device, "KA", {*address});
  for (const char* scan : {"YA", "VA", "AA"}) append(start, command_bytes(device, scan, {0}));
  for (const ObjectKind kind : {kPowerOnMacro, kResetMacro, kWatchdogMacro, kBrownOutMacro})
    program.objects.push_back({{kind}, start});
  return program;
}

/// No linker writes this table, which has to make sense whichever kind the display reads it as. A
/// macro's entry is an address and a length, and any other an address alone:
///
///     field       macro   its length   picture   0   string   0   unused
///     as macro    1                    2             3            4 and 5
///     as other    1       2            3         4   5
void add_locator_table(FlashImage& image, const Device& device, int directory) {
  constexpr int kLastNumber = 5;
  const Layout& layout = *device.layout;
  const std::size_t width = layout.entry.macro_address_bytes;
  Bytes table;
  const Bytes macro = object_with_signal(device, ObjectKind::kMacro, directory);
  append_le(table, image.system.size(), width);
  append_le(table, macro.size(), width);
  append(image.system, macro);

  append_le(table, layout.system_capacity + image.data.size(), width);
  append_le(table, 0, width);
  append(image.data, object_with_signal(device, ObjectKind::kPicture, directory));

  append_le(table, image.system.size(), width);
  append_le(table, 0, width);
  append(image.system, object_with_signal(device, ObjectKind::kString, directory));
  table.resize(kLastNumber * layout.entry.entry_bytes(ObjectKind::kMacro), layout.filler);

  const std::size_t slot = layout.directories[directory].slot_offset(0);
  store_le(image.system, slot, 1, 1);
  store_le(image.system, slot + 1, kLastNumber, 1);
  store_le(image.system, slot + 2, image.system.size(), layout.entry.slot_address_bytes);
  append(image.system, table);
}

Object object_of(const Device& device, const Sample& sample) {
  constexpr std::size_t kMoreThanAByteCounts = 300;
  Object object{sample.id};
  if (is_macro(sample.id.kind) && sample.signal == kLongSample)
    object.bytes = idle_commands(device, kMoreThanAByteCounts);
  append(object.bytes, object_with_signal(device, sample.id.kind, sample.signal));
  return object;
}

/// It does not fit the system area, so the linker puts it and all after it into the data area.
Object ballast_of(const Device& device, ObjectKind kind) {
  const std::size_t size = device.layout->system_capacity;
  if (is_macro(kind)) return {{kind, kBallastNumber}, idle_commands(device, size)};
  return {{kind, kBallastNumber}, object_with_signal(device, kind, static_cast<int>(size))};
}

}  // namespace

int locator_of(ObjectKind kind) {
  if (is_macro(kind)) return 1;
  return kind == ObjectKind::kString ? 5 : 3;
}

Upload locator(const Device& device, std::optional<int> address) {
  const Layout& layout = *device.layout;
  Program program = bare_program(device, address);
  FlashImage image = link_program(program, layout);
  std::set<int> proved;
  for (const auto& [kind, entry] : layout.entries) {
    if (entry.evidence == Evidence::kProved) proved.insert(entry.directory);
  }
  for (int directory = 0; directory < std::ssize(layout.directories); ++directory) {
    if (!proved.contains(directory)) add_locator_table(image, device, directory);
  }
  image.seal(layout);
  return read_upload(write_upload(layout, program.title, image));
}

std::vector<Sample> samples_of(const Device& device, ObjectKind kind) {
  const int highest = device.kinds.at(kind).numbers.max;
  return {{{kind, 2}, 0, "the first entry of their table"},
          {{kind, 3}, 1, "the second entry of their table"},
          {{kind, 5}, kLongSample, "a later entry of their table"},
          {{kind, highest}, 3, "the last entry of their table"},
          {{kind, 3, Page{1}}, 4, "one on page 1"},
          {{kind, 4, Page{kPageCount - 1}}, 5, "one on the last page"},
          {{kind, 7}, kEarlySamples, "one in the data area"}};
}

Upload sampler(const Device& device, const Layout& layout, const std::vector<ObjectKind>& kinds,
               std::optional<int> address) {
  Program program = bare_program(device, address);
  std::vector<Object> late;
  for (const ObjectKind kind : kinds) {
    for (const Sample& sample : samples_of(device, kind)) {
      std::vector<Object>& objects = sample.signal < kEarlySamples ? program.objects : late;
      objects.push_back(object_of(device, sample));
    }
  }
  const auto overflowing = std::ranges::find_if_not(kinds, is_asset);
  if (overflowing != kinds.end()) program.objects.push_back(ballast_of(device, *overflowing));
  program.objects.insert(program.objects.end(), late.begin(), late.end());
  return link_upload(program, layout);
}

}  // namespace edipc::probe_images
