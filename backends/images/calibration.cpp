#include "backends/images/calibration.h"

#include <fmt/core.h>

#include <set>

#include "assets/formats/g16_i16.h"
#include "support/error.h"

namespace edipc {
namespace {

enum class Match { kNone, kSameSize, kSameBytes };

// The vendor dithers and shrinks in ways of its own, so a picture may agree only in size.
Match compare(const Object& ours, const TableEntry& theirs) {
  const bool asset = is_asset(ours.id.kind);
  if (asset && ours.bytes.empty()) return Match::kSameSize;
  if (asset ? as_text(theirs.bytes).starts_with(as_text(ours.bytes))
            : as_text(theirs.bytes) == as_text(ours.bytes)) {
    return Match::kSameBytes;
  }
  if (!asset) return Match::kNone;
  const Sprite a = decode_g16(ours.bytes);
  const Sprite b = decode_g16(theirs.bytes);
  return a.extent() == b.extent() && a.frames.size() == b.frames.size() ? Match::kSameSize
                                                                        : Match::kNone;
}

Match compare_directory(const std::map<ObjectId, const Object*>& objects, const FlashImage& vendor,
                        const Device& device, int directory) try {
  const ObjectKind kind = objects.begin()->first.kind;
  const auto entries = read_directory(device, vendor, device.layout.value(), {directory, kind});
  Match worst = entries.size() == objects.size() ? Match::kSameBytes : Match::kNone;
  for (const TableEntry& entry : entries) {
    const auto ours = objects.find(entry.id);
    worst = ours == objects.end() ? Match::kNone : std::min(worst, compare(*ours->second, entry));
  }
  return worst;
} catch (const InputError&) {
  return Match::kNone;
}

Finding find_kind(const Program& ours, const FlashImage& vendor, ObjectKind kind) {
  const Device& device = *ours.device;
  std::map<ObjectId, const Object*> objects;
  for (const Object& object : ours.objects) {
    if (object.id.kind == kind) objects[object.id] = &object;
  }
  if (objects.empty()) return {{}, "the project has none"};
  std::map<Match, std::vector<int>> matches;
  for (int directory = 0; directory < std::ssize(device.layout.value().directories); ++directory) {
    matches[compare_directory(objects, vendor, device, directory)].push_back(directory);
  }
  const auto& [best, directories] = *matches.rbegin();
  if (best == Match::kNone) return {{}, "no directory of the vendor's file holds the project's"};
  if (directories.size() > 1) return {{}, "more than one directory holds the same objects"};
  return {directories[0],
          fmt::format("all {} found, with the same {}", objects.size(),
                      best == Match::kSameBytes ? "bytes" : "sizes but other bytes")};
}

}  // namespace

Findings find_directories(const Program& ours, const FlashImage& vendor) {
  Findings findings;
  for (const auto& [kind, entry] : ours.device->layout.value().entries) {
    if (entry.evidence == Evidence::kAssumed) findings[kind] = find_kind(ours, vendor, kind);
  }
  return findings;
}

Layout layout_from(const Layout& built_in, Findings& findings) {
  std::multiset<int> taken;
  for (const auto& [kind, entry] : built_in.entries) {
    if (entry.evidence == Evidence::kProved) taken.insert(entry.directory);
  }
  for (const auto& [kind, finding] : findings) {
    if (finding.directory) taken.insert(*finding.directory);
  }
  Layout layout = built_in;
  std::vector<ObjectKind> displaced;
  for (auto& [kind, finding] : findings) {
    if (finding.directory && taken.count(*finding.directory) > 1) {
      finding = {{}, fmt::format("another kind claims directory {} too", *finding.directory)};
    }
    if (finding.directory) layout.entries[kind] = {*finding.directory, Evidence::kCalibrated};
  }
  std::set<int> used;
  for (const auto& [kind, entry] : layout.entries) {
    if (entry.evidence != Evidence::kAssumed) used.insert(entry.directory);
  }
  for (const auto& [kind, entry] : layout.entries) {
    if (entry.evidence == Evidence::kAssumed && !used.insert(entry.directory).second) {
      displaced.push_back(kind);
    }
  }
  int next = 0;
  for (const ObjectKind kind : displaced) {
    while (used.contains(next)) ++next;
    layout.entries[kind].directory = next++;
  }
  return layout;
}

}  // namespace edipc
