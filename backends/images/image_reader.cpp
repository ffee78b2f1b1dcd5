#include <fmt/core.h>

#include <set>

#include "backends/images/gaps.h"
#include "backends/images/image.h"
#include "support/error.h"
#include "support/limits.h"

namespace edipc {
namespace {

using Entries = std::vector<TableEntry>;

void read_table(const FlashImage& image, const ImageScheme& scheme, const FixedTable& table,
                Page page, Entries& entries) {
  const std::size_t entry_bytes = scheme.entry_bytes(table.kind);
  const std::uint32_t gap = (1U << 8 * scheme.field_bytes) - 1;
  if (table.offset + table.count * entry_bytes > image.system.size()) {
    throw InputError(fmt::format("the {} table at address ${:X} runs past the system area",
                                 names_of(table.kind).noun, table.offset));
  }
  for (int i = 0; i < table.count; ++i) {
    const std::size_t at = table.offset + i * entry_bytes;
    ByteReader reader(image.system, at);
    const std::uint32_t address = reader.le(scheme.field_bytes);
    if (address == gap) continue;
    TableEntry entry{{table.kind, table.first + i, page}, Address{address}, {}};
    const ByteView rest = image.from(entry.address, scheme);
    std::size_t length = rest.size();
    if (is_macro(table.kind)) length = reader.le(scheme.field_bytes);
    if (table.kind == ObjectKind::kString) length = std::ranges::find(rest, 0) - rest.begin() + 1;
    if (is_macro(table.kind) && length == 0) continue;
    if (address < scheme.contents_offset || rest.empty() || length > rest.size()) {
      throw InputError(fmt::format("the entry of {}, at address ${:X}, points outside the image",
                                   describe(entry.id), at));
    }
    entry.bytes = rest.first(length);
    entries.push_back(entry);
  }
}

bool is_empty_directory(const FlashImage& image, const ImageScheme& scheme, int directory) {
  for (std::uint8_t page = 0; page < kPageCount; ++page) {
    const std::size_t at = scheme.page_entry_offset(directory, Page{page});
    if (image.system[at] <= image.system[at + 1]) return false;
  }
  return true;
}

Entries read_all_tables(const Device& device, const FlashImage& image, const Layout& layout,
                        std::vector<std::string>& doubts) {
  const ImageScheme& scheme = *device.scheme;
  Entries entries;
  for (const FixedTable& table : scheme.fixed_tables) {
    if (device.has(table.kind)) read_table(image, scheme, table, Page{}, entries);
  }
  std::set<int> known;
  for (const auto& [kind, entry] : layout.entries) {
    known.insert(entry.directory);
    try {
      const Entries found = read_directory(image, scheme, entry.directory, kind);
      entries.insert(entries.end(), found.begin(), found.end());
    } catch (const InputError& error) {
      if (entry.evidence == Evidence::kProved) throw;
      doubts.push_back(fmt::format("directory {} does not hold {}s: {}", entry.directory,
                                   names_of(kind).noun, error.what()));
    }
  }
  for (int directory = 0; directory < scheme.directory_count; ++directory) {
    if (!known.contains(directory) && !is_empty_directory(image, scheme, directory)) {
      doubts.push_back(
          fmt::format("directory {}, at address ${:X}, is in use but has no known kind", directory,
                      scheme.page_entry_offset(directory, Page{})));
    }
  }
  return entries;
}

}  // namespace

Entries read_directory(const FlashImage& image, const ImageScheme& scheme, int directory,
                       ObjectKind kind) {
  Entries entries;
  for (std::uint8_t page = 0; page < kPageCount; ++page) {
    ByteReader reader(image.system, scheme.page_entry_offset(directory, Page{page}));
    const int first = reader.u8();
    const int last = reader.u8();
    if (first > last) continue;
    const FixedTable table{kind, reader.le(scheme.field_bytes), first, last - first + 1};
    read_table(image, scheme, table, Page{page}, entries);
  }
  const bool g16 = scheme.upload == UploadStyle::kTft && kind >= ObjectKind::kButton &&
                   kind <= ObjectKind::kAnimation;
  for (const TableEntry& entry : entries) {
    if (g16 && entry.bytes[0] != kEscape) {
      throw InputError(fmt::format("address ${:X} holds no picture", offset_of(entry.address)));
    }
  }
  return entries;
}

ImageContents read_image(const Device& device, const FlashImage& image, const Layout& layout) {
  const ImageScheme& scheme = *device.scheme;
  ImageContents contents{.program = {.device = &device}};
  Program& program = contents.program;
  if (scheme.has_header) {
    const ByteView title =
        ByteReader(image.system, ImageScheme::kTitleField).take(scheme.title_bytes);
    program.title.assign(title.begin(), std::ranges::find(title, 0));
  }
  Entries entries = read_all_tables(device, image, layout, contents.doubts);
  std::ranges::stable_sort(entries, {}, &TableEntry::address);
  std::set<Address> gaps;
  for (const Gap& gap : read_gap_list(image, scheme)) gaps.insert(gap.address);
  std::size_t total = 0;
  for (auto entry = entries.begin(); entry != entries.end(); ++entry) {
    // Assets have no length, but no padding either: each runs up to the next object.
    const auto next = std::ranges::upper_bound(entries, entry->address, {}, &TableEntry::address);
    ByteView bytes = entry->bytes;
    if (is_asset(entry->id.kind) && next != entries.end()) {
      bytes =
          bytes.first(std::min(bytes.size(), offset_of(next->address) - offset_of(entry->address)));
    }
    if (const auto gap = gaps.upper_bound(entry->address);
        is_asset(entry->id.kind) && gap != gaps.end()) {
      bytes = bytes.first(std::min(bytes.size(), offset_of(*gap) - offset_of(entry->address)));
    }
    if ((total += bytes.size()) > limits::kFileBytes) {
      throw InputError(fmt::format("its entries, from address ${:X}, add up to more than {} MB",
                                   offset_of(entry->address), limits::kFileBytes >> 20));
    }
    program.share_identical |= next != entry + 1;
    program.objects.push_back({entry->id, to_bytes(bytes), entry->address});
  }
  return contents;
}

}  // namespace edipc
