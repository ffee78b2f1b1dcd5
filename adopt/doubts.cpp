#include "adopt/doubts.h"

#include <fmt/core.h>

#include "support/text.h"

namespace edipc::adopt {
namespace {

bool have_other_content(const Specimen& a, const Specimen& b) {
  const auto same_object = [](const Object& one, const Object& other) {
    return one.id == other.id && one.bytes == other.bytes;
  };
  return a.file().image != b.file().image &&
         !std::ranges::equal(a.objects(), b.objects(), same_object);
}

/// "$10 to $13 and $20".
std::string spans_of(const std::vector<std::size_t>& offsets) {
  constexpr std::size_t kMostNamed = 6;
  std::vector<std::string> spans;
  for (std::size_t i = 0; i < offsets.size() && spans.size() < kMostNamed; ++i) {
    const std::size_t first = offsets[i];
    while (i + 1 < offsets.size() && offsets[i + 1] == offsets[i] + 1) ++i;
    spans.push_back(first == offsets[i] ? fmt::format("${:X}", first)
                                        : fmt::format("${:X} to ${:X}", first, offsets[i]));
    if (spans.size() == kMostNamed && i + 1 < offsets.size()) spans.emplace_back("more");
  }
  return join_words(spans);
}

bool could_change_places(const Specimens& specimens, const Candidate& a, const Candidate& b) {
  if (!are_alike(specimens, *a.group, *b.group) || a.is_directory() != b.is_directory()) {
    return false;
  }
  // A slot names its numbers.
  const auto same_numbers = [](const auto& one, const auto& other) {
    return one.empty() || one.begin()->first == other.begin()->first;
  };
  return !a.is_directory() || std::ranges::equal(a.group->members, b.group->members, same_numbers);
}

void add_members(const Group& group, std::set<ObjectId>& ids) {
  for (const auto& members : group.members) {
    for (const auto& [number, object] : members) ids.insert({group.kind, number, group.page});
  }
}

}  // namespace

std::vector<std::string> doubts_about(const Specimens& specimens,
                                      const std::vector<Layout>& layouts,
                                      const std::vector<std::size_t>& head_offsets,
                                      const std::vector<std::string>& in_commands) {
  const bool has_second = std::ranges::any_of(specimens, [&](const Specimen& specimen) {
    return have_other_content(specimen, specimens.front());
  });
  const auto is_confirmed = [&](const auto& part_of) {
    return has_second && std::ranges::all_of(layouts, [&](const Layout& layout) {
             return part_of(layout) == part_of(layouts.front());
           });
  };

  std::vector<std::size_t> open_offsets;
  for (const std::size_t offset : head_offsets) {
    const auto byte_there = [offset](const Layout& layout) { return layout.head[offset]; };
    if (!is_confirmed(byte_there)) open_offsets.push_back(offset);
  }
  std::vector<std::string> places;
  if (!open_offsets.empty()) places.push_back("the bytes at address " + spans_of(open_offsets));
  const std::size_t tail_bytes = layouts.front().tail.size();
  if (tail_bytes > 0 && !is_confirmed([](const Layout& layout) { return layout.tail; })) {
    places.push_back(fmt::format("the {} bytes after the last object", tail_bytes));
  }
  if (!is_confirmed([](const Layout& layout) { return layout.file; })) {
    places.insert(places.end(), in_commands.begin(), in_commands.end());
  }

  std::vector<std::string> doubts;
  doubts.reserve(places.size());
  for (const std::string& place : places) {
    doubts.push_back(fmt::format("nothing explains {}, which may be a checksum", place));
  }
  return doubts;
}

std::vector<std::vector<ObjectId>> twins_in(const Specimens& specimens,
                                            const Combination& combination) {
  std::vector<std::vector<ObjectId>> twins;
  std::set<const Candidate*> listed;
  for (const Candidate* one : combination) {
    if (listed.contains(one)) continue;
    std::set<ObjectId> ids;
    for (const Candidate* other : combination) {
      if (!could_change_places(specimens, *one, *other)) continue;
      add_members(*one->group, ids);
      add_members(*other->group, ids);
      listed.insert(other);
    }
    if (!ids.empty()) twins.emplace_back(ids.begin(), ids.end());
  }
  std::ranges::sort(twins);
  return twins;
}

}  // namespace edipc::adopt
