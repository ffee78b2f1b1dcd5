// The former view of a Layout, for the code that does not use Device::layout yet.
#pragma once

#include "backends/images/layout.h"

namespace edipc {

enum class UploadStyle { kTft, kEeprom, kAssumed };

struct ImageScheme : Layout {
  static constexpr std::size_t kSystemSizeField = 2;
  static constexpr std::size_t kDataSizeField = 5;
  static constexpr std::size_t kTitleField = 0x10;
  static constexpr std::size_t kCrcBytes = 2;
  static constexpr std::uint8_t kUnused = 0xFF;

  ImageScheme() = default;
  explicit ImageScheme(const Layout& whole) : Layout(whole), layout(whole) {}

  Layout layout{};
  UploadStyle upload = !is_real()            ? UploadStyle::kAssumed
                       : can_be_calibrated() ? UploadStyle::kTft
                                             : UploadStyle::kEeprom;
  std::string file_ending = file.ending;
  std::size_t field_bytes = file.address_bytes;
  bool has_closing_crc = has_closing_checksum();
  int directory_count = static_cast<int>(directories.size());
  std::size_t contents_offset = head.size();
  bool preview_only = !may_be_written();

  [[nodiscard]] bool is_guess() const { return !is_real(); }
  [[nodiscard]] std::size_t entry_bytes(ObjectKind kind) const { return entry.entry_bytes(kind); }
  [[nodiscard]] std::size_t page_entry_offset(int directory, Page page) const {
    return directories[directory].slot_offset(number_of(page));
  }
};

}  // namespace edipc
