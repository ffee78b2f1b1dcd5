// A project's TextFonts, on each of its pages.
#pragma once

#include "compiler/definitions/definitions.h"
#include "support/error.h"

namespace edipc {

/// A slot's bit in a FontSet.
inline std::size_t bit_of(ObjectId slot) {
  return static_cast<std::size_t>(slot.number) * kPageCount + static_cast<std::size_t>(slot.page);
}

/// What to do with the words of syllabic scripts.
enum class Syllables { kKeepInWords, kPartWherePossible };

/// A word stays whole if one of these fonts, in one of these languages, would draw its parts
/// otherwise. The painters must outlive the rule.
WordRule word_rule(std::vector<ClusterPainter*> painters, std::set<std::string> languages,
                   Syllables syllables);

/// Opens the fonts, and draws for them in each page's language.
class FontSlots {
 public:
  FontSlots(const Definitions& definitions, const std::set<Page>& pages);

  /// Those whose font could be opened.
  [[nodiscard]] const std::set<ObjectId>& all() const { return slots_; }
  [[nodiscard]] std::vector<ObjectId> on_page(Page page) const;
  /// Why the others could not, by their definitions.
  [[nodiscard]] const std::map<ObjectId, InputError>& failures() const { return failures_; }

  /// The TextFont that the slot is drawn from: its page's own, else page 0's.
  [[nodiscard]] const Definition& definition_of(ObjectId slot) const { return *sources_.at(slot); }
  [[nodiscard]] const FontRequest& request_of(ObjectId slot) const;

  /// Slots of different definitions may be painted at the same time. Throws InputError.
  [[nodiscard]] const PaintedCluster& paint(ObjectId slot, const Cluster& cluster) const;
  /// Null if the slot cannot show the cluster, for whatever reason.
  [[nodiscard]] const GlyphImage* image_of(ObjectId slot, const Cluster& cluster) const;

  /// For a text that is shown on these pages.
  const WordRule& rule_for(const std::set<Page>& pages, Syllables syllables);

 private:
  const Definitions& definitions_;
  std::set<ObjectId> slots_;
  std::map<ObjectId, const Definition*> sources_;
  std::map<ObjectId, InputError> failures_;
  std::map<std::pair<std::set<Page>, Syllables>, WordRule> rules_;
};

}  // namespace edipc
