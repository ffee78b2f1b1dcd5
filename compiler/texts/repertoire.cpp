#include "compiler/texts/repertoire.h"

#include <algorithm>

#include "support/encoding.h"

namespace edipc {
namespace {

PageSet as_page_set(const std::set<Page>& pages) {
  PageSet set;
  for (const Page page : pages) set.set(static_cast<std::size_t>(page));
  return set;
}

FontSet all_slots_on(std::size_t page) {
  FontSet slots;
  for (std::size_t bit = page; bit < slots.size(); bit += kPageCount) slots.set(bit);
  return slots;
}

}  // namespace

Repertoire::Repertoire(const std::vector<TextDemand>& demands, const PiecePlan& plan)
    : simple_glyphs_(plan.clusters.size(), SIZE_MAX), texts_(demands.size()) {
  for (std::size_t i = 0; i < demands.size(); ++i) {
    std::vector<std::size_t> all;
    for (const std::vector<PackedPiece>& run : plan.texts[i].runs) {
      std::vector<std::size_t>& places = texts_[i].emplace_back();
      for (const PackedPiece& piece : run) {
        const std::size_t first = first_glyph_of(piece, plan);
        for (int slice = 0; slice < piece.slices; ++slice) places.push_back(first + slice);
      }
      all.insert(all.end(), places.begin(), places.end());
    }
    const PageSet pages = as_page_set(demands[i].pages);
    const FontSet needed = demands[i].needed();
    for (const std::size_t place : all) {
      glyphs_[place].pages |= pages;
      glyphs_[place].needed |= needed;
      glyphs_[place].ties_pages |= demands[i].pages.size() > 1;
    }
    for (const TypedCode& typed : demands[i].typed) {
      if (typed.character > 126 && typed.origin != CodeOrigin::kUncoded)
        usual_codes_.emplace(typed.character, typed.code);
    }
  }
}

std::size_t Repertoire::first_glyph_of(const PackedPiece& piece, const PiecePlan& plan) {
  const bool is_simple = piece.clusters.size() == 1 && piece.slices == 1;
  std::size_t& first = is_simple ? simple_glyphs_[piece.clusters[0]]
                                 : first_glyphs_.try_emplace(piece, SIZE_MAX).first->second;
  if (first != SIZE_MAX) return first;
  first = glyphs_.size();
  Glyph glyph{.slices = piece.slices};
  for (const char32_t number : piece.clusters) glyph.clusters.push_back(plan.clusters[number]);
  for (; glyph.slice < piece.slices; ++glyph.slice)
    glyphs_.push_back({std::make_shared<const Glyph>(glyph)});
  return first;
}

CodeWish Repertoire::wish_for(const WantedGlyph& wanted, const EarlierCodes& earlier) const {
  CodeWish wish{wanted.pages, wanted.needed};
  const Glyph& glyph = *wanted.glyph;
  if (glyph.is_one_cluster() && glyph.clusters[0].size() == 1) {
    const char32_t c = glyph.clusters[0][0];
    wish.own = own_code(glyph.clusters[0]);
    wish.preferred = usual_codes_.contains(c) ? usual_codes_.at(c) : to_windows_1252(c).value_or(0);
  }
  for (std::size_t page = 0; page < kPageCount; ++page) {
    if (earlier && wish.own == 0 && wish.earlier == 0 && wanted.pages[page])
      wish.earlier = earlier(wanted, static_cast<Page>(page));
  }
  return wish;
}

CodeAssignment Repertoire::try_assigning(const std::set<int>& reserved, const EarlierCodes& earlier,
                                         Pages pages) {
  // In the order of the characters, so that moving a text changes no code.
  std::vector<WantedGlyph*> sorted;
  sorted.reserve(glyphs_.size());
  for (WantedGlyph& wanted : glyphs_) sorted.push_back(&wanted);
  std::ranges::sort(sorted, [](auto* a, auto* b) { return *a->glyph < *b->glyph; });

  std::vector<CodeWish> wishes;
  std::vector<WantedGlyph*> owners;
  for (WantedGlyph* wanted : sorted) {
    if (pages == Pages::kTogether || wanted->ties_pages || wanted->pages.count() == 1) {
      wishes.push_back(wish_for(*wanted, earlier));
    } else {
      for (std::size_t page = 0; page < kPageCount; ++page) {
        if (!wanted->pages[page]) continue;
        const WantedGlyph part{wanted->glyph, PageSet().set(page),
                               wanted->needed & all_slots_on(page)};
        wishes.push_back(wish_for(part, earlier));
      }
    }
    owners.resize(wishes.size(), wanted);
  }
  CodeAssignment assignment = assign_codes(wishes, reserved);
  pages_of_code_ = {};
  for (std::size_t i = 0; i < wishes.size(); ++i) {
    pages_of_code_[assignment.codes[i]] |= wishes[i].pages;
    for (std::size_t page = 0; page < kPageCount; ++page) {
      if (wishes[i].pages[page]) owners[i]->codes[page] = assignment.codes[i];
    }
  }
  return assignment;
}

// One meaning for each code on a page matters most, then the earlier build's codes, and then one
// code for a character on all pages.
bool Repertoire::assign(const std::set<int>& reserved, const EarlierCodes& earlier) {
  for (const bool allows_ambiguity : {false, true}) {
    for (const EarlierCodes& kept : {earlier, EarlierCodes()}) {
      for (const Pages pages : {Pages::kTogether, Pages::kApart}) {
        const CodeAssignment assignment = try_assigning(reserved, kept, pages);
        if (assignment.is_complete && (allows_ambiguity || !assignment.is_ambiguous)) return true;
      }
    }
  }
  return false;
}

void Repertoire::add_spare(char32_t character, int code, const std::set<Page>& pages) {
  const PageSet free = as_page_set(pages) & ~pages_of_code_[code];
  if (free.none()) return;
  pages_of_code_[code] |= free;
  WantedGlyph spare{std::make_shared<const Glyph>(Glyph{{Cluster{character}}}), free};
  for (std::size_t page = 0; page < kPageCount; ++page) spare.codes[page] = free[page] ? code : 0;
  glyphs_.push_back(std::move(spare));
}

}  // namespace edipc
