#include "compiler/texts/font_slots.h"

#include <algorithm>

namespace edipc {
namespace {

bool can_part_in(ClusterPainter& painter, const Word& word, const std::string& language) try {
  return painter.can_part(word, language);
} catch (const InputError&) {
  // A damaged font is reported where it must draw.
  return true;
}

}  // namespace

WordRule word_rule(std::vector<ClusterPainter*> painters, std::set<std::string> languages,
                   Syllables syllables) {
  auto verdicts = std::make_shared<std::map<Cluster, bool>>();
  return [painters = std::move(painters), languages = std::move(languages), syllables,
          verdicts](const Word& word) {
    if (syllables == Syllables::kKeepInWords && is_syllabic(word.whole[0])) return true;
    const auto [verdict, is_new] = verdicts->try_emplace(word.whole, false);
    if (!is_new) return verdict->second;
    for (ClusterPainter* painter : painters) {
      for (const std::string& language : languages)
        verdict->second = verdict->second || !can_part_in(*painter, word, language);
    }
    return verdict->second;
  };
}

FontSlots::FontSlots(const Definitions& definitions, const std::set<Page>& pages)
    : definitions_(definitions) {
  for (const auto& [id, definition] : definitions.by_id()) {
    if (!definition->text_font) continue;
    try {
      definition->text_font->painter.line();
    } catch (const InputError& error) {
      failures_.emplace(id, error);
    }
    for (const Page page : pages) {
      const ObjectId slot{id.kind, id.number, page};
      if (definitions.find(slot) != definition) continue;
      sources_[slot] = definition;
      if (!failures_.contains(id)) slots_.insert(slot);
    }
  }
}

std::vector<ObjectId> FontSlots::on_page(Page page) const {
  std::vector<ObjectId> slots;
  std::ranges::copy_if(slots_, std::back_inserter(slots),
                       [&](ObjectId slot) { return slot.page == page; });
  return slots;
}

const FontRequest& FontSlots::request_of(ObjectId slot) const {
  return definition_of(slot).text_font->painter.request().main;
}

const PaintedCluster& FontSlots::paint(ObjectId slot, const Cluster& cluster) const {
  return definition_of(slot).text_font->painter.paint(cluster,
                                                      definitions_.language_of(slot.page).tag);
}

const GlyphImage* FontSlots::image_of(ObjectId slot, const Cluster& cluster) const try {
  const PaintedCluster& painted = paint(slot, cluster);
  return painted.lacking == 0 ? &painted.image : nullptr;
} catch (const InputError&) {
  return nullptr;
}

const WordRule& FontSlots::rule_for(const std::set<Page>& pages, Syllables syllables) {
  WordRule& rule = rules_[{pages, syllables}];
  if (rule) return rule;
  std::vector<ClusterPainter*> painters;
  std::set<std::string> languages;
  for (const ObjectId slot : slots_) {
    if (!pages.contains(slot.page)) continue;
    ClusterPainter* painter = &definition_of(slot).text_font->painter;
    if (std::ranges::count(painters, painter) == 0) painters.push_back(painter);
    languages.insert(definitions_.language_of(slot.page).tag);
  }
  rule = word_rule(std::move(painters), std::move(languages), syllables);
  return rule;
}

}  // namespace edipc
