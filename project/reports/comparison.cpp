#include "project/reports/comparison.h"

#include <fmt/core.h>

#include "backends/bytecode/disassemble.h"
#include "backends/images/records.h"
#include "project/reports/object_summary.h"
#include "support/error.h"

namespace edipc {
namespace {

using Lines = std::span<const std::string>;

/// The lines that only one side has, by their longest common subsequence.
std::string diff_lines(Lines a, Lines b) {
  constexpr std::size_t kLargestTable = 16'000'000;
  for (; !a.empty() && !b.empty() && a.front() == b.front(); b = b.subspan(1)) a = a.subspan(1);
  for (; !a.empty() && !b.empty() && a.back() == b.back(); b = b.first(b.size() - 1))
    a = a.first(a.size() - 1);
  const std::size_t width = b.size() + 1;
  // Past the limit, all that lies between the first and last change is shown as replaced.
  std::vector<std::uint16_t> common(a.size() * b.size() <= kLargestTable ? (a.size() + 1) * width
                                                                         : 0);
  for (std::size_t i = common.empty() ? 0 : a.size(); i-- > 0;) {
    for (std::size_t j = b.size(); j-- > 0;) {
      std::uint16_t* cell = &common[i * width + j];
      *cell = a[i] == b[j] ? static_cast<std::uint16_t>(cell[width + 1] + 1)
                           : std::max(cell[1], cell[width]);
    }
  }
  std::string text;
  for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
    const bool both = i < a.size() && j < b.size();
    if (both && a[i] == b[j]) {
      ++i;
      ++j;
    } else if (both ? common.empty() || common[(i + 1) * width + j] >= common[i * width + j + 1]
                    : i < a.size()) {
      text += fmt::format("  - {}\n", a[i++]);
    } else {
      text += fmt::format("  + {}\n", b[j++]);
    }
  }
  return text;
}

/// In a learnt layout two forms of a picture may have the same record.
bool are_equal(const std::array<const Object*, 2>& pair) {
  const bool has_records = !pair[0]->record.empty() && !pair[1]->record.empty();
  return has_records ? pair[0]->record == pair[1]->record : pair[0]->bytes == pair[1]->bytes;
}

std::string compare(const std::array<ComparedFile, 2>& files, ObjectId id,
                    const std::array<const Object*, 2>& pair) {
  const bool both = pair[0] != nullptr && pair[1] != nullptr;
  if (both && are_equal(pair)) return {};
  std::array<std::vector<std::string>, 2> lines;
  for (const int side : {0, 1}) {
    if (pair[side] == nullptr) continue;
    const Device& device = *files[side].program.device;
    lines[side] = source_lines(device, *pair[side]);
    if (!is_asset(id.kind)) continue;
    const std::string summary = naming_file(files[side].path.string(),
                                            [&] { return summarise_asset(device, *pair[side]); });
    lines[side].push_back(
        fmt::format("{} bytes, {}", record_or_bytes(*pair[side]).size(), summary));
  }
  const std::string changes = diff_lines(lines[0], lines[1]);
  if (both)
    return fmt::format("{} differs\n{}", describe(id),
                       changes.empty() ? "  in its pixels\n" : changes);
  return fmt::format("{} is only in {}\n{}", describe(id),
                     files[pair[0] != nullptr ? 0 : 1].path.string(), changes);
}

}  // namespace

std::string describe_differences(const std::array<ComparedFile, 2>& files) {
  std::map<ObjectId, std::array<const Object*, 2>> objects;
  for (const int side : {0, 1}) {
    for (const Object& object : files[side].program.objects) objects[object.id][side] = &object;
  }
  const Program& a = files[0].program;
  const Program& b = files[1].program;
  std::string text;
  if (a.device != b.device)
    text += fmt::format("the display differs\n  - {}\n  + {}\n", a.device->name, b.device->name);
  if (a.title != b.title)
    text += fmt::format("the title differs\n  - {}\n  + {}\n", quote_bytes(a.title),
                        quote_bytes(b.title));
  for (const auto& [id, pair] : objects) text += compare(files, id, pair);
  return text;
}

}  // namespace edipc
