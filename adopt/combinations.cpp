#include "adopt/combinations.h"

#include <algorithm>

namespace edipc::adopt {
namespace {

constexpr std::size_t kMostKept = 48;
constexpr std::size_t kMostTried = 5000;
constexpr std::size_t kMostVisits = 200'000;

struct Extent {
  std::size_t begin;
  std::size_t end;

  [[nodiscard]] bool meets(Extent other) const { return begin < other.end && other.begin < end; }
};

Extent slot_of(const Candidate& candidate) {
  if (!candidate.is_directory()) return {0, 0};
  const auto begin = static_cast<std::size_t>(candidate.offset);
  return {begin, begin + 2 + candidate.slot_address_bytes};
}

Extent record_of(const Hit& hit) {
  return {hit.address, hit.address + std::max<std::size_t>(hit.known_bytes, 1)};
}

bool records_overlap(const std::vector<Hit>& a, const std::vector<Hit>& b) {
  auto one = a.begin();
  auto other = b.begin();
  while (one != a.end() && other != b.end()) {
    if (record_of(*one).meets(record_of(*other))) return true;
    if (one->address < other->address) {
      ++one;
    } else {
      ++other;
    }
  }
  return false;
}

bool sightings_clash(const Sighting& a, const Sighting& b) {
  if (a.hits.empty() || b.hits.empty()) return false;
  if (Extent{a.begin, a.end}.meets({b.begin, b.end})) return true;
  if (a.end > b.hits.front().address || b.end > a.hits.front().address) return true;
  return records_overlap(a.hits, b.hits);
}

std::size_t explained_by(const Combination& combination) {
  std::size_t bytes = 0;
  for (const Candidate* candidate : combination) bytes += candidate->explained_bytes;
  return bytes;
}

class Combiner {
 public:
  Combiner(std::vector<const Candidates*> options, std::size_t slot_address_bytes, Budget& budget)
      : options_(std::move(options)), slot_address_bytes_(slot_address_bytes), budget_(budget) {}

  std::vector<Combination> run() {
    extend();
    std::ranges::stable_sort(found_, std::greater(), explained_by);
    if (found_.size() > kMostKept) found_.resize(kMostKept);
    return std::move(found_);
  }

 private:
  void extend() {
    if (chosen_.size() == options_.size()) {
      found_.push_back(chosen_);
      return;
    }
    for (const Candidate& candidate : *options_[chosen_.size()]) {
      if (found_.size() >= kMostTried || visits_ >= kMostVisits) return;
      if (!suits(candidate)) continue;
      chosen_.push_back(&candidate);
      extend();
      chosen_.pop_back();
    }
  }

  bool suits(const Candidate& candidate) {
    if (candidate.is_directory() && candidate.slot_address_bytes != slot_address_bytes_)
      return false;
    ++visits_;
    budget_.spend(chosen_.size() + 1);
    return std::ranges::all_of(
        chosen_, [&](const Candidate* other) { return are_compatible(candidate, *other); });
  }

  std::vector<const Candidates*> options_;
  std::size_t slot_address_bytes_;
  Budget& budget_;
  Combination chosen_;
  std::vector<Combination> found_;
  std::size_t visits_ = 0;
};

}  // namespace

bool are_compatible(const Candidate& a, const Candidate& b) {
  if (a.group->kind == b.group->kind) {
    const bool ascends = (a.group->page < b.group->page) == (a.offset < b.offset);
    if (a.is_directory() != b.is_directory() || !ascends) return false;
  }
  if (slot_of(a).meets(slot_of(b))) return false;
  for (std::size_t specimen = 0; specimen < a.sightings.size(); ++specimen) {
    const Sighting& of_a = a.sightings[specimen];
    const Sighting& of_b = b.sightings[specimen];
    if (slot_of(a).meets({of_b.begin, of_b.end}) || slot_of(b).meets({of_a.begin, of_a.end})) {
      return false;
    }
    if (sightings_clash(of_a, of_b)) return false;
  }
  return true;
}

bool are_alike(const Specimens& specimens, const Group& a, const Group& b) {
  if (a.kind == b.kind || is_macro(a.kind) != is_macro(b.kind)) return false;
  std::optional<int> shift;
  for (std::size_t specimen = 0; specimen < specimens.size(); ++specimen) {
    const std::vector<Object>& objects = specimens[specimen].objects();
    const auto are_equal = [&](const auto& one, const auto& other) {
      if (!shift) shift = one.first - other.first;
      const Bytes& bytes = objects[one.second].bytes;
      return one.first - other.first == shift && !bytes.empty() &&
             bytes == objects[other.second].bytes;
    };
    if (!std::ranges::equal(a.members[specimen], b.members[specimen], are_equal)) return false;
  }
  return true;
}

std::vector<Combination> combine(const Specimens& specimens, std::vector<const Candidates*> options,
                                 std::size_t slot_address_bytes, Budget& budget) {
  // The groups that are sure go first, to rule out others. Then come those that are alike, so that
  // each of their many orders is tried with all else before the next one.
  std::map<const Candidates*, std::size_t> turns;
  for (const Candidates* one : options) {
    const auto is_alike = [&](const Candidates* other) {
      return are_alike(specimens, *one->front().group, *other->front().group);
    };
    const bool has_twin = one->size() > 1 && std::ranges::any_of(options, is_alike);
    turns[one] = has_twin ? 1 : 2 * (one->size() - 1);
  }
  std::ranges::stable_sort(options, {}, [&](const Candidates* one) { return turns[one]; });
  return Combiner(std::move(options), slot_address_bytes, budget).run();
}

}  // namespace edipc::adopt
