#include "backends/images/image_scheme.h"

namespace edipc {
namespace {

using enum ObjectKind;

constexpr std::size_t kSystemMacrosOffset = 0x50;

void add_system_macros(ImageScheme& scheme, std::size_t offset, ObjectKind last) {
  for (const KindNames& names : all_kinds()) {
    if (!is_system_macro(names.kind) || names.kind > last) continue;
    scheme.fixed_tables.push_back({names.kind, offset});
    offset += scheme.entry_bytes(names.kind);
  }
}

}  // namespace

std::string_view name_of(Evidence evidence) {
  constexpr std::array<std::string_view, 5> kNames = {"proved", "documented", "assumed",
                                                      "calibrated", "rehearsed"};
  return kNames[static_cast<std::size_t>(evidence)];
}

ImageScheme tft_scheme(std::size_t data_capacity) {
  ImageScheme scheme{.directories_offset = 0x80,
                     .directory_count = 16,
                     .contents_offset = 0x600,
                     .system_capacity = 0x8000,
                     .data_capacity = data_capacity};
  add_system_macros(scheme, kSystemMacrosOffset, kBrownOutMacro);
  scheme.layout.entries = {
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
  return scheme;
}

ImageScheme edip240_scheme() {
  ImageScheme scheme{.upload = UploadStyle::kEeprom,
                     .file_ending = ".EEP",
                     .title_bytes = 30,
                     .title_field = 0,
                     .field_bytes = 2,
                     .has_header = false,
                     .has_closing_crc = true,
                     .fixed_tables = {{kFont, 0x002, 1, 15},
                                      {kPicture, 0x020, 0, 256},
                                      {kMacro, 0x230, 0, 256},
                                      {kTouchMacro, 0x630, 0, 256},
                                      {kMenuMacro, 0xA30, 0, 256}},
                     .contents_offset = 0xE30,
                     .system_capacity = 0x8000};
  add_system_macros(scheme, 0x220, kBrownOutMacro);
  return scheme;
}

ImageScheme preview_only_scheme() {
  ImageScheme scheme = edip240_scheme();
  scheme.upload = UploadStyle::kAssumed;
  scheme.preview_only = true;
  scheme.system_capacity = 0x10000;
  for (const ObjectKind kind :
       {kPortMacro, kBitMacro, kWakeUpPinMacro, kWakeUpTouchMacro, kWakeUpI2cMacro}) {
    const int count = is_system_macro(kind) ? 1 : 256;
    scheme.fixed_tables.push_back({kind, scheme.contents_offset, 0, count});
    scheme.contents_offset += count * scheme.entry_bytes(kind);
  }
  scheme.title_field = scheme.contents_offset;
  scheme.contents_offset += scheme.title_bytes;
  return scheme;
}

ImageScheme assumed_scheme(std::size_t capacity, const std::vector<ObjectKind>& directories) {
  ImageScheme scheme{.upload = UploadStyle::kAssumed,
                     .has_closing_crc = true,
                     .fixed_tables = {{kFont, 0xA0, 0, 32}},
                     .directories_offset = 0x100,
                     .system_capacity = capacity};
  add_system_macros(scheme, kSystemMacrosOffset, kWakeUpI2cMacro);
  for (const ObjectKind kind : directories)
    scheme.layout.entries[kind] = {scheme.directory_count++};
  scheme.contents_offset = scheme.page_entry_offset(scheme.directory_count, Page{});
  return scheme;
}

}  // namespace edipc
