#include "adopt/table_search.h"

#include <algorithm>

#include "adopt/combinations.h"

namespace edipc::adopt {
namespace {

constexpr std::size_t kMostAnchors = 3;
constexpr std::size_t kMostCandidates = 512;

std::size_t first_specimen_with(const Group& group) {
  const auto has_members = [](const auto& members) { return !members.empty(); };
  return std::ranges::find_if(group.members, has_members) - group.members.begin();
}

std::size_t count_other_than(ByteView bytes, std::uint8_t filler) {
  return bytes.size() - std::ranges::count(bytes, filler);
}

/// Keeps those with the best score. Of these, ones without strays go first, and then directories,
/// whose slots are further evidence.
Candidates best_of(Candidates all) {
  const auto merit = [](const Candidate& candidate) {
    return std::tuple(candidate.score, !candidate.has_strays(), candidate.is_directory());
  };
  if (all.empty()) return all;
  const auto best = merit(*std::ranges::max_element(all, {}, merit));
  std::erase_if(all, [&](const Candidate& candidate) { return merit(candidate) != best; });

  // By their records, so that the first combination of equal groups is in source order.
  const auto place = [](const Candidate& candidate) {
    const Sighting& sighting = candidate.sightings[first_specimen_with(*candidate.group)];
    return std::tuple(sighting.hits.front().address, candidate.offset,
                      candidate.slot_address_bytes);
  };
  std::ranges::sort(all, {}, place);
  const auto same_place = [&](const Candidate& a, const Candidate& b) {
    return place(a) == place(b);
  };
  all.erase(std::unique(all.begin(), all.end(), same_place), all.end());
  if (all.size() > kMostCandidates) all.resize(kMostCandidates);
  return all;
}

}  // namespace

int Group::member_count() const {
  std::size_t count = 0;
  for (const auto& of_specimen : members) count += of_specimen.size();
  return static_cast<int>(count);
}

std::vector<Group> groups_of(const Specimens& specimens) {
  std::vector<Group> groups;
  std::map<std::pair<ObjectKind, Page>, std::size_t> indices;
  for (std::size_t specimen = 0; specimen < specimens.size(); ++specimen) {
    const std::vector<Object>& objects = specimens[specimen].objects();
    for (std::size_t object = 0; object < objects.size(); ++object) {
      const ObjectId id = objects[object].id;
      const auto [index, is_new] = indices.try_emplace({id.kind, id.page}, groups.size());
      if (is_new) {
        groups.push_back({id.kind, id.page});
        groups.back().members.resize(specimens.size());
      }
      groups[index->second].members[specimen][id.number] = object;
    }
  }
  return groups;
}

bool Candidate::has_strays() const {
  return std::ranges::any_of(sightings, [](const Sighting& s) { return !s.strays.empty(); });
}

bool Candidate::is_exact() const {
  return score == group->member_count() * static_cast<int>(Likeness::kExact) && !has_strays();
}

TableSearch::TableSearch(Specimens& specimens, const TableForm& form, Budget& budget)
    : specimens_(specimens), form_(form), budget_(budget) {
  for (const Specimen& specimen : specimens) {
    zone_ends_.push_back(std::min(specimen.system().size(), kLargestTables));
  }
}

Candidates TableSearch::anchored(const Group& group) {
  const std::size_t first = first_specimen_with(group);
  Specimen& specimen = specimens_[first];
  std::vector<std::pair<int, std::size_t>> anchors(group.members[first].begin(),
                                                   group.members[first].end());
  std::ranges::stable_sort(anchors, std::greater(), [&](const auto& member) {
    return specimen.objects()[member.second].bytes.size();
  });
  anchors.resize(std::min(anchors.size(), kMostAnchors));

  const EntryForm& entry = form_.entry;
  const bool has_prefix = is_macro(group.kind) && entry.macro_end == MacroEnd::kLengthBeforeBody;
  const std::size_t prefix = has_prefix ? entry.length_bytes : 0;
  Candidates found;
  for (const auto& [number, object] : anchors) {
    for (const std::size_t body : specimen.occurrences(object)) {
      budget_.spend(1);
      for (const auto pointer :
           specimen.pointers_to(body - prefix, entry.address_bytes(group.kind))) {
        try_entry(group, pointer.offset, number, found);
      }
    }
    if (std::ranges::any_of(found, &Candidate::is_exact)) break;
  }
  std::erase_if(found, [](const Candidate& candidate) {
    return candidate.score < static_cast<int>(Likeness::kExact);
  });
  return best_of(std::move(found));
}

Candidates TableSearch::scanned_apart_from(const Group& group, const Candidates& sure) {
  sure_ = sure;
  const std::size_t first = first_specimen_with(group);
  const int number = group.members[first].begin()->first;
  Candidates found;
  for (const auto pointer : specimens_[first].pointers(form_.entry.address_bytes(group.kind))) {
    budget_.spend(1);
    if (pointer.offset < zone_ends_[first]) try_entry(group, pointer.offset, number, found);
    if (found.size() > 2 * kMostCandidates) found = best_of(std::move(found));
  }
  sure_ = {};
  return best_of(std::move(found));
}

void TableSearch::narrow(const Candidates& candidates) {
  for (std::size_t specimen = 0; specimen < specimens_.size(); ++specimen) {
    std::size_t latest = 0;
    for (const Candidate& candidate : candidates) {
      const std::vector<Hit>& hits = candidate.sightings[specimen].hits;
      if (!hits.empty()) latest = std::max(latest, hits.front().address);
    }
    if (latest > 0) zone_ends_[specimen] = std::min(zone_ends_[specimen], latest);
  }
}

void TableSearch::try_entry(const Group& group, std::size_t entry, int number, Candidates& found) {
  const auto stride = static_cast<std::ptrdiff_t>(form_.entry.entry_bytes(group.kind));
  const auto try_candidate = [&](std::size_t slot_address_bytes, std::ptrdiff_t offset) {
    Candidate candidate{&group, slot_address_bytes, offset};
    for (std::size_t specimen = 0; specimen < specimens_.size(); ++specimen) {
      if (!sight(candidate, specimen)) return;
    }
    const auto suits = [&](const Candidate& other) { return are_compatible(candidate, other); };
    if (!std::ranges::all_of(sure_, suits)) return;
    judge_all(candidate);
    found.push_back(std::move(candidate));
  };
  const std::ptrdiff_t base = static_cast<std::ptrdiff_t>(entry) - number * stride;
  try_candidate(0, base);
  if (is_system_macro(group.kind)) return;

  const std::size_t first = first_specimen_with(group);
  const std::ptrdiff_t begin = base + group.members[first].begin()->first * stride;
  for (const std::size_t width : {2, 3, 4}) {
    for (const auto pointer : specimens_[first].pointers_to(begin, width)) {
      if (pointer.offset >= 2) try_candidate(width, pointer.offset - 2);
    }
  }
}

std::optional<std::size_t> TableSearch::table_begin(const Candidate& candidate,
                                                    std::size_t specimen) const {
  const auto& members = candidate.group->members[specimen];
  const int first = members.begin()->first;
  if (!candidate.is_directory()) {
    const auto stride = static_cast<std::ptrdiff_t>(form_.entry.entry_bytes(candidate.group->kind));
    const std::ptrdiff_t begin = candidate.offset + first * stride;
    return begin >= 0 ? std::optional<std::size_t>(begin) : std::nullopt;
  }
  const std::size_t slot_end = candidate.offset + 2 + candidate.slot_address_bytes;
  if (slot_end > zone_ends_[specimen]) return std::nullopt;
  ByteReader slot(specimens_[specimen].system(), candidate.offset);
  if (slot.u8() != first || slot.u8() != members.rbegin()->first) return std::nullopt;
  const std::size_t begin = slot.le(candidate.slot_address_bytes);
  return begin >= slot_end ? std::optional(begin) : std::nullopt;
}

bool TableSearch::sight(Candidate& candidate, std::size_t index) {
  Sighting& sighting = candidate.sightings.emplace_back();
  const ObjectKind kind = candidate.group->kind;
  const auto& members = candidate.group->members[index];
  if (members.empty()) return true;
  const std::optional<std::size_t> begin = table_begin(candidate, index);
  if (!begin) return false;

  Specimen& specimen = specimens_[index];
  const std::size_t stride = form_.entry.entry_bytes(kind);
  const int first = members.begin()->first;
  const int last = members.rbegin()->first;
  sighting.begin = *begin;
  sighting.end = *begin + (last - first + 1) * stride;
  if (sighting.end > zone_ends_[index]) return false;

  for (int number = first; number <= last; ++number) {
    budget_.spend(1);
    const std::size_t entry = sighting.begin + (number - first) * stride;
    const ByteView bytes = specimen.system().subspan(entry, stride);
    const std::size_t used_bytes = count_other_than(bytes, form_.filler);
    const auto member = members.find(number);
    if (member == members.end() && used_bytes == 0) continue;
    const std::size_t address = ByteReader(bytes).le(form_.entry.address_bytes(kind));
    if (used_bytes == 0 || address < sighting.end || specimen.file().from(address).empty()) {
      return false;
    }
    candidate.explained_bytes += used_bytes;
    if (member != members.end()) {
      sighting.hits.push_back({member->second, entry, address});
    } else {
      sighting.strays.push_back(number);
    }
  }
  if (sighting.strays.size() > members.size()) return false;
  std::ranges::sort(sighting.hits, {}, &Hit::address);
  return std::ranges::adjacent_find(sighting.hits, {}, &Hit::address) == sighting.hits.end();
}

void TableSearch::judge_all(Candidate& candidate) {
  for (std::size_t i = 0; i < specimens_.size(); ++i) {
    for (Hit& hit : candidate.sightings[i].hits) {
      candidate.score += static_cast<int>(judge(specimens_[i], candidate.group->kind, hit));
    }
  }
}

Likeness TableSearch::judge(Specimen& specimen, ObjectKind kind, Hit& hit) const {
  const Bytes& ours = specimen.objects()[hit.object].bytes;
  if (is_asset(kind)) {
    const Likeness likeness = specimen.likeness_of_asset(hit.object, hit.address);
    if (likeness == Likeness::kExact) hit.known_bytes = ours.size();
    return likeness;
  }
  const EntryForm& form = form_.entry;
  ByteReader record(specimen.file().from(hit.address));
  std::size_t length = ours.size();
  if (form.holds_length(kind)) {
    length =
        ByteReader(specimen.system(), hit.entry + form.macro_address_bytes).le(form.length_bytes);
  } else if (is_macro(kind) && form.macro_end == MacroEnd::kLengthBeforeBody) {
    if (record.remaining() < form.length_bytes) return Likeness::kNone;
    length = record.le(form.length_bytes);
  }
  if (length == 0 || length > record.remaining()) return Likeness::kNone;
  const ByteView body = record.take(length);
  if (!std::ranges::equal(body, ours)) {
    return body[0] == ours[0] ? Likeness::kFormat : Likeness::kNone;
  }
  hit.known_bytes = record.offset();
  return Likeness::kExact;
}

}  // namespace edipc::adopt
