#include "backends/images/image_writer.h"

#include <fmt/core.h>

#include "backends/images/adoption.h"
#include "backends/images/placement.h"
#include "support/error.h"

namespace edipc {
namespace {

[[noreturn]] void refuse_unseen_place(const Layout& layout, ObjectId id) {
  const std::string_view noun = names_of(id.kind).noun;
  bool has_kind = layout.entries.contains(id.kind);
  bool has_page = false;
  for (const FixedTable& table : layout.fixed_tables) {
    has_kind = has_kind || table.kind == id.kind;
    has_page = has_page || (table.kind == id.kind && table.page == id.page);
  }
  std::string lack = fmt::format("where a {} goes", noun);
  if (has_kind) lack = fmt::format("where a {} of page {} goes", noun, number_of(id.page));
  if (has_page) lack = fmt::format("that the table of {}s reaches number {}", noun, id.number);
  throw InputError(fmt::format("{} cannot be stored: no adopted file shows {}", describe(id), lack),
                   std::string(kHowToLearnMore));
}

/// Before the records are made, since a kind that is unknown is the better message.
const Program& with_places_checked(const Program& program, const Layout& layout) {
  for (const Object& object : program.objects) {
    const ObjectId id = object.id;
    if (layout.fixed_table_for(id) == nullptr && !layout.slot_offset(id.kind, id.page)) {
      refuse_unseen_place(layout, id);
    }
  }
  return program;
}

void require_known_empty_slots(const Layout& layout,
                               const std::map<std::size_t, FixedTable>& tables) {
  if (!layout.empty_slot.empty()) return;
  for (const auto& [kind, entry] : layout.entries) {
    const Directory& directory = layout.directories[entry.directory];
    for (int page = directory.pages.min; page <= directory.pages.max; ++page) {
      if (tables.contains(directory.slot_offset(page))) continue;
      throw InputError(fmt::format("page {} has no {} now, and no adopted file shows how an empty "
                                   "page is stored",
                                   page, names_of(kind).noun),
                       std::string(kHowToLearnMore));
    }
  }
}

}  // namespace

ImageWriter::ImageWriter(const Program& program, const Layout& layout)
    : program_(with_places_checked(program, layout)),
      layout_(layout),
      image_(blank_image(layout, program.title)),
      records_(program, layout) {
  reserve_tables();
}

void ImageWriter::reserve_tables() {
  for (const Object& object : program_.objects) {
    const ObjectId id = object.id;
    const std::optional<std::size_t> slot = layout_.slot_offset(id.kind, id.page);
    if (!slot) continue;
    FixedTable& table =
        tables_.try_emplace(*slot, FixedTable{id.kind, 0, id.number, 1, id.page}).first->second;
    const int last = std::max(table.first + table.count - 1, id.number);
    table.first = std::min(table.first, id.number);
    table.count = last - table.first + 1;
  }
  require_known_empty_slots(layout_, tables_);

  Bytes& system = image_.system;
  const Placement& placement = layout_.placement;
  for (auto& [slot, table] : tables_) {
    if (placement.aligns_tables) {
      system.resize(rounded_up(system.size(), placement.alignment), placement.padding_byte);
    }
    table.offset = system.size();
    store_le(system, slot, table.first, 1);
    store_le(system, slot + 1, table.first + table.count - 1, 1);
    store_field(system, slot + 2, table.offset, layout_.entry.slot_address_bytes);
    system.resize(table.offset + table.count * layout_.entry.entry_bytes(table.kind),
                  layout_.filler);
  }
  tables_end_ = system.size();
}

void ImageWriter::write_objects() {
  for (std::size_t i = 0; i < program_.objects.size(); ++i) {
    const Object& object = program_.objects[i];
    const bool in_data = layout_.is_in_data_area(object.address);
    Bytes& area = in_data ? image_.data : image_.system;
    const std::size_t offset = offset_of(object.address) - (in_data ? layout_.system_capacity : 0);
    std::ranges::copy(records_[i], area.begin() + static_cast<std::ptrdiff_t>(offset));
    write_entry(object, records_[i].size());
  }
}

void ImageWriter::write_entry(const Object& object, std::size_t record_bytes) {
  const ObjectId id = object.id;
  const EntryForm& form = layout_.entry;
  const std::optional<std::size_t> slot = layout_.slot_offset(id.kind, id.page);
  const FixedTable& table = slot ? tables_.at(*slot) : *layout_.fixed_table_for(id);
  const std::size_t at = table.offset + (id.number - table.first) * form.entry_bytes(id.kind);
  const std::size_t address_bytes = form.address_bytes(id.kind);
  store_field(image_.system, at, offset_of(object.address), address_bytes);
  if (form.holds_length(id.kind)) {
    store_field(image_.system, at + address_bytes, record_bytes, form.length_bytes);
  }
}

}  // namespace edipc
