#include "backends/images/layout.h"

namespace edipc {

std::string_view name_of(Evidence evidence) {
  constexpr std::array<std::string_view, 5> kNames = {"proved", "documented", "assumed",
                                                      "calibrated", "rehearsed"};
  return kNames[static_cast<std::size_t>(evidence)];
}

std::size_t FileForm::block_bytes(std::size_t image_bytes) const {
  constexpr std::size_t kMostBlocks = 255;
  constexpr std::size_t kGrain = 1024;
  if (block_rule == BlockRule::kFixed) return fixed_block_bytes;
  return (image_bytes / kMostBlocks / kGrain + 1) * kGrain;
}

std::uint32_t Layout::no_address(std::size_t bytes) const {
  std::uint32_t value = 0;
  for (std::size_t i = 0; i < bytes; ++i) value = value << 8 | filler;
  return value;
}

const FixedTable* Layout::fixed_table_for(ObjectId id) const {
  for (const FixedTable& table : fixed_tables) {
    if (table.kind == id.kind && table.page == id.page && table.has(id.number)) return &table;
  }
  return nullptr;
}

std::optional<std::size_t> Layout::slot_offset(ObjectKind kind, Page page) const {
  const auto found = entries.find(kind);
  if (found == entries.end()) return std::nullopt;
  const Directory& directory = directories[found->second.directory];
  if (!directory.pages.contains(number_of(page))) return std::nullopt;
  return directory.slot_offset(number_of(page));
}

}  // namespace edipc
