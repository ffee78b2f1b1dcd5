#include "project/reports/memory_overview.h"

#include <fmt/core.h>

#include <set>

#include "backends/images/records.h"
#include "backends/images/trailers.h"
#include "support/text.h"

namespace edipc {

std::vector<KindUsage> usage_by_kind(const Program& program) {
  std::map<ObjectKind, KindUsage> kinds;
  std::set<Address> seen;
  for (const Object& object : program.objects) {
    const ObjectKind kind = std::min(object.id.kind, ObjectKind::kPowerOnMacro);
    KindUsage& usage = kinds[kind];
    const bool own_bytes = object.address == Address{} || seen.insert(object.address).second;
    usage = {kind, usage.count + 1, usage.bytes + (own_bytes ? record_or_bytes(object).size() : 0)};
  }
  std::vector<KindUsage> list;
  list.reserve(kinds.size());
  for (const auto& [kind, usage] : kinds) list.push_back(usage);
  return list;
}

std::string label_of(const KindUsage& usage) {
  return fmt::format("{} {}{}", usage.count,
                     is_system_macro(usage.kind) ? "system macro" : names_of(usage.kind).noun,
                     usage.count == 1 ? "" : "s");
}

std::string memory_overview(const Program& program, const Upload& upload) {
  const FlashImage& image = upload.image.value();
  const auto line = [](std::string_view label, std::size_t bytes) {
    return fmt::format("  {:<22}{:>11} bytes\n", label, with_thousands(bytes));
  };
  std::string text;
  std::size_t in_objects = 0;
  for (const KindUsage& usage : usage_by_kind(program)) {
    text += line(label_of(usage), usage.bytes);
    in_objects += usage.bytes;
  }
  const std::vector<Gap> gaps = read_gap_list(image, upload.layout);
  std::size_t in_gaps = 0;
  for (std::size_t i = 0; i + 1 < gaps.size(); ++i) in_gaps += gaps[i].bytes;
  if (in_gaps > 0) text += line("gaps", in_gaps);
  in_objects += in_gaps;
  return text + line("tables", image.size() - std::min(in_objects, image.size())) +
         line("used", image.size()) + line("free", upload.layout.capacity() - image.size());
}

std::string crc_text(std::uint16_t crc) { return fmt::format("{:04X}", crc); }

}  // namespace edipc
