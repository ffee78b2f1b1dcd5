#include <fmt/core.h>

#include <set>
#include <unordered_map>

#include "backends/images/free_room.h"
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

  std::optional<FlashImage> link_on(const FlashImage& base) {
    reserve_tables();
    const std::size_t closing = scheme_.has_closing_crc ? ImageScheme::kCrcBytes : 0;
    const Rooms empty{{image_.system.size(), scheme_.system_capacity - closing},
                      {scheme_.system_capacity, scheme_.capacity()}};
    const Program old = read_image(*program_.device, base, layout_).program;
    Rooms rooms = empty;
    std::vector<Object*> homeless = place_on(old, rooms, nullptr);
    if (!homeless.empty()) {
      Object& largest =
          **std::ranges::max_element(homeless, {}, [](const Object* o) { return o->bytes.size(); });
      if (!claim_cheapest_place(largest, homeless, rooms = empty) ||
          !place_on(old, rooms, &largest).empty())
        return std::nullopt;
    }

    const std::size_t tables_end = image_.system.size();
    const ByteView old_system =
        base.from(static_cast<Address>(std::min(tables_end, base.system.size())), scheme_);
    if (tables_end < scheme_.system_capacity) append(image_.system, old_system);
    image_.system.resize(rooms.system.used_end(), ImageScheme::kUnused);
    image_.data = base.data;
    image_.data.resize(rooms.data.used_end() - scheme_.system_capacity, ImageScheme::kUnused);
    for (const Object& object : program_.objects) {
      const std::size_t at = offset_of(object.address);
      std::ranges::copy(object.bytes, at < scheme_.system_capacity
                                          ? &image_.system[at]
                                          : &image_.data[at - scheme_.system_capacity]);
      write_entry(object);
    }
    std::vector<Gap> gaps = rooms.system.gaps();
    std::ranges::copy(rooms.data.gaps(), std::back_inserter(gaps));
    append(image_.system, encode_gap_list(gaps, scheme_));
    if (image_.system.size() + closing > scheme_.system_capacity) return std::nullopt;
    image_.seal(scheme_);
    return std::move(image_);
  }

 private:
  struct Rooms {
    FreeRoom system;
    FreeRoom data;
  };

  /// Whether an object of this kind is known to work, or is put by a plain link, in that area.
  [[nodiscard]] bool may_lie(ObjectKind kind, bool in_data) const {
    if (scheme_.data_capacity == 0 || is_system_macro(kind)) return !in_data;
    return in_data || !is_asset(kind);
  }

  /// Where no gap holds an object, it takes the place from which the fewest bytes must move.
  bool claim_cheapest_place(Object& object, const std::vector<Object*>& homeless, Rooms& rooms) {
    std::map<std::size_t, std::size_t> placed;
    for (const Object& other : program_.objects) {
      if (std::ranges::count(homeless, &other) == 0)
        placed[offset_of(other.address)] = other.bytes.size();
    }
    std::multimap<std::size_t, std::size_t> starts_by_cost;
    const std::size_t size = object.bytes.size();
    for (const auto& [address, length] : placed) {
      for (const std::size_t start : {address, address + length}) {
        std::size_t cost = 0;
        for (auto next = placed.lower_bound(start);
             next != placed.end() && next->first < start + size; ++next)
          cost += next->second;
        starts_by_cost.emplace(cost, start);
      }
    }
    return std::ranges::any_of(starts_by_cost, [&](const auto& entry) {
      return take_place(object, static_cast<Address>(entry.second), rooms);
    });
  }

  bool take_place(Object& object, Address address, Rooms& rooms) const {
    const bool in_data = offset_of(address) >= scheme_.system_capacity;
    if (!may_lie(object.id.kind, in_data) ||
        !(in_data ? rooms.data : rooms.system).take_at(offset_of(address), object.bytes.size()))
      return false;
    object.address = address;
    return true;
  }

  // First what is unchanged, then what was renumbered, then what fits its old place, then the rest.
  // Gives those for which there is no room.
  std::vector<Object*> place_on(const Program& old, Rooms& rooms, const Object* placed_already) {
    placed_.clear();
    std::map<ObjectId, const Object*> by_id;
    std::unordered_multimap<std::string_view, Address> by_bytes;
    for (const Object& object : old.objects) {
      by_id[object.id] = &object;
      by_bytes.emplace(as_text(object.bytes), object.address);
    }
    std::vector<Object*> waiting;
    for (Object& object : program_.objects) {
      if (&object != placed_already) waiting.push_back(&object);
    }
    const auto settle = [&](Object& object, std::optional<std::size_t> address) {
      if (address) object.address = static_cast<Address>(*address);
      if (address && program_.share_identical)
        placed_[object.id.kind][as_text(object.bytes)] = object.address;
      return address.has_value();
    };
    const auto take_at = [&](Object& object, Address address) {
      return take_place(object, address, rooms) && settle(object, offset_of(address));
    };
    const auto place_those = [&](const auto& place) {
      std::erase_if(waiting, [&](Object* object) { return share(*object) || place(*object); });
    };
    place_those([&](Object& o) {
      return by_id.contains(o.id) && by_id[o.id]->bytes == o.bytes &&
             take_at(o, by_id[o.id]->address);
    });
    place_those([&](Object& o) {
      const auto [first, last] = by_bytes.equal_range(as_text(o.bytes));
      std::set<Address> addresses;
      for (auto twin = first; twin != last; ++twin) addresses.insert(twin->second);
      return std::ranges::any_of(addresses, [&](Address address) { return take_at(o, address); });
    });
    place_those(
        [&](Object& o) { return by_id.contains(o.id) && take_at(o, by_id[o.id]->address); });
    place_those([&](Object& o) {
      return (may_lie(o.id.kind, false) && settle(o, rooms.system.take(o.bytes.size()))) ||
             (may_lie(o.id.kind, true) && settle(o, rooms.data.take(o.bytes.size())));
    });
    return waiting;
  }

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
  for (std::size_t i = 0; scheme.title_field != 0 && i < scheme.title_bytes; ++i) {
    image.system[scheme.title_field + i] = i < title.size() ? title[i] : 0;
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

std::optional<FlashImage> link_on_base(Program& program, const Layout& layout,
                                       const FlashImage& base) {
  return Linker(program, layout).link_on(base);
}

}  // namespace edipc
