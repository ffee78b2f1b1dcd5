#include <fmt/core.h>

#include <set>

#include "backends/images/adoption.h"
#include "backends/images/records.h"
#include "backends/images/trailers.h"
#include "support/error.h"
#include "support/limits.h"

namespace edipc {
namespace {

using Entries = std::vector<TableEntry>;

class TableReader {
 public:
  TableReader(const Device& device, const FlashImage& image, const Layout& layout)
      : device_(device), image_(image), layout_(layout) {}

  void read_table(const FixedTable& table, Entries& entries) const {
    const std::size_t entry_bytes = layout_.entry.entry_bytes(table.kind);
    if (table.offset + table.count * entry_bytes > image_.system.size()) {
      throw InputError(fmt::format("the {} table at address ${:X} runs past the system area",
                                   names_of(table.kind).noun, table.offset));
    }
    for (int i = 0; i < table.count; ++i) {
      const ObjectId id{table.kind, table.first + i, table.page};
      if (const auto entry = read_entry(id, table.offset + i * entry_bytes)) {
        entries.push_back(*entry);
      }
    }
  }

  /// The tables that a directory's slots point at, if it holds that kind.
  [[nodiscard]] std::vector<FixedTable> tables_of(int number, ObjectKind kind) const {
    const Directory& directory = layout_.directories[number];
    const std::size_t width = layout_.entry.slot_address_bytes;
    std::vector<FixedTable> tables;
    for (int page = directory.pages.min; page <= directory.pages.max; ++page) {
      ByteReader reader(image_.system, directory.slot_offset(page));
      const ByteView slot = ByteReader(reader).take(layout_.entry.slot_bytes());
      const int first = reader.u8();
      const int last = reader.u8();
      if (first > last || std::ranges::equal(slot, layout_.empty_slot)) continue;
      tables.push_back({kind, reader.le(width), first, last - first + 1, static_cast<Page>(page)});
    }
    return tables;
  }

 private:
  [[nodiscard]] std::optional<TableEntry> read_entry(ObjectId id, std::size_t at) const {
    const EntryForm& form = layout_.entry;
    ByteReader reader(image_.system, at);
    const std::uint32_t address = reader.le(form.address_bytes(id.kind));
    if (address == layout_.no_address(form.address_bytes(id.kind))) return std::nullopt;
    ByteView bytes = image_.from(Address{address}, layout_);
    std::size_t length = bytes.size();
    if (form.holds_length(id.kind)) length = reader.le(form.length_bytes);
    if (form.holds_length(id.kind) && length == 0) return std::nullopt;
    if (id.kind == ObjectKind::kString) length = std::ranges::find(bytes, 0) - bytes.begin() + 1;
    if (address < layout_.head.size() || bytes.empty() || length > bytes.size()) {
      throw InputError(fmt::format("the entry of {}, at address ${:X}, points outside the image",
                                   describe(id), at));
    }
    bytes = bytes.first(length);
    if (is_macro(id.kind) && !form.holds_length(id.kind)) {
      bytes = naming_file(fmt::format("{} at address ${:X}", describe(id), address),
                          [&] { return macro_body(device_, form, bytes); });
    }
    return TableEntry{id, Address{address}, bytes};
  }

  const Device& device_;
  const FlashImage& image_;
  const Layout& layout_;
};

bool holds_g16_pictures(const Device& device, ObjectKind kind) {
  if (!device.has(kind) || !is_asset(kind)) return false;
  const AssetFormat format = device.format_of(kind);
  return format == AssetFormat::kG16Button || format == AssetFormat::kG16Picture ||
         format == AssetFormat::kG16Animation;
}

Entries read_all_tables(const Device& device, const FlashImage& image, const Layout& layout,
                        std::vector<std::string>& doubts) {
  const TableReader reader(device, image, layout);
  Entries entries;
  for (const FixedTable& table : layout.fixed_tables) {
    if (device.has(table.kind)) reader.read_table(table, entries);
  }
  std::set<int> known;
  for (const auto& [kind, entry] : layout.entries) {
    known.insert(entry.directory);
    try {
      const Entries found = read_directory(device, image, layout, {entry.directory, kind});
      entries.insert(entries.end(), found.begin(), found.end());
    } catch (const InputError& error) {
      if (entry.evidence == Evidence::kProved) throw;
      doubts.push_back(fmt::format("directory {} does not hold {}s: {}", entry.directory,
                                   names_of(kind).noun, error.what()));
    }
  }
  for (int directory = 0; directory < std::ssize(layout.directories); ++directory) {
    if (known.contains(directory) || reader.tables_of(directory, {}).empty()) continue;
    doubts.push_back(fmt::format("directory {}, at address ${:X}, is in use but has no known kind",
                                 directory, layout.directories[directory].offset));
  }
  return entries;
}

/// A learnt layout has tables only for the kinds and pages that were seen. Any other shows as a
/// byte of the head that differs.
void doubt_unknown_head_bytes(const FlashImage& image, const Layout& layout,
                              std::vector<std::string>& doubts) {
  Bytes head = to_bytes(ByteReader(image.system).take(layout.head.size()));
  const auto explain = [&](std::size_t offset, std::size_t bytes) {
    std::ranges::copy(ByteView(layout.head).subspan(offset, bytes), head.data() + offset);
  };
  explain(layout.title.offset, layout.title.bytes);
  for (const HeadField& field : layout.fields) explain(field.offset, field.bytes);
  if (layout.checksums.leading != ChecksumMethod::kNone) {
    explain(layout.checksums.leading_offset, kChecksumBytes);
  }
  for (const FixedTable& table : layout.fixed_tables) {
    explain(table.offset, table.count * layout.entry.entry_bytes(table.kind));
  }
  for (const Directory& directory : layout.directories) {
    for (int page = directory.pages.min; page <= directory.pages.max; ++page) {
      explain(directory.slot_offset(page), layout.entry.slot_bytes());
    }
  }
  const auto differing = std::ranges::mismatch(head, layout.head).in1;
  if (differing == head.end()) return;
  doubts.push_back(fmt::format("address ${:X} holds something that no adopted file has there",
                               differing - head.begin()));
}

Bytes title_in(const FlashImage& image, const Layout& layout) {
  Bytes title = to_bytes(ByteReader(image.system, layout.title.offset).take(layout.title.bytes));
  title.erase(std::ranges::find(title, 0), title.end());
  while (!title.empty() && title.back() == layout.title.padding) title.pop_back();
  return title;
}

Object asset_of(const Device& device, const Layout& layout, const TableEntry& entry,
                ByteView record) {
  Object object{.id = entry.id, .address = entry.address};
  std::optional<ReadAsset> asset = read_asset(device, layout, entry.id.kind, record);
  if (!asset) {
    object.record = to_bytes(record);
    object.pinned = entry.address;
    return object;
  }
  record = record.first(asset->record_bytes);
  object.bytes = std::move(asset->compiled);
  if (!std::ranges::equal(object.bytes, record)) object.record = to_bytes(record);
  return object;
}

}  // namespace

Entries read_directory(const Device& device, const FlashImage& image, const Layout& layout,
                       std::pair<int, ObjectKind> directory) {
  const auto [number, kind] = directory;
  const TableReader reader(device, image, layout);
  Entries entries;
  for (const FixedTable& table : reader.tables_of(number, kind)) reader.read_table(table, entries);
  if (!layout.can_be_calibrated() || !holds_g16_pictures(device, kind)) return entries;
  for (const TableEntry& entry : entries) {
    if (entry.bytes[0] == kEscape) continue;
    throw InputError(fmt::format("address ${:X} holds no picture", offset_of(entry.address)));
  }
  return entries;
}

ImageContents read_image(const Device& device, const FlashImage& image, const Layout& layout) {
  ImageContents contents{.program = {&device, title_in(image, layout)}};
  Program& program = contents.program;
  Entries entries = read_all_tables(device, image, layout, contents.doubts);
  std::ranges::stable_sort(entries, {}, &TableEntry::address);
  const bool has_doubts = layout.adoption && !layout.adoption->doubts.empty();
  if (layout.origin == LayoutOrigin::kLearnt && !has_doubts) {
    doubt_unknown_head_bytes(image, layout, contents.doubts);
  }

  // An asset has no length, and so runs up to whatever starts next.
  std::set<Address> starts;
  for (const TableEntry& entry : entries) starts.insert(entry.address);
  program.share_identical = starts.size() < entries.size();
  for (const Gap& gap : read_gap_list(image, layout)) starts.insert(gap.address);
  if (std::optional<StoredLedger> stored = read_ledger(image, layout)) {
    starts.insert(stored->address);
    program.ledger = std::move(stored->ledger);
  }

  std::size_t total = 0;
  for (const TableEntry& entry : entries) {
    ByteView bytes = entry.bytes;
    const auto next = starts.upper_bound(entry.address);
    if (is_asset(entry.id.kind) && next != starts.end()) {
      bytes = bytes.first(std::min(bytes.size(), offset_of(*next) - offset_of(entry.address)));
    }
    total += bytes.size();
    if (total > limits::kFileBytes) {
      throw InputError(fmt::format("its entries, from address ${:X}, add up to more than {} MB",
                                   offset_of(entry.address), limits::kFileBytes >> 20));
    }
    if (is_asset(entry.id.kind)) {
      program.objects.push_back(asset_of(device, layout, entry, bytes));
    } else {
      program.objects.push_back({entry.id, to_bytes(bytes), entry.address});
    }
  }
  return contents;
}

}  // namespace edipc
