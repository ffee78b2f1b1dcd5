#include "simulator/firmware/flash_memory.h"

#include "backends/images/records.h"
#include "support/error.h"

namespace edipc::sim {
namespace {

constexpr std::uint8_t kErased = 0xFF;

}  // namespace

void FlashMemory::write(Address address, ByteView bytes) {
  const std::size_t start = offset_of(address);
  if (start >= layout_.capacity()) return;
  bytes = bytes.first(std::min(bytes.size(), layout_.capacity() - start));
  const std::size_t end = start + bytes.size();
  if (bytes_.size() < end) bytes_.resize(end, kErased);
  std::ranges::copy(bytes, bytes_.begin() + static_cast<std::ptrdiff_t>(start));
  decoded_.clear();

  if (start == 0) {
    system_end_ = 0;
    data_end_ = 0;
  }
  std::size_t& area_end = layout_.is_in_data_area(address) ? data_end_ : system_end_;
  area_end = std::max(area_end, end);
}

void FlashMemory::load(const FlashImage& image) {
  write(Address{}, image.system);
  write(static_cast<Address>(layout_.system_capacity), image.data);
}

std::size_t FlashMemory::field(std::size_t offset, std::size_t width) const {
  std::size_t value = 0;
  for (std::size_t i = offset + width; i > offset; --i) {
    value = value << 8 | (i <= bytes_.size() ? bytes_[i - 1] : kErased);
  }
  return value;
}

ByteView FlashMemory::range(std::size_t offset, std::size_t length) const {
  if (offset >= bytes_.size()) return {};
  return ByteView(bytes_).subspan(offset, std::min(length, bytes_.size() - offset));
}

std::optional<std::size_t> FlashMemory::entry_offset(ObjectId id) const {
  FixedTable table{id.kind, 0, 0, 0};
  if (const FixedTable* fixed = layout_.fixed_table_for(id)) {
    table = *fixed;
  } else if (const std::optional<std::size_t> slot = layout_.slot_offset(id.kind, id.page)) {
    if (std::ranges::equal(range(*slot, layout_.entry.slot_bytes()), layout_.empty_slot)) {
      return std::nullopt;
    }
    table.first = static_cast<int>(field(*slot, 1));
    table.count = static_cast<int>(field(*slot + 1, 1)) - table.first + 1;
    table.offset = field(*slot + 2, layout_.entry.slot_address_bytes);
  }
  if (!table.has(id.number)) return std::nullopt;
  return table.offset + (id.number - table.first) * layout_.entry.entry_bytes(id.kind);
}

ByteView FlashMemory::record_at(std::size_t entry, ObjectKind kind) const {
  const EntryForm& form = layout_.entry;
  const std::size_t width = form.address_bytes(kind);
  const std::size_t address = field(entry, width);
  if (address == layout_.no_address(width)) return {};
  if (form.holds_length(kind)) return range(address, field(entry + width, form.length_bytes));
  const ByteView rest = range(address, SIZE_MAX);
  if (!is_macro(kind)) return rest;
  try {
    return macro_body(*device_, form, rest);
  } catch (const InputError&) {
    return {};
  }
}

ByteView FlashMemory::find(ObjectId id) const {
  if (!device_->layout) return host_objects.contains(id) ? host_objects.at(id) : ByteView();
  const std::optional<std::size_t> entry = entry_offset(id);
  const ByteView bytes = entry ? record_at(*entry, id.kind) : ByteView();
  return bytes.empty() && id.page != Page{} ? find({id.kind, id.number}) : bytes;
}

std::shared_ptr<const Sprite> FlashMemory::sprite(ObjectId id) {
  ByteView record = device_->has(id.kind) ? find(id) : ByteView();
  if (record.empty()) return nullptr;
  auto& sprite = decoded_[{id.kind, record.data()}];
  if (sprite) return sprite;

  std::optional<ReadAsset> asset;
  if (layout_.origin == LayoutOrigin::kLearnt) {
    asset = read_asset(*device_, layout_, id.kind, record);
    const auto likeness =
        layout_.likenesses.find(static_cast<Address>(record.data() - bytes_.data()));
    if (likeness != layout_.likenesses.end()) asset = ReadAsset{likeness->second};
    if (!asset) throw InputError("it is in a format that no adopted file explains");
    record = asset->compiled;
  }
  sprite = std::make_shared<Sprite>(decode_asset(device_->format_of(id.kind), record));
  return sprite;
}

FlashMemory::AreaSizes FlashMemory::written_sizes() const {
  return {system_end_, data_end_ - std::min(data_end_, layout_.system_capacity)};
}

FlashMemory::AreaSizes FlashMemory::stated_sizes() const {
  auto [system, data] = written_sizes();
  const bool is_one_area = !layout_.has_data_area();
  for (const HeadField& head_field : layout_.fields) {
    const std::size_t value = field(head_field.offset, head_field.bytes);
    if (head_field.measure == Measure::kSystemBytes) system = value;
    if (head_field.measure == Measure::kDataBytes) data = value;
    if (!is_one_area) continue;
    if (head_field.measure == Measure::kAllBytes) system = value;
    if (head_field.measure == Measure::kRecordsEnd) system = value + layout_.closing_bytes();
    if (head_field.measure == Measure::kBytesAfterHead)
      system = layout_.head.size() + value + layout_.closing_bytes();
    if (head_field.measure == Measure::kTailEnd) {
      system = value + layout_.closing_bytes() - layout_.tail.size();
    }
  }
  return {system, data};
}

FlashImage FlashMemory::image_of(AreaSizes sizes) const {
  if (sizes.system > layout_.system_capacity || sizes.data > layout_.data_capacity) return {};
  FlashImage image{to_bytes(range(0, sizes.system)),
                   to_bytes(range(layout_.system_capacity, sizes.data))};
  image.system.resize(sizes.system, kErased);
  image.data.resize(sizes.data, kErased);
  return image;
}

bool FlashMemory::is_foreign(const FlashImage& image) const {
  if (layout_.is_real()) return false;
  return image.system.size() < layout_.head.size() ||
         image.stored_crc(layout_) != image.computed_crc(layout_);
}

FlashImage FlashMemory::image() const {
  if (blank()) return {};
  FlashImage image = image_of(stated_sizes());
  if (is_foreign(image)) return image_of(written_sizes());
  if (image.from(Address{}, layout_).size() < layout_.head.size()) return {};
  if (layout_.has_data_area() && image.data.size() < layout_.closing_bytes()) return {};
  return image;
}

std::uint16_t FlashMemory::stored_crc(const FlashImage& image) const {
  return is_foreign(image) ? image.whole_crc() : image.stored_crc(layout_);
}

std::uint16_t FlashMemory::computed_crc(const FlashImage& image) const {
  return is_foreign(image) ? image.whole_crc() : image.computed_crc(layout_);
}

Bytes FlashMemory::title() const {
  const ByteView title = range(layout_.title.offset, layout_.title.bytes);
  return {title.begin(), std::ranges::find(title, 0)};
}

}  // namespace edipc::sim
