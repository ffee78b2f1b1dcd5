#include "compiler/texts/font_store.h"

#include <algorithm>

#include "assets/fonts/strike.h"
#include "support/parallel.h"

namespace edipc {
namespace {

using Spares = FontCells::Spares;

struct StoredSlot {
  GlyphTable table{};
  /// Null where the first page's font will do.
  std::shared_ptr<const ConvertedAsset> converted{};
};

struct StoredFont {
  std::map<ObjectId, StoredSlot> slots{};
  std::optional<InputError> error{};

  [[nodiscard]] std::int64_t bytes() const {
    std::int64_t sum = 0;
    for (const auto& [id, slot] : slots) {
      if (slot.converted) sum += std::ssize(slot.converted->asset.record);
    }
    return sum;
  }
};

std::int64_t bytes_of(const std::vector<StoredFont>& fonts) {
  std::int64_t sum = 0;
  for (const StoredFont& font : fonts) sum += font.bytes();
  return sum;
}

class FontStore {
 public:
  FontStore(const Repertoire& repertoire, const Definitions& definitions)
      : repertoire_(repertoire), definitions_(definitions), device_(*definitions.device()) {}

  /// Spares may take half of the flash that is otherwise free. Small fonts are served first.
  [[nodiscard]] std::vector<StoredFont> make_all(const std::vector<const FontCells*>& fonts) const {
    const std::int64_t room = room_for_fonts();
    std::vector<StoredFont> full(fonts.size());
    parallel_for(fonts.size(), [&](std::size_t i) {
      full[i] =
          make(*fonts[i], may_take_spares(*fonts[i], room) ? Spares::kAdded : Spares::kLeftOut);
    });
    if (bytes_of(full) <= room / 2) return full;

    std::vector<StoredFont> chosen(fonts.size());
    parallel_for(fonts.size(),
                 [&](std::size_t i) { chosen[i] = make(*fonts[i], Spares::kLeftOut); });
    std::multimap<std::int64_t, std::size_t> by_cost;
    for (std::size_t i = 0; i < fonts.size(); ++i)
      by_cost.emplace(full[i].bytes() - chosen[i].bytes(), i);
    std::int64_t left = (room - bytes_of(chosen)) / 2;
    for (const auto& [cost, font] : by_cost) {
      left -= cost;
      if (left >= 0) chosen[font] = std::move(full[font]);
    }
    return chosen;
  }

 private:
  [[nodiscard]] StoredFont make(const FontCells& font, Spares spares) const try {
    StoredFont stored;
    const ObjectId first_slot = font.slots()[0];
    const SlotCells first = font.fill(first_slot, spares);
    stored.slots[first_slot] = {first.table, encode(font, first)};
    for (const ObjectId slot : std::span(font.slots()).subspan(1)) {
      const SlotCells own = font.fill(slot, spares);
      stored.slots[slot].table = own.table;
      if (!can_stand_in(first, own, slot.page)) stored.slots[slot].converted = encode(font, own);
    }
    return stored;
  } catch (const InputError& error) {
    // The spares may be what the format has no room for.
    if (spares == Spares::kAdded) return make(font, Spares::kLeftOut);
    return {.error = error};
  }

  [[nodiscard]] const TextFontRecipe& recipe_of(const FontCells& font) const {
    return *definitions_.by_id().at(font.slots()[0])->text_font;
  }

  [[nodiscard]] std::int64_t room_for_fonts() const {
    constexpr std::size_t kDisplaysTables = 4096;
    if (!device_.layout) return 0;
    std::size_t bytes = kDisplaysTables;
    for (const auto& [id, definition] : definitions_.by_id()) {
      bytes += definition->object.bytes.size();
      if (definition->converted) bytes += definition->converted->asset.record.size();
    }
    return static_cast<std::int64_t>(device_.layout->capacity()) - static_cast<std::int64_t>(bytes);
  }

  /// Drawing spares that cannot fit would only cost time.
  [[nodiscard]] bool may_take_spares(const FontCells& font, std::int64_t room) const {
    constexpr std::int64_t kWorstOverestimate = 8;
    return recipe_of(font).takes_spares && estimate(font) / kWorstOverestimate < room;
  }

  /// Generously, and without drawing: each letter counts as a cell as wide as the em.
  [[nodiscard]] std::int64_t estimate(const FontCells& font) const {
    constexpr std::int64_t kTableEntry = 8;
    const FontRequest& request = recipe_of(font).painter.request().main;
    const auto row = static_cast<std::int64_t>(row_bytes(request.size, request.smoothing ? 4 : 1));
    const std::int64_t cell = row * (font.reach().above + font.reach().below);
    std::int64_t bytes = 0;
    for (const ObjectId slot : font.slots()) {
      bytes += 256 * kTableEntry;
      for (const WantedGlyph& wanted : repertoire_.glyphs()) {
        if (wanted.codes[number_of(slot.page)] == 0) continue;
        for (const Cluster& cluster : wanted.glyph->clusters)
          bytes += cell * std::ssize(letters_of(cluster)) / wanted.glyph->slices;
      }
    }
    return bytes;
  }

  /// Whether it shows all that the page's own would, and nothing wrong for the page's other codes.
  [[nodiscard]] bool can_stand_in(const SlotCells& first, const SlotCells& own, Page page) const {
    for (const auto& [code, cell] : own.cells) {
      if (!first.cells.contains(code) || first.cells.at(code) != cell) return false;
    }
    return std::ranges::none_of(repertoire_.glyphs(), [&](const WantedGlyph& wanted) {
      const int code = wanted.codes[number_of(page)];
      return first.cells.contains(code) && !own.cells.contains(code) && wanted.codes[0] != code;
    });
  }

  [[nodiscard]] std::shared_ptr<const ConvertedAsset> encode(const FontCells& font,
                                                             const SlotCells& filled) const {
    const TextFontRecipe& recipe = recipe_of(font);
    const FontRequest& request = recipe.painter.request().main;
    const Reach reach = font.reach();
    std::map<int, Frame> cells = filled.cells;
    if (cells.empty())
      cells[' '] = Frame::filled({std::max(request.size / 4, 1), reach.above + reach.below}, 0);
    ConvertedAsset converted{.baseline = reach.above};
    converted.asset = encode_asset(device_.format_of(ObjectKind::kFont),
                                   to_font(std::move(cells), request.smoothing), recipe.rle);
    for (const auto& [code, glyph] : filled.table)
      converted.characters[code] = glyph->first_letter();
    return std::make_shared<const ConvertedAsset>(std::move(converted));
  }

  const Repertoire& repertoire_;
  const Definitions& definitions_;
  const Device& device_;
};

void define_slot(Definitions& definitions, const Definition& source, ObjectId slot,
                 std::shared_ptr<const ConvertedAsset> converted) {
  const bool is_new = slot != source.object.id;
  Definition& font = is_new ? definitions.define(slot, source.place) : definitions.edit(slot);
  font.converted = std::move(converted);
  if (!is_new) return;
  font.text_font = source.text_font;
  font.exports = source.exports;
  font.export_name = source.export_name;
}

}  // namespace

std::map<ObjectId, GlyphTable> store_fonts(const std::vector<const FontCells*>& fonts,
                                           const Repertoire& repertoire, Definitions& definitions,
                                           Reporter& report) {
  const FontStore store(repertoire, definitions);
  std::vector<StoredFont> stored = store.make_all(fonts);

  std::map<ObjectId, GlyphTable> tables;
  for (std::size_t i = 0; i < fonts.size(); ++i) {
    const Definition& source = *definitions.by_id().at(fonts[i]->slots()[0]);
    if (const std::optional<InputError>& error = stored[i].error)
      report.error(source.place, error->what(), error->remedy());
    for (auto& [slot, made] : stored[i].slots) {
      tables[slot] = std::move(made.table);
      if (made.converted) define_slot(definitions, source, slot, made.converted);
    }
  }
  return tables;
}

}  // namespace edipc
