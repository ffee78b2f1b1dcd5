// How a display's flash and its upload file are arranged, as plain data. See docs/formats.md.
//
// An *image* is what the flash holds: a *system area*, and on some displays a *data area*. It
// starts with the *head*, whose bytes are at fixed places: sizes, title, checksum, *fixed tables*
// and *directories*. A table has an *entry* for each number of one kind and page, which points at
// that object's *record*. A directory has a *slot* for each page, which gives the first number,
// the last number and the address of a table. Those tables follow the head, and then come the
// records. An *upload file* wraps the image in commands that write it in blocks.
//
// The built-in layouts are values of this type, and so is one that `edipc adopt` has learnt. One
// linker and one reader serve them all.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "assets/formats/picture_form.h"
#include "backends/object.h"
#include "support/range.h"

namespace edipc {

struct Adoption;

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

enum class LayoutOrigin {
  /// Built in, and proved on vendor-built files, but for the directory numbers that say otherwise.
  kBuiltIn,
  /// Built in, with little chance of being right.
  kGuessed,
  /// Made up for the virtual display.
  kPreviewOnly,
  kLearnt,
};

/// What a field of the head counts.
enum class Measure {
  kSystemBytes,
  kDataBytes,
  kAllBytes,
  /// The address after the last record.
  kRecordsEnd,
  /// The address after the tail, where a closing checksum stands.
  kTailEnd,
  /// From the head's end to that of the last record.
  kBytesAfterHead,
};

struct HeadField {
  Measure measure{};
  std::size_t offset = 0;
  std::size_t bytes = 0;
  bool operator==(const HeadField&) const = default;
};

struct TitleField {
  std::size_t offset = 0;
  /// 0 if the image has no title.
  std::size_t bytes = 0;
  std::uint8_t padding = 0;
  bool operator==(const TitleField&) const = default;
};

enum class ChecksumMethod { kNone, kCrc, kByteSum, kWordSum };
inline constexpr std::size_t kChecksumBytes = 2;

struct Checksums {
  /// In the head, of all that follows but a closing one.
  ChecksumMethod leading = ChecksumMethod::kNone;
  std::size_t leading_offset = 0;
  /// At the end, of all before it.
  ChecksumMethod closing = ChecksumMethod::kNone;
  bool operator==(const Checksums&) const = default;
};

/// How the display knows where a macro ends.
enum class MacroEnd { kLengthInEntry, kLengthBeforeBody, kMark };

struct EntryForm {
  /// A string's entry is like an asset's.
  std::size_t asset_address_bytes = 3;
  std::size_t macro_address_bytes = 3;
  std::size_t slot_address_bytes = 3;
  MacroEnd macro_end = MacroEnd::kLengthInEntry;
  std::size_t length_bytes = 3;
  Bytes end_mark{};

  [[nodiscard]] std::size_t address_bytes(ObjectKind kind) const {
    return is_macro(kind) ? macro_address_bytes : asset_address_bytes;
  }
  [[nodiscard]] bool holds_length(ObjectKind kind) const {
    return is_macro(kind) && macro_end == MacroEnd::kLengthInEntry;
  }
  [[nodiscard]] std::size_t entry_bytes(ObjectKind kind) const {
    return address_bytes(kind) + (holds_length(kind) ? length_bytes : 0);
  }
  [[nodiscard]] std::size_t slot_bytes() const { return 2 + slot_address_bytes; }
  bool operator==(const EntryForm&) const = default;
};

/// A table with an entry for each number from `first` on.
struct FixedTable {
  ObjectKind kind{};
  std::size_t offset = 0;
  int first = 0;
  int count = 1;
  Page page{};

  [[nodiscard]] bool has(int number) const { return number >= first && number < first + count; }
  bool operator==(const FixedTable&) const = default;
};

struct Directory {
  /// Of its first page's slot.
  std::size_t offset = 0;
  /// From one page's slot to the next one's.
  std::size_t step = 0;
  Range pages{0, kPageCount - 1};

  [[nodiscard]] std::size_t slot_offset(int page) const {
    return offset + (page - pages.min) * step;
  }
  bool operator==(const Directory&) const = default;
};

/// The order of objects of one rank.
enum class OrderInRank { kSource, kPageThenNumber, kNumberThenPage };

/// Where padding goes, with an alignment above 1.
enum class Padding {
  kBeforeRecords,
  kAfterRecords,
  /// Before each, and after the last.
  kAroundRecords,
  /// Each record's length is rounded up, wherever it starts.
  kToLength,
};

struct Placement {
  /// Lower ranks come first. A kind that is not listed has rank 0.
  std::map<ObjectKind, int> ranks{};
  OrderInRank order = OrderInRank::kSource;
  std::set<ObjectKind> data_kinds{};
  /// Whether numbered macros and strings go on in the data area once the system area is full.
  bool spills = false;
  std::size_t alignment = 1;
  Padding padding = Padding::kBeforeRecords;
  std::uint8_t padding_byte = 0xFF;
  bool aligns_tables = false;
  bool operator==(const Placement&) const = default;
};

enum class BlockRule {
  kFixed,
  /// The smallest multiple of 1024 that gives fewer than 255 blocks, as on the TFTs.
  kBySize,
};

/// What the progress counter does after 255.
enum class CounterOverflow { kUnknown, kStays, kWraps };

/// The texts are patterns, as file_text.h describes.
struct FileForm {
  std::string ending = ".DF";
  std::string preamble{};
  /// Before each block.
  std::string progress{};
  /// After the last one.
  std::string epilogue{};
  int first_step = 0;
  CounterOverflow overflow = CounterOverflow::kStays;

  char system_letter = 'D';
  char data_letter = 'X';
  std::size_t address_bytes = 3;
  std::size_t length_bytes = 3;
  BlockRule block_rule = BlockRule::kBySize;
  std::size_t fixed_block_bytes = 0;
  bool system_is_one_block = false;

  /// `ESC &`, the letter, the address, the length and `W`.
  [[nodiscard]] std::size_t header_bytes() const { return 4 + address_bytes + length_bytes; }
  [[nodiscard]] std::size_t block_bytes(std::size_t image_bytes) const;
  bool operator==(const FileForm&) const = default;
};

/// How the assets of one kind are stored, in a learnt layout.
struct RecordForm {
  /// As the compiler makes them. Else by `pictures`, which must agree where several serve.
  bool as_compiled = false;
  std::vector<PictureForm> pictures{};
  bool operator==(const RecordForm&) const = default;
};

struct Layout {
  /// Which directory holds a kind.
  struct Entry {
    int directory = 0;
    Evidence evidence = Evidence::kAssumed;
    bool operator==(const Entry&) const = default;
  };

  LayoutOrigin origin = LayoutOrigin::kBuiltIn;
  std::size_t system_capacity = 0;
  /// A data area, if there is one, starts where the system area's capacity ends.
  std::size_t data_capacity = 0;
  /// What stands in an unused entry.
  std::uint8_t filler = 0xFF;

  /// The head of an image without objects, title, sizes or checksum.
  Bytes head{};
  std::vector<HeadField> fields{};
  /// A longer title is cut.
  std::size_t title_bytes = 32;
  TitleField title{};
  Checksums checksums{};
  /// Constant bytes after the last record.
  Bytes tail{};

  EntryForm entry{};
  std::vector<FixedTable> fixed_tables{};
  std::vector<Directory> directories{};
  std::map<ObjectKind, Entry> entries{};
  /// The slot of a page without objects; empty if that is unknown.
  Bytes empty_slot{};
  Placement placement{};
  std::map<ObjectKind, RecordForm> records{};
  FileForm file{};

  /// Empty for a layout file of format 1, which does not say.
  std::vector<Witness> measured_on{};
  /// What `edipc adopt` has found besides; null if nothing was adopted.
  std::shared_ptr<const Adoption> adoption{};
  /// For the virtual display: edipc's own form of the kept records that it cannot decode.
  std::map<Address, Bytes> likenesses{};

  /// Whether its files are meant for a real display.
  [[nodiscard]] bool is_real() const {
    return origin == LayoutOrigin::kBuiltIn || origin == LayoutOrigin::kLearnt;
  }
  /// Whether a file may be written at all, if only on request.
  [[nodiscard]] bool may_be_written() const { return origin != LayoutOrigin::kPreviewOnly; }
  /// Whether it has directory numbers that a probe or a vendor's file can settle.
  [[nodiscard]] bool can_be_calibrated() const {
    return origin == LayoutOrigin::kBuiltIn && !entries.empty();
  }
  [[nodiscard]] bool has_data_area() const { return data_capacity > 0; }
  [[nodiscard]] std::size_t capacity() const { return system_capacity + data_capacity; }
  [[nodiscard]] bool is_in_data_area(Address address) const {
    return has_data_area() && offset_of(address) >= system_capacity;
  }
  [[nodiscard]] bool has_closing_checksum() const {
    return checksums.closing != ChecksumMethod::kNone;
  }
  /// The tail and a closing checksum.
  [[nodiscard]] std::size_t closing_bytes() const {
    return tail.size() + (has_closing_checksum() ? kChecksumBytes : 0);
  }
  /// What an unused entry's address reads as.
  [[nodiscard]] std::uint32_t no_address(std::size_t bytes) const;

  /// Null unless such a table has an entry for the object.
  [[nodiscard]] const FixedTable* fixed_table_for(ObjectId id) const;
  /// Nothing unless a directory has a slot for the kind and page.
  [[nodiscard]] std::optional<std::size_t> slot_offset(ObjectKind kind, Page page) const;

  bool operator==(const Layout&) const = default;
};

}  // namespace edipc
