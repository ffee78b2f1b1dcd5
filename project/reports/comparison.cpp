#include "project/reports/comparison.h"

#include <fmt/core.h>

#include "backends/bytecode/disassemble.h"
#include "backends/images/records.h"
#include "project/reports/object_summary.h"
#include "support/error.h"

namespace edipc {
namespace {

using Lines = std::span<const std::string>;

/// How many lines the two have in common from each pair of places on.
class CommonLines {
 public:
  CommonLines(Lines a, Lines b) : width_(b.size() + 1) {
    // Past the limit, all that lies between the first and last change is shown as replaced.
    constexpr std::size_t kLargestTable = 16'000'000;
    if (a.size() * b.size() > kLargestTable) return;
    counts_.resize((a.size() + 1) * width_);
    for (std::size_t i = a.size(); i > 0; --i) {
      for (std::size_t j = b.size(); j > 0; --j) {
        const int count =
            a[i - 1] == b[j - 1] ? from(i, j) + 1 : std::max(from(i - 1, j), from(i, j - 1));
        counts_[(i - 1) * width_ + j - 1] = static_cast<std::uint16_t>(count);
      }
    }
  }

  [[nodiscard]] int from(std::size_t i, std::size_t j) const {
    return counts_.empty() ? 0 : counts_[i * width_ + j];
  }

 private:
  std::size_t width_;
  std::vector<std::uint16_t> counts_;
};

/// The lines that only one side has, by their longest common subsequence.
std::string diff_lines(Lines a, Lines b) {
  while (!a.empty() && !b.empty() && a.front() == b.front()) {
    a = a.subspan(1);
    b = b.subspan(1);
  }
  while (!a.empty() && !b.empty() && a.back() == b.back()) {
    a = a.first(a.size() - 1);
    b = b.first(b.size() - 1);
  }
  const CommonLines common(a, b);
  std::string text;
  std::size_t i = 0;
  std::size_t j = 0;
  while (i < a.size() || j < b.size()) {
    const bool both = i < a.size() && j < b.size();
    const bool is_removed = both ? common.from(i + 1, j) >= common.from(i, j + 1) : i < a.size();
    if (both && a[i] == b[j]) {
      ++i;
      ++j;
    } else if (is_removed) {
      text += fmt::format("  - {}\n", a[i]);
      ++i;
    } else {
      text += fmt::format("  + {}\n", b[j]);
      ++j;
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
