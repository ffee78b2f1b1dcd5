// The link on a base, in which objects keep the addresses of an earlier build.
#include <set>
#include <unordered_map>

#include "backends/images/free_room.h"
#include "backends/images/image_writer.h"
#include "backends/images/trailers.h"
#include "support/error.h"

namespace edipc {
namespace {

class BaseLinker {
 public:
  BaseLinker(Program& program, const Layout& layout, const FlashImage& base)
      : program_(program),
        layout_(layout),
        base_(base),
        writer_(program, layout),
        rooms_(empty_rooms()),
        old_(read_image(*program.device, base, layout).program) {
    for (const Object& object : old_.objects) {
      old_by_id_[object.id] = &object;
      old_by_bytes_[as_text(object.bytes)].insert(object.address);
    }
  }

  std::optional<FlashImage> link() {
    if (!place_objects()) return std::nullopt;
    const auto has_moved = [](const Object& o) { return o.pinned && *o.pinned != o.address; };
    if (std::ranges::any_of(program_.objects, has_moved)) return std::nullopt;

    FlashImage& image = writer_.image();
    append(image.system, base_.from(static_cast<Address>(writer_.tables_end()), layout_));
    image.system.resize(rooms_.system.used_end(), layout_.filler);
    image.data = base_.data;
    image.data.resize(rooms_.data.used_end() - layout_.system_capacity, layout_.filler);
    writer_.write_objects();
    append(image.last_area(layout_), encode_ledger(program_.ledger));
    return with_gap_list(image);
  }

 private:
  struct Rooms {
    FreeRoom system;
    FreeRoom data;
  };
  /// Indices of objects.
  using Indices = std::vector<std::size_t>;
  using Attempt = bool (BaseLinker::*)(std::size_t index);

  [[nodiscard]] Rooms empty_rooms() const {
    const std::size_t closing = layout_.has_data_area() ? 0 : layout_.closing_bytes();
    const std::size_t alignment = layout_.placement.alignment;
    return {{{writer_.tables_end(), layout_.system_capacity - closing}, alignment},
            {{layout_.system_capacity, layout_.capacity()}, alignment}};
  }

  [[nodiscard]] std::size_t bytes_of(std::size_t index) const {
    return writer_.records()[index].size();
  }

  /// The list also marks the image as edipc's own, unless it is the base itself or a plain link.
  std::optional<FlashImage> with_gap_list(FlashImage& image) {
    std::vector<Gap> gaps = rooms_.system.gaps();
    std::ranges::copy(rooms_.data.gaps(), std::back_inserter(gaps));
    if (fits(image)) {
      FlashImage unmarked = image;
      unmarked.seal(layout_);
      if (unmarked == base_ || is_plain_link(unmarked)) return unmarked;
    }
    append(image.system, encode_gap_list(gaps, layout_));
    if (!fits(image)) return std::nullopt;
    image.seal(layout_);
    return std::move(image);
  }

  [[nodiscard]] bool fits(const FlashImage& image) const {
    const std::size_t closing = layout_.closing_bytes();
    if (!layout_.has_data_area()) return image.system.size() + closing <= layout_.system_capacity;
    return image.system.size() <= layout_.system_capacity &&
           image.data.size() + closing <= layout_.data_capacity;
  }

  [[nodiscard]] bool is_plain_link(const FlashImage& image) const {
    try {
      Program copy = program_;
      return link_program(copy, layout_) == image;
    } catch (const InputError&) {
      return false;
    }
  }

  bool place_objects() {
    const Indices homeless = place_all_but(std::nullopt);
    if (homeless.empty()) return true;
    const std::size_t largest =
        *std::ranges::max_element(homeless, {}, [&](std::size_t i) { return bytes_of(i); });
    rooms_ = empty_rooms();
    return claim_cheapest_place(largest, homeless) && place_all_but(largest).empty();
  }

  /// Gives those for which there is no room.
  Indices place_all_but(std::optional<std::size_t> placed_already) {
    shared_.clear();
    Indices waiting;
    for (std::size_t i = 0; i < program_.objects.size(); ++i) {
      if (i != placed_already) waiting.push_back(i);
    }
    for (const Attempt attempt : {&BaseLinker::keep_if_unchanged, &BaseLinker::keep_if_renumbered,
                                  &BaseLinker::keep_if_it_fits, &BaseLinker::take_free_room}) {
      std::erase_if(waiting, [&](std::size_t i) { return share(i) || (this->*attempt)(i); });
    }
    return waiting;
  }

  [[nodiscard]] const Object* old_object(std::size_t index) const {
    const auto old = old_by_id_.find(program_.objects[index].id);
    return old != old_by_id_.end() ? old->second : nullptr;
  }

  bool keep_if_unchanged(std::size_t index) {
    const Object& object = program_.objects[index];
    if (object.pinned) return take_place(index, *object.pinned);
    const Object* old = old_object(index);
    if (old == nullptr) return false;
    const bool is_unchanged =
        old->bytes == object.bytes || std::ranges::equal(old->record, writer_.records()[index]);
    return is_unchanged && take_place(index, old->address);
  }

  bool keep_if_renumbered(std::size_t index) {
    const auto twins = old_by_bytes_.find(as_text(program_.objects[index].bytes));
    if (twins == old_by_bytes_.end()) return false;
    return std::ranges::any_of(twins->second,
                               [&](Address address) { return take_place(index, address); });
  }

  bool keep_if_it_fits(std::size_t index) {
    const Object* old = old_object(index);
    return old != nullptr && take_place(index, old->address);
  }

  bool take_free_room(std::size_t index) {
    for (FreeRoom* room : {&rooms_.system, &rooms_.data}) {
      if (!may_lie_in(*room, program_.objects[index].id.kind)) continue;
      const std::optional<std::size_t> address = room->take(bytes_of(index));
      if (!address) continue;
      settle(index, static_cast<Address>(*address));
      return true;
    }
    return false;
  }

  /// Whether an object of this kind is known to work, or is put by a plain link, in that area.
  [[nodiscard]] bool may_lie_in(const FreeRoom& room, ObjectKind kind) const {
    const bool is_data = &room == &rooms_.data;
    if (layout_.placement.data_kinds.contains(kind)) return is_data;
    return !is_data || (layout_.placement.spills && !is_system_macro(kind));
  }

  /// Where no gap holds an object, it takes the place from which the fewest bytes must move.
  bool claim_cheapest_place(std::size_t index, const Indices& homeless) {
    std::map<std::size_t, std::size_t> placed;
    for (std::size_t other = 0; other < program_.objects.size(); ++other) {
      if (std::ranges::count(homeless, other) > 0) continue;
      placed[offset_of(program_.objects[other].address)] = bytes_of(other);
    }
    std::multimap<std::size_t, std::size_t> starts_by_cost;
    for (const auto& [address, length] : placed) {
      for (const std::size_t start : {address, address + length}) {
        const auto end = placed.lower_bound(start + bytes_of(index));
        std::size_t cost = 0;
        for (auto next = placed.lower_bound(start); next != end; ++next) cost += next->second;
        if (start % layout_.placement.alignment == 0) starts_by_cost.emplace(cost, start);
      }
    }
    return std::ranges::any_of(starts_by_cost, [&](const auto& entry) {
      return take_place(index, static_cast<Address>(entry.second));
    });
  }

  bool take_place(std::size_t index, Address address) {
    FreeRoom& room = layout_.is_in_data_area(address) ? rooms_.data : rooms_.system;
    if (!may_lie_in(room, program_.objects[index].id.kind)) return false;
    if (!room.take_at(offset_of(address), bytes_of(index))) return false;
    settle(index, address);
    return true;
  }

  void settle(std::size_t index, Address address) {
    Object& object = program_.objects[index];
    object.address = address;
    if (program_.share_identical) shared_[object.id.kind][as_text(object.bytes)] = address;
  }

  bool share(std::size_t index) {
    Object& object = program_.objects[index];
    const auto& of_kind = shared_[object.id.kind];
    const auto twin = of_kind.find(as_text(object.bytes));
    if (twin == of_kind.end()) return false;
    object.address = twin->second;
    return true;
  }

  Program& program_;
  const Layout& layout_;
  const FlashImage& base_;
  ImageWriter writer_;
  Rooms rooms_;
  const Program old_;
  std::map<ObjectId, const Object*> old_by_id_;
  std::unordered_map<std::string_view, std::set<Address>> old_by_bytes_;
  std::map<ObjectKind, std::unordered_map<std::string_view, Address>> shared_;
};

}  // namespace

std::optional<FlashImage> link_on_base(Program& program, const Layout& layout,
                                       const FlashImage& base) {
  return BaseLinker(program, layout, base).link();
}

}  // namespace edipc
