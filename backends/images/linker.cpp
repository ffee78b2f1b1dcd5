#include <fmt/core.h>

#include <unordered_map>

#include "backends/images/image.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

class Linker {
 public:
  Linker(Program& program, const Layout& layout)
      : program_(program),
        scheme_(*program.device->scheme),
        layout_(layout),
        image_(blank_image(scheme_, program.title)) {}

  FlashImage link() {
    reserve_tables();
    if (scheme_.data_capacity == 0) {
      for (Object& object : program_.objects) place(object, false);
    } else {
      place_in_two_areas();
    }
    const std::size_t closing = scheme_.has_closing_crc ? ImageScheme::kCrcBytes : 0;
    require_room(image_.system.size() + closing, scheme_.system_capacity,
                 scheme_.data_capacity == 0 ? "the flash" : "the flash's system area");
    require_room(image_.data.size(), scheme_.data_capacity, "the flash");
    for (const Object& object : program_.objects) write_entry(object);
    image_.seal(scheme_);
    return std::move(image_);
  }

 private:
  struct Table {
    Range numbers{255, 0};
    std::size_t offset = 0;
  };

  void reserve_tables() {
    for (const Object& object : program_.objects) {
      const auto entry = layout_.entries.find(object.id.kind);
      if (entry == layout_.entries.end()) continue;
      Range& numbers = tables_[{entry->second.directory, object.id.page}].numbers;
      numbers = {std::min(numbers.min, object.id.number), std::max(numbers.max, object.id.number)};
      kinds_[entry->second.directory] = object.id.kind;
    }
    for (auto& [key, table] : tables_) {
      const auto [directory, page] = key;
      const std::size_t at = scheme_.page_entry_offset(directory, page);
      table.offset = image_.system.size();
      store_le(image_.system, at, table.numbers.min, 1);
      store_le(image_.system, at + 1, table.numbers.max, 1);
      store_le(image_.system, at + 2, table.offset, scheme_.field_bytes);
      const std::size_t entries = table.numbers.max - table.numbers.min + 1;
      image_.system.resize(table.offset + entries * scheme_.entry_bytes(kinds_[directory]),
                           ImageScheme::kUnused);
    }
  }

  // Macros and strings fill the system area and then follow the assets, so that an edit to
  // one moves no asset.
  void place_in_two_areas() {
    for (Object& object : program_.objects) {
      const bool asset = is_asset(object.id.kind);
      if (asset || is_system_macro(object.id.kind)) place(object, asset);
    }
    bool full = false;
    for (Object& object : program_.objects) {
      if (is_asset(object.id.kind) || is_system_macro(object.id.kind)) continue;
      if (share(object)) continue;
      full = full || image_.system.size() + object.bytes.size() > scheme_.system_capacity;
      place(object, full);
    }
  }

  bool share(Object& object) {
    if (!program_.share_identical) return false;
    const auto twin = placed_[object.id.kind].find(as_text(object.bytes));
    if (twin == placed_[object.id.kind].end()) return false;
    object.address = twin->second;
    return true;
  }

  void place(Object& object, bool in_data) {
    if (share(object)) return;
    Bytes& area = in_data ? image_.data : image_.system;
    object.address = static_cast<Address>(area.size() + (in_data ? scheme_.system_capacity : 0));
    append(area, object.bytes);
    if (program_.share_identical) placed_[object.id.kind][as_text(object.bytes)] = object.address;
  }

  void write_entry(const Object& object) {
    const ObjectId id = object.id;
    const auto fixed = std::ranges::find(scheme_.fixed_tables, id.kind, &FixedTable::kind);
    const Table table = fixed != scheme_.fixed_tables.end()
                            ? Table{{fixed->first}, fixed->offset}
                            : tables_.at({layout_.entries.at(id.kind).directory, id.page});
    const std::size_t at =
        table.offset + (id.number - table.numbers.min) * scheme_.entry_bytes(id.kind);
    store_le(image_.system, at, offset_of(object.address), scheme_.field_bytes);
    if (is_macro(id.kind)) {
      store_le(image_.system, at + scheme_.field_bytes, object.bytes.size(), scheme_.field_bytes);
    }
  }

  void require_room(std::size_t used, std::size_t capacity, std::string_view area) const {
    constexpr std::size_t kMostNamed = 5;
    if (used <= capacity) return;
    std::vector<const Object*> largest;
    for (const Object& object : program_.objects) largest.push_back(&object);
    std::ranges::stable_sort(largest, std::greater(),
                             [](const Object* o) { return o->bytes.size(); });
    largest.resize(std::min(largest.size(), kMostNamed));
    std::vector<std::string> names;
    names.reserve(largest.size());
    for (const Object* object : largest) {
      names.push_back(
          fmt::format("{} ({} bytes)", describe(object->id), with_thousands(object->bytes.size())));
    }
    throw InputError(
        fmt::format("{} is full: the project needs {} bytes more than the {} that it holds; the "
                    "largest objects are {}",
                    area, with_thousands(used - capacity), with_thousands(capacity),
                    join_words(names)),
        "try --optimize, a lower MaxColorDepth, or fewer characters in a font");
  }

  Program& program_;
  const ImageScheme& scheme_;
  const Layout& layout_;
  FlashImage image_;
  std::map<std::pair<int, Page>, Table> tables_;
  std::map<int, ObjectKind> kinds_;
  std::map<ObjectKind, std::unordered_map<std::string_view, Address>> placed_;
};

}  // namespace

FlashImage blank_image(const ImageScheme& scheme, ByteView title) {
  FlashImage image{.system = Bytes(scheme.contents_offset, ImageScheme::kUnused)};
  for (std::size_t i = 0; scheme.has_header && i < scheme.title_bytes; ++i) {
    image.system[ImageScheme::kTitleField + i] = i < title.size() ? title[i] : 0;
  }
  // An empty page runs from 255 to 0.
  for (int page = 0; page < scheme.directory_count * kPageCount; ++page) {
    image.system[scheme.directories_offset + page * ImageScheme::kPageEntryBytes + 1] = 0;
  }
  return image;
}

FlashImage link_program(Program& program, const Layout& layout) {
  return Linker(program, layout).link();
}

}  // namespace edipc
