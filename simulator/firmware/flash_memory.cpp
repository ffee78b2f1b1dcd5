#include "simulator/firmware/flash_memory.h"

namespace edipc::sim {

void FlashMemory::write(Address address, ByteView bytes) {
  const std::size_t capacity = device_->scheme ? device_->scheme->capacity() : 0;
  const std::size_t start = offset_of(address);
  if (start >= capacity) return;
  bytes = bytes.first(std::min(bytes.size(), capacity - start));
  if (bytes_.size() < start + bytes.size())
    bytes_.resize(start + bytes.size(), ImageScheme::kUnused);
  std::ranges::copy(bytes, bytes_.begin() + static_cast<std::ptrdiff_t>(start));
  decoded_.clear();
}

void FlashMemory::load(const FlashImage& image) {
  write(Address{}, image.system);
  write(static_cast<Address>(device_->scheme->system_capacity), image.data);
}

std::size_t FlashMemory::field(std::size_t offset, std::size_t width) const {
  std::size_t value = 0;
  for (std::size_t i = offset + width; i-- > offset;) {
    value = value << 8 | (i < bytes_.size() ? bytes_[i] : ImageScheme::kUnused);
  }
  return value;
}

ByteView FlashMemory::range(std::size_t offset, std::size_t length) const {
  if (offset >= bytes_.size()) return {};
  return ByteView(bytes_).subspan(offset, std::min(length, bytes_.size() - offset));
}

std::optional<std::size_t> FlashMemory::entry_offset(ObjectId id) const {
  const ImageScheme& scheme = *device_->scheme;
  FixedTable table{id.kind, 0, 0, 0};
  const auto fixed = std::ranges::find(scheme.fixed_tables, id.kind, &FixedTable::kind);
  if (fixed != scheme.fixed_tables.end()) {
    table = *fixed;
  } else if (const auto entry = layout_.entries.find(id.kind); entry != layout_.entries.end()) {
    const std::size_t at = scheme.page_entry_offset(entry->second.directory, id.page);
    table.first = static_cast<int>(field(at, 1));
    table.count = static_cast<int>(field(at + 1, 1)) - table.first + 1;
    table.offset = field(at + 2, scheme.field_bytes);
  }
  if (id.number < table.first || id.number >= table.first + table.count) return std::nullopt;
  return table.offset + (id.number - table.first) * scheme.entry_bytes(id.kind);
}

ByteView FlashMemory::find(ObjectId id) const {
  if (!device_->scheme) return host_objects.contains(id) ? host_objects.at(id) : ByteView();
  const std::size_t width = device_->scheme->field_bytes;
  ByteView bytes;
  if (const std::optional<std::size_t> entry = entry_offset(id)) {
    bytes =
        range(field(*entry, width), is_macro(id.kind) ? field(*entry + width, width) : SIZE_MAX);
  }
  return bytes.empty() && id.page != Page{} ? find({id.kind, id.number}) : bytes;
}

std::shared_ptr<const Sprite> FlashMemory::sprite(ObjectId id) {
  const ByteView record = device_->has(id.kind) ? find(id) : ByteView();
  if (record.empty()) return nullptr;
  auto& sprite = decoded_[{id.kind, record.data()}];
  if (!sprite) sprite = std::make_shared<Sprite>(decode_asset(device_->format_of(id.kind), record));
  return sprite;
}

FlashImage FlashMemory::image() const {
  if (!device_->scheme) return {};
  const ImageScheme& scheme = *device_->scheme;
  const std::size_t system = scheme.has_header
                                 ? field(ImageScheme::kSystemSizeField, scheme.field_bytes)
                                 : field(0, scheme.field_bytes) + ImageScheme::kCrcBytes;
  const std::size_t data =
      scheme.has_header ? field(ImageScheme::kDataSizeField, scheme.field_bytes) : 0;
  // A vendor's file need not have the tables of a scheme that is only a guess.
  if (system < (scheme.is_guess() ? ImageScheme::kTitleField : scheme.contents_offset) || blank() ||
      system > scheme.system_capacity || data > scheme.data_capacity)
    return {};
  FlashImage image{to_bytes(range(0, system)), to_bytes(range(scheme.system_capacity, data))};
  image.system.resize(system, ImageScheme::kUnused);
  image.data.resize(data, ImageScheme::kUnused);
  return image;
}

Bytes FlashMemory::title() const {
  if (!device_->scheme || device_->scheme->title_field == 0) return {};
  const ByteView title = range(device_->scheme->title_field, device_->scheme->title_bytes);
  return {title.begin(), std::ranges::find(title, 0)};
}

}  // namespace edipc::sim
