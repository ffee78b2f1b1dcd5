#include "adopt/learner.h"

#include <fmt/core.h>

#include "adopt/diagnosis.h"
#include "adopt/explanation.h"
#include "backends/images/upload.h"
#include "support/text.h"

namespace edipc::adopt {
namespace {

constexpr std::array<std::size_t, 3> kAddressWidths = {3, 2, 4};

/// With assets' addresses as wide as macros'.
std::vector<TableForm> all_macro_forms() {
  std::vector<TableForm> forms;
  for (const std::uint8_t filler : Bytes{0xFF, 0}) {
    for (const std::size_t width : kAddressWidths) {
      for (const std::size_t length : {2, 3, 4, 1}) {
        forms.push_back({filler, {width, width, width, MacroEnd::kLengthInEntry, length}});
        forms.push_back({filler, {width, width, width, MacroEnd::kLengthBeforeBody, length}});
      }
      forms.push_back({filler, {width, width, width, MacroEnd::kMark, width}});
    }
  }
  return forms;
}

/// Whether the ordinary linker gives the sample's file, with the vendor's records for its assets.
bool gives_file(const Sample& sample, const Layout& layout, const std::vector<ByteView>& records) {
  Program program = sample.program;
  program.ledger.clear();
  for (std::size_t i = 0; i < records.size(); ++i) {
    Object& object = program.objects[i];
    object.record = is_asset(object.id.kind) ? to_bytes(records[i]) : Bytes();
    object.pinned.reset();
  }
  try {
    return link_upload(program, layout).bytes == sample.file;
  } catch (const InputError&) {
    return false;
  }
}

class Learner {
 public:
  Learner(const std::vector<Sample>& samples, Lesson& lesson) : lesson_(lesson) {
    specimens_.reserve(samples.size());
    for (const Sample& sample : samples) {
      naming_file(sample.name, [&] { specimens_.emplace_back(sample, budget_); });
      note_unwrapped(specimens_.back());
    }
    groups_ = groups_of(specimens_);
  }

  void learn() {
    if (groups_.empty()) throw InputError("the source has no objects to learn from");
    Explainer explainer(specimens_, budget_);
    const std::vector<TableForm> forms = all_macro_forms();
    for (const TableForm& form : forms) try_macro_form(form, explainer);
    if (!has_macros_) {
      diagnose(specimens_, groups_, forms, lesson_);
      throw InputError("no tables point at all of the source's macros and strings");
    }
    lesson_.steps.emplace_back("found all macros, and tables that point at them");
    if (!has_assets_) throw InputError(fmt::format("no table points at the {}", lost_assets_));
    lesson_.steps.emplace_back("found tables for all assets");
    if (explanations_.empty()) {
      diagnose(specimens_, groups_, forms, lesson_);
      const std::string& cause = explainer.setback();
      throw InputError(cause.empty() ? "its tables and objects overlap" : cause);
    }
    lesson_.steps.emplace_back("found the objects' order, and explained the bytes before them");
    choose();
  }

 private:
  void note_unwrapped(const Specimen& specimen) {
    const Unwrapped& file = specimen.file();
    lesson_.steps.push_back(fmt::format(
        "{} writes {} bytes in {} blocks, with addresses of {} bytes{}", specimen.sample().name,
        with_thousands(file.image.size()), file.blocks.size(), file.address_bytes,
        file.data_start > 0 ? fmt::format(" and a second area at ${:X}", file.data_start) : ""));
  }

  [[nodiscard]] bool has_group(bool (*test)(ObjectKind)) const {
    return std::ranges::any_of(groups_, test, &Group::kind);
  }

  void try_macro_form(TableForm form, Explainer& explainer) {
    // Without macros, one form for each width will do.
    const EntryForm& entry = form.entry;
    const bool is_usual = entry.macro_end == MacroEnd::kLengthInEntry &&
                          entry.length_bytes == entry.macro_address_bytes;
    if (!has_group(is_macro) && !is_usual) return;

    std::map<const Group*, Candidates> of_macros;
    TableSearch search(specimens_, form, budget_);
    for (const Group& group : groups_) {
      if (!is_macro(group.kind)) continue;
      const Candidates& candidates = of_macros[&group] = search.anchored(group);
      if (candidates.empty() || !candidates.front().is_exact()) return;
      search.narrow(candidates);
    }
    const bool has_both =
        has_group(is_macro) && has_group([](ObjectKind k) { return !is_macro(k); });
    for (const std::size_t width : kAddressWidths) {
      if (width != entry.macro_address_bytes && !has_both) continue;
      form.entry.asset_address_bytes = width;
      try_asset_form(form, of_macros, explainer);
    }
  }

  /// False if some group has no table.
  bool find_asset_tables(const TableForm& form, std::map<const Group*, Candidates>& found) {
    TableSearch search(specimens_, form, budget_);
    for (const auto& [group, candidates] : found) search.narrow(candidates);
    std::vector<const Group*> unanchored;
    for (const Group& group : groups_) {
      if (is_macro(group.kind)) continue;
      const Candidates& candidates = found[&group] = search.anchored(group);
      const bool is_exact = !candidates.empty() && candidates.front().is_exact();
      if (!is_exact && !is_asset(group.kind)) return false;
      if (is_exact) search.narrow(candidates);
      if (!is_exact) unanchored.push_back(&group);
    }
    has_macros_ = true;

    std::ranges::stable_sort(unanchored, std::greater(), &Group::member_count);
    for (const Group* group : unanchored) {
      const Candidates& candidates = found[group] =
          search.scanned_apart_from(*group, sure_of(found));
      if (candidates.empty() || candidates.front().has_strays()) {
        lost_assets_ = fmt::format("{}s of page {}, and at no others", names_of(group->kind).noun,
                                   number_of(group->page));
        return false;
      }
      if (candidates.front().score > 0) search.narrow(candidates);
    }
    has_assets_ = true;
    return true;
  }

  static Candidates sure_of(const std::map<const Group*, Candidates>& found) {
    Candidates sure;
    for (const auto& [group, candidates] : found) {
      if (candidates.size() == 1 && candidates.front().is_exact())
        sure.push_back(candidates.front());
    }
    return sure;
  }

  void try_asset_form(TableForm form, std::map<const Group*, Candidates> found,
                      Explainer& explainer) {
    if (!find_asset_tables(form, found)) return;
    std::vector<const Candidates*> options;
    options.reserve(found.size());
    for (const auto& [group, candidates] : found) options.push_back(&candidates);
    const bool has_directories = std::ranges::any_of(
        options, [](const Candidates* candidates) { return candidates->front().is_directory(); });

    for (const std::size_t width : kAddressWidths) {
      if (width != form.entry.asset_address_bytes && !has_directories) continue;
      form.entry.slot_address_bytes = width;
      explain_all(combine(specimens_, options, width, budget_), form, explainer);
    }
  }

  void explain_all(const std::vector<Combination>& combinations, const TableForm& form,
                   Explainer& explainer) {
    // Twins must stay equal, so one order of them is enough.
    Combination of_twins;
    for (const Combination& combination : combinations) {
      const auto is_chosen = [&](const Candidate* twin) {
        return std::ranges::count(combination, twin) > 0;
      };
      if (!std::ranges::all_of(of_twins, is_chosen)) continue;
      for (Explanation& explanation : explainer.explain(combination, form)) {
        if (of_twins.empty()) of_twins = twin_tables(combination, explanation.adoption);
        explanations_.push_back(std::move(explanation));
      }
    }
  }

  static Combination twin_tables(Combination combination, const Adoption& adoption) {
    std::set<std::pair<ObjectKind, Page>> groups;
    for (const std::vector<ObjectId>& twins : adoption.twins) {
      for (const ObjectId id : twins) groups.emplace(id.kind, id.page);
    }
    std::erase_if(combination, [&](const Candidate* candidate) {
      return !groups.contains({candidate->group->kind, candidate->group->page});
    });
    return combination;
  }

  [[nodiscard]] bool is_proved(const Explanation& explanation) const {
    for (std::size_t i = 0; i < specimens_.size(); ++i) {
      if (!gives_file(specimens_[i].sample(), explanation.layouts[i], explanation.records[i])) {
        return false;
      }
    }
    return true;
  }

  /// Whether both take the same bytes for each asset, so that the same ones can be kept.
  [[nodiscard]] bool have_same_assets(const Explanation& a, const Explanation& b) const {
    for (std::size_t i = 0; i < specimens_.size(); ++i) {
      for (std::size_t object = 0; object < a.records[i].size(); ++object) {
        if (!is_asset(specimens_[i].objects()[object].id.kind)) continue;
        if (!std::ranges::equal(a.records[i][object], b.records[i][object])) return false;
      }
    }
    return true;
  }

  void choose() {
    std::ranges::stable_sort(explanations_, {}, &Explanation::cost);
    const Explanation* best = nullptr;
    for (const Explanation& explanation : explanations_) {
      if (best != nullptr && explanation.cost() != best->cost()) break;
      if (!is_proved(explanation)) continue;
      if (best == nullptr) {
        best = &explanation;
        lesson_.layout = best->layouts.back();
        lesson_.adoption = best->adoption;
      }
      if (have_same_assets(explanation, *best)) add_rivals(explanation);
    }
    if (best == nullptr) throw InputError("linking by what was learnt gives another file");
    lesson_.steps.emplace_back("linked by what was learnt, and got the same file");
  }

  void add_rivals(const Explanation& explanation) {
    Adoption& adoption = lesson_.adoption;
    // While there are doubts, only the layouts for the adopted files themselves are of use.
    if (!adoption.doubts.empty() && explanation.layouts.back() != lesson_.layout) return;
    for (const Layout& layout : explanation.layouts) {
      if (layout == lesson_.layout || std::ranges::count(adoption.rivals, layout) > 0) continue;
      if (adoption.rivals.size() < kMostRivals) {
        adoption.rivals.push_back(layout);
      } else if (adoption.doubts.empty()) {
        adoption.doubts.emplace_back("the files are too small to tell many layouts apart");
      }
    }
    for (const auto& pair : explanation.adoption.unordered_kinds) {
      if (std::ranges::count(adoption.unordered_kinds, pair) == 0) {
        adoption.unordered_kinds.push_back(pair);
      }
    }
  }

  Lesson& lesson_;
  Budget budget_;
  Specimens specimens_;
  std::vector<Group> groups_;
  std::vector<Explanation> explanations_;
  /// Whether any form has found tables for all macros and strings, and then for all assets.
  bool has_macros_ = false;
  bool has_assets_ = false;
  std::string lost_assets_;
};

}  // namespace

Lesson learn_layout(const std::vector<Sample>& samples) {
  Lesson lesson;
  try {
    if (samples.size() > kMostSamples) {
      throw InputError(fmt::format("a layout is learnt from at most {} files", kMostSamples));
    }
    Learner(samples, lesson).learn();
  } catch (const InputError& error) {
    lesson.layout.reset();
    lesson.failure = error.what();
  }
  return lesson;
}

}  // namespace edipc::adopt
