#include "compiler/texts/base_codes.h"

#include <algorithm>

#include "assets/asset.h"

namespace edipc {
namespace {

/// A cell's width and inked rows, which stay the same when its font grows higher.
using Dots = std::pair<int, std::vector<Pixel>>;

Dots dots_of(const Frame& cell) {
  const auto is_ink = [](Pixel pixel) { return pixel != 0; };
  const auto first = std::ranges::find_if(cell.pixels, is_ink);
  if (first == cell.pixels.end()) return {cell.size.width, {}};
  const auto last = std::find_if(cell.pixels.rbegin(), cell.pixels.rend(), is_ink).base();
  const auto row_start = first - (first - cell.pixels.begin()) % cell.size.width;
  return {cell.size.width, {row_start, last}};
}

const Object* find_in_base(const Program& base, ObjectId id) {
  auto found = std::ranges::find(base.objects, id, &Object::id);
  if (found == base.objects.end())
    found = std::ranges::find(base.objects, ObjectId{id.kind, id.number}, &Object::id);
  return found != base.objects.end() ? &*found : nullptr;
}

std::map<Dots, std::vector<int>> codes_by_dots(const Program& base, ObjectId slot) try {
  const Object* object = find_in_base(base, slot);
  if (object == nullptr) return {};
  const Sprite font = decode_asset(base.device->format_of(slot.kind), object->bytes);
  std::map<Dots, std::vector<int>> codes;
  for (int code = font.first; code <= std::min(font.last(), 255); ++code) {
    if (const Frame* cell = font.find(code)) codes[dots_of(*cell)].push_back(code);
  }
  return codes;
} catch (const InputError&) {
  // Nothing can be kept of a damaged font.
  return {};
}

/// How many fonts of a page have a glyph's dots under each code.
using Votes = std::map<const Glyph*, std::map<int, int>>;

void add_votes(Votes& votes, const Program& base, const Repertoire& repertoire,
               const std::pair<const FontCells*, ObjectId>& font) {
  const auto& [cells, slot] = font;
  const std::map<Dots, std::vector<int>> known = codes_by_dots(base, slot);
  if (known.empty()) return;
  for (const WantedGlyph& wanted : repertoire.glyphs()) {
    if (!wanted.pages[static_cast<std::size_t>(slot.page)]) continue;
    const std::optional<Frame> cell = cells->cell_of(slot, *wanted.glyph);
    const auto found = cell ? known.find(dots_of(*cell)) : known.end();
    if (found == known.end()) continue;
    for (const int code : found->second) ++votes[wanted.glyph.get()][code];
  }
}

/// Letters that look alike, as the Greek and the Cyrillic A do, take their codes in order.
std::map<const Glyph*, int> elect(const Votes& votes, const Repertoire& repertoire) {
  std::vector<const Glyph*> glyphs;
  std::set<int> taken;
  for (const WantedGlyph& wanted : repertoire.glyphs()) {
    const Glyph* glyph = wanted.glyph.get();
    const int own = glyph->is_one_cluster() ? own_code(glyph->clusters[0]) : 0;
    if (own == 0 && votes.contains(glyph)) glyphs.push_back(glyph);
    if (own != 0 && votes.contains(glyph)) taken.insert(own);
  }
  std::ranges::sort(glyphs, [](const Glyph* a, const Glyph* b) { return *a < *b; });
  std::map<const Glyph*, int> codes;
  for (const Glyph* glyph : glyphs) {
    std::pair best{0, false};
    for (const auto& [code, count] : votes.at(glyph)) {
      const std::pair merit{count, code > 126};
      if (taken.contains(code) || merit <= best) continue;
      best = merit;
      codes[glyph] = code;
    }
    if (codes.contains(glyph)) taken.insert(codes.at(glyph));
  }
  return codes;
}

}  // namespace

EarlierCodes codes_in_base(const Program& base, const Repertoire& repertoire,
                           const std::vector<const FontCells*>& fonts) {
  std::map<Page, Votes> votes;
  for (const FontCells* font : fonts) {
    for (const ObjectId slot : font->slots())
      add_votes(votes[slot.page], base, repertoire, {font, slot});
  }
  std::map<std::pair<const Glyph*, Page>, int> codes;
  for (const auto& [page, cast] : votes) {
    for (const auto& [glyph, code] : elect(cast, repertoire)) codes[{glyph, page}] = code;
  }
  return [codes = std::move(codes)](const WantedGlyph& wanted, Page page) {
    const auto found = codes.find({wanted.glyph.get(), page});
    return found != codes.end() ? found->second : 0;
  };
}

}  // namespace edipc
