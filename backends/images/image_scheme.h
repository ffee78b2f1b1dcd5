// How each family of displays arranges its flash.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "backends/object.h"

namespace edipc {

/// kRehearsed is measured, but only on edipc's own work, which is no evidence.
enum class Evidence { kProved, kDocumented, kAssumed, kCalibrated, kRehearsed };
constexpr bool is_settled(Evidence evidence) {
  return evidence == Evidence::kProved || evidence == Evidence::kCalibrated;
}
std::string_view name_of(Evidence evidence);

/// What a layout was measured on.
struct Witness {
  enum class Kind { kDisplay, kVendorFile, kVirtualDisplay, kOwnBuild };

  Kind kind{};
  /// The display's version text, or the file's name and hash.
  std::string detail{};

  [[nodiscard]] bool is_evidence() const {
    return kind == Kind::kDisplay || kind == Kind::kVendorFile;
  }
  bool operator==(const Witness&) const = default;
};

/// Which directory of an image holds which kind of object.
struct Layout {
  struct Entry {
    int directory = 0;
    Evidence evidence = Evidence::kAssumed;
  };
  std::map<ObjectKind, Entry> entries{};
  /// Empty for a file of format 1, which does not say.
  std::vector<Witness> measured_on{};
};

/// A table at a fixed place, with an entry for each number from `first` on.
struct FixedTable {
  ObjectKind kind{};
  std::size_t offset = 0;
  int first = 0;
  int count = 1;
};

enum class UploadStyle { kTft, kEeprom, kAssumed };

/// How a family of displays arranges its flash. See docs/formats.md.
struct ImageScheme {
  static constexpr std::size_t kSystemSizeField = 2;
  static constexpr std::size_t kDataSizeField = 5;
  static constexpr std::size_t kTitleField = 0x10;
  static constexpr std::size_t kPageEntryBytes = 5;
  static constexpr std::size_t kDirectoryBytes = kPageCount * kPageEntryBytes;
  static constexpr std::size_t kCrcBytes = 2;
  static constexpr std::uint8_t kUnused = 0xFF;

  UploadStyle upload = UploadStyle::kTft;
  std::string_view file_ending = ".DF";
  std::size_t title_bytes = 32;
  /// 0 if the image has no title.
  std::size_t title_field = kTitleField;
  /// The width of addresses and lengths.
  std::size_t field_bytes = 3;
  /// With a header, the image starts with a CRC, sizes and the title. Without, it starts with
  /// the address of the closing CRC.
  bool has_header = true;
  bool has_closing_crc = false;
  std::vector<FixedTable> fixed_tables{};
  std::size_t directories_offset = 0;
  int directory_count = 0;
  Layout layout{};
  /// Where the tables of the directories start, and after them the objects.
  std::size_t contents_offset = 0;
  std::size_t system_capacity = 0;
  /// A data area, if there is one, starts where the system area's capacity ends.
  std::size_t data_capacity = 0;
  /// Nothing is known of the real layout, so this one serves only the virtual display.
  bool preview_only = false;

  [[nodiscard]] bool is_guess() const { return upload == UploadStyle::kAssumed; }
  [[nodiscard]] std::size_t capacity() const { return system_capacity + data_capacity; }
  [[nodiscard]] std::size_t entry_bytes(ObjectKind kind) const {
    return field_bytes * (is_macro(kind) ? 2 : 1);
  }
  [[nodiscard]] std::size_t page_entry_offset(int directory, Page page) const {
    return directories_offset + directory * kDirectoryBytes + number_of(page) * kPageEntryBytes;
  }
};

ImageScheme tft_scheme(std::size_t data_capacity);
ImageScheme edip240_scheme();
/// For the eDIP128 and eDIP160.
ImageScheme preview_only_scheme();
/// The guess for the eDIP320 and the KIT320F.
ImageScheme assumed_scheme(std::size_t capacity, const std::vector<ObjectKind>& directories);

}  // namespace edipc
