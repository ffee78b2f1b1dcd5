#include "backends/images/built_in_layouts.h"

#include <fmt/core.h>

namespace edipc {
namespace {

using enum ObjectKind;

constexpr std::size_t kSystemMacrosOffset = 0x50;
constexpr std::size_t kSmallBlockBytes = 256;

void add_system_macros(Layout& layout, std::size_t offset, ObjectKind last) {
  for (const KindNames& names : all_kinds()) {
    if (!is_system_macro(names.kind) || names.kind > last) continue;
    layout.fixed_tables.push_back({names.kind, offset});
    offset += layout.entry.entry_bytes(names.kind);
  }
}

/// Makes the head end after them.
void add_directories(Layout& layout, std::size_t offset, std::size_t count) {
  // An empty page runs from 255 to 0.
  layout.empty_slot = {0xFF, 0, 0xFF, 0xFF, 0xFF};
  layout.head.resize(offset, layout.filler);
  while (layout.directories.size() < count) {
    layout.directories.push_back({layout.head.size(), layout.entry.slot_bytes()});
    for (int page = 0; page < kPageCount; ++page) append(layout.head, layout.empty_slot);
  }
}

/// A CRC, two sizes and the title.
Layout with_tft_header() {
  return {.fields = {{Measure::kSystemBytes, 2, 3}, {Measure::kDataBytes, 5, 3}},
          .title = {0x10, 32},
          .checksums = {.leading = ChecksumMethod::kCrc}};
}

/// Sets the letter, the widths, the progress command and the restart.
void write_blocks_with(FileForm& file, char letter, std::size_t field_bytes) {
  file.system_letter = letter;
  file.address_bytes = field_bytes;
  file.length_bytes = field_bytes;
  file.progress = "{1B}BA{01}{step}";
  file.epilogue = fmt::format("{{1B}}X{{02}}{{1B}}&{}", letter);
  for (std::size_t i = 0; i < 2 * field_bytes; ++i) file.epilogue += "{00}";
  file.epilogue += 'J';
}

// Proved for the eDIPTFT43. For other screens the terminal's size and the last column are assumed.
std::string tft_preamble(const Nameplate& display) {
  std::string text = fmt::format("#MS0;#AA0;#YA0;#VA0;#TC0;#FT8,1;#TE#TW2,1,1,{},{};{}{}",
                                 display.screen.width / 8, display.screen.height / 16,
                                 kUploadHeading, display.name);
  text += "{0D}{0A}{0A}{title}#TP{system},$8000;#TP{size},${crc};#FB4,3,8;#BM0;";
  for (const int bar : {1, 2}) {
    text += fmt::format("#BR{},0,64,{},90,0,{{whole blocks}},1;", bar, display.screen.width - 1);
  }
  return text;
}

// Proved for the eDIP240, and the pattern for the guessed files.
std::string classic_preamble(const Nameplate& display, std::string_view mark) {
  std::string text =
      fmt::format("#MS0;#DL#TE#TC0;{{0C}}{}{}{}", kUploadHeading, display.name, mark);
  text += "{0D}{0A}{1B}ZT{title}#TP{size},${crc};";
  for (const int bar : {1, 2}) {
    text += fmt::format("#BR{},0,20,{},35,0,{{whole blocks}},1,4;", bar, display.screen.width - 1);
  }
  return text;
}

}  // namespace

Layout tft_layout(const Nameplate& display, std::size_t data_capacity) {
  Layout layout = with_tft_header();
  layout.system_capacity = 0x8000;
  layout.data_capacity = data_capacity;
  add_system_macros(layout, kSystemMacrosOffset, kBrownOutMacro);
  add_directories(layout, 0x80, 16);
  layout.head.resize(0x600, layout.filler);
  layout.entries = {
      {kFont, {0, Evidence::kProved}},
      {kPattern, {1, Evidence::kProved}},
      {kBorder, {2, Evidence::kProved}},
      {kButton, {3}},
      {kPicture, {4}},
      {kAnimation, {5}},
      {kInstrument, {6, Evidence::kProved}},
      {kString, {7}},
      {kMacro, {8}},
      {kTouchMacro, {9}},
      {kPortMacro, {10}},
      {kBitMacro, {11}},
      {kMatrixMacro, {12}},
      {kAnalogMacro, {13}},
      {kProcessMacro, {14}},
  };

  // Macros and strings fill the system area and then follow the assets, so that an edit to one
  // moves no asset.
  layout.placement.spills = true;
  for (const KindNames& names : all_kinds()) {
    if (is_asset(names.kind)) {
      layout.placement.data_kinds.insert(names.kind);
    } else if (!is_system_macro(names.kind)) {
      layout.placement.ranks[names.kind] = 1;
    }
  }

  layout.file = {.preamble = tft_preamble(display), .first_step = 1, .system_is_one_block = true};
  write_blocks_with(layout.file, 'D', 3);
  return layout;
}

Layout edip240_layout(const Nameplate& display) {
  Layout layout{.system_capacity = 0x8000,
                .head = Bytes(0xE30, 0xFF),
                .fields = {{Measure::kTailEnd, 0, 2}},
                .title_bytes = 30,
                .checksums = {.closing = ChecksumMethod::kCrc},
                .entry = {2, 2, 2, MacroEnd::kLengthInEntry, 2},
                .fixed_tables = {{kFont, 0x002, 1, 15},
                                 {kPicture, 0x020, 0, 256},
                                 {kMacro, 0x230, 0, 256},
                                 {kTouchMacro, 0x630, 0, 256},
                                 {kMenuMacro, 0xA30, 0, 256}},
                .file = {.ending = ".EEP",
                         .preamble = classic_preamble(display, ""),
                         .block_rule = BlockRule::kFixed,
                         .fixed_block_bytes = kSmallBlockBytes}};
  add_system_macros(layout, 0x220, kBrownOutMacro);
  write_blocks_with(layout.file, 'E', 2);
  return layout;
}

Layout preview_only_layout(const Nameplate& display) {
  Layout layout = edip240_layout(display);
  layout.origin = LayoutOrigin::kPreviewOnly;
  layout.system_capacity = 0x10000;
  std::size_t end = layout.head.size();
  for (const ObjectKind kind :
       {kPortMacro, kBitMacro, kWakeUpPinMacro, kWakeUpTouchMacro, kWakeUpI2cMacro}) {
    const int count = is_system_macro(kind) ? 1 : 256;
    layout.fixed_tables.push_back({kind, end, 0, count});
    end += count * layout.entry.entry_bytes(kind);
  }
  layout.title = {end, layout.title_bytes};
  layout.head.resize(end + layout.title_bytes, layout.filler);
  layout.file.preamble = classic_preamble(display, kAssumedLayoutMark);
  layout.file.block_rule = BlockRule::kBySize;
  return layout;
}

Layout guessed_layout(const Nameplate& display, std::size_t capacity,
                      const std::vector<ObjectKind>& directories) {
  Layout layout = with_tft_header();
  layout.origin = LayoutOrigin::kGuessed;
  layout.system_capacity = capacity;
  layout.checksums.closing = ChecksumMethod::kCrc;
  layout.fixed_tables = {{kFont, 0xA0, 0, 32}};
  add_system_macros(layout, kSystemMacrosOffset, kWakeUpI2cMacro);
  add_directories(layout, 0x100, directories.size());
  int number = 0;
  for (const ObjectKind kind : directories) layout.entries[kind] = {number++};
  layout.file.preamble = classic_preamble(display, kAssumedLayoutMark);
  write_blocks_with(layout.file, 'D', 3);
  return layout;
}

}  // namespace edipc
