#include "adopt/diagnosis.h"

#include "adopt/combinations.h"
#include "backends/images/records.h"

namespace edipc::adopt {
namespace {

/// The best table of each group that has one, under one form.
struct Attempt {
  TableForm form{};
  std::vector<Candidate> tables{};
  std::vector<const Group*> lost{};
  int score = 0;
};

bool take_compatible(const Candidates& candidates, Attempt& attempt) {
  for (const Candidate& candidate : candidates) {
    const auto suits = [&](const Candidate& other) { return are_compatible(candidate, other); };
    if (candidate.score == 0 || !std::ranges::all_of(attempt.tables, suits)) continue;
    attempt.tables.push_back(candidate);
    // A length that agrees is more evidence than a mark that is not checked.
    const bool has_length = attempt.form.entry.macro_end != MacroEnd::kMark;
    attempt.score += 2 * candidate.score + (has_length ? 1 : 0) + (candidate.has_strays() ? 0 : 1);
    return true;
  }
  return false;
}

Attempt attempt_with(const TableForm& form, Specimens& specimens, const std::vector<Group>& groups,
                     Budget& budget) {
  Attempt attempt{form};
  TableSearch search(specimens, form, budget);
  for (const Group& group : groups) {
    if (is_asset(group.kind)) continue;
    if (!take_compatible(search.anchored(group), attempt)) attempt.lost.push_back(&group);
  }
  return attempt;
}

/// A table none of whose members is exact shows only by not belonging to another group.
void look_for_lost(Attempt& attempt, Specimens& specimens, Budget& budget) {
  TableSearch search(specimens, attempt.form, budget);
  for (const Candidate& table : attempt.tables) search.narrow({table});
  std::erase_if(attempt.lost, [&](const Group* group) {
    Candidates candidates = search.scanned_apart_from(*group, attempt.tables);
    return take_compatible(candidates, attempt);
  });
}

Bytes stored_body(const Attempt& attempt, const Specimen& specimen, const Hit& hit) {
  const EntryForm& form = attempt.form.entry;
  const ObjectKind kind = specimen.objects()[hit.object].id.kind;
  ByteView record = specimen.file().from(hit.address);
  std::size_t length = record.size();
  for (const Candidate& table : attempt.tables) {
    for (const Hit& other : table.sightings.back().hits) {
      if (other.address > hit.address) length = std::min(length, other.address - hit.address);
    }
  }
  if (form.holds_length(kind)) {
    length =
        ByteReader(specimen.system(), hit.entry + form.macro_address_bytes).le(form.length_bytes);
  } else if (is_macro(kind) && form.macro_end == MacroEnd::kLengthBeforeBody &&
             record.size() > form.length_bytes) {
    length = ByteReader(record).le(form.length_bytes);
    record = record.subspan(form.length_bytes);
  }
  return to_bytes(record.first(std::min(length, record.size())));
}

void list_differences(const Attempt& attempt, const Specimen& specimen, Lesson& lesson) {
  for (const Candidate& table : attempt.tables) {
    const Sighting& sighting = table.sightings.back();
    for (const Hit& hit : sighting.hits) {
      const Object& ours = specimen.objects()[hit.object];
      if (hit.known_bytes > 0) continue;
      lesson.differences.push_back({ours.id, ours.bytes, stored_body(attempt, specimen, hit)});
    }
    for (const int number : sighting.strays) {
      lesson.differences.push_back({{table.group->kind, number, table.group->page}});
    }
  }
  for (const Group* group : attempt.lost) {
    for (const auto& [number, object] : group->members.back()) {
      const Object& ours = specimen.objects()[object];
      lesson.differences.push_back({ours.id, ours.bytes});
    }
  }
}

/// If the image has all the macros that seem to differ, it is their tables that were misread.
bool tables_are_to_blame(const std::vector<Difference>& differences, const Specimen& specimen) {
  const FlashImage& image = specimen.file().image;
  const auto is_in_image = [&](const Difference& difference) {
    const std::string_view ours = as_text(*difference.ours);
    return as_text(image.system).find(ours) != std::string_view::npos ||
           as_text(image.data).find(ours) != std::string_view::npos;
  };
  std::size_t present = 0;
  for (const Difference& difference : differences) {
    if (!difference.ours) continue;
    if (!is_in_image(difference)) return false;
    ++present;
  }
  // One macro may well have been edited to bytes that another has.
  return present > 1;
}

void sight_fonts(Specimens& specimens, const Group& group, TableSearch& search, Lesson& lesson) {
  const Specimen& specimen = specimens.back();
  const Candidates candidates = search.scanned(group);
  if (candidates.empty()) return;
  for (const Hit& hit : candidates.front().sightings.back().hits) {
    const ByteView record = specimen.file().from(hit.address);
    const auto length = length_in_own_format(specimen.device().format_of(group.kind), record);
    if (length)
      lesson.sighted_fonts[specimen.objects()[hit.object].id] = to_bytes(record.first(*length));
  }
}

}  // namespace

void diagnose(Specimens& specimens, const std::vector<Group>& groups,
              const std::vector<TableForm>& forms, Lesson& lesson) {
  Budget budget;
  Attempt best = attempt_with(forms.front(), specimens, groups, budget);
  for (const TableForm& form : forms) {
    Attempt attempt = attempt_with(form, specimens, groups, budget);
    if (attempt.score > best.score) best = std::move(attempt);
  }
  look_for_lost(best, specimens, budget);
  list_differences(best, specimens.back(), lesson);
  if (tables_are_to_blame(lesson.differences, specimens.back())) lesson.differences.clear();

  TableSearch search(specimens, best.form, budget);
  for (const Candidate& table : best.tables) search.narrow({table});
  for (const Group& group : groups) {
    if (group.kind == ObjectKind::kFont) sight_fonts(specimens, group, search, lesson);
  }
}

}  // namespace edipc::adopt
