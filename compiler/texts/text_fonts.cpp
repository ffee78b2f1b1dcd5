#include "compiler/texts/text_fonts.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "assets/fonts/font_finder.h"
#include "compiler/texts/text_demands.h"
#include "support/encoding.h"
#include "support/parallel.h"
#include "support/unicode.h"

namespace edipc {
namespace {

int slot_number(ObjectId font) { return font.number * kPageCount + number_of(font.page); }

class TextFontMaker {
 public:
  TextFontMaker(Definitions& definitions, Reporter& report)
      : definitions_(definitions),
        report_(report),
        device_(*definitions.device()),
        uses_(find_text_uses(definitions)),
        demands_(list_text_demands(definitions, uses_)) {}

  TextCodes make() {
    check_declarations();
    result_.string_codes = uses_.string_codes;
    gather();
    draw();
    for (const TextDemand& demand : demands_) report_missing(demand);
    assign();
    for (const auto& [slot, recipe] : recipes_) {
      if (drawn_.at(recipe)) store(slot, recipe);
    }
    rewrite();
    return std::move(result_);
  }

 private:
  [[nodiscard]] const Definition& definition_of(ObjectId id) const {
    return *definitions_.by_id().at(id);
  }

  void check_declarations() {
    for (const HostText& declared : definitions_.host_texts()) {
      const Definition* font =
          definitions_.find({ObjectKind::kFont, declared.font, declared.page.value_or(Page{})});
      if (font == nullptr || !font->text_font)
        report_.error(declared.place, fmt::format("font {} is not a TextFont", declared.font));
    }
  }

  void gather() {
    for (const auto& [id, definition] : definitions_.by_id()) {
      if (id.kind != ObjectKind::kFont) continue;
      result_.has_other_fonts |= !definition->text_font;
      for (const Page page : uses_.pages) {
        if (!definition->text_font || definitions_.find({id.kind, id.number, page}) != definition)
          continue;
        recipes_[{id.kind, id.number, page}] = id;
        result_.held[{id.kind, id.number, page}];
        drawn_[id];
      }
    }
    for (const TextDemand& demand : demands_) {
      const std::set<Cluster> clusters = demand.text.clusters();
      for (const std::set<ObjectId>* slots : {&demand.sure, &demand.guessed}) {
        for (const ObjectId slot : *slots)
          result_.held[slot].insert(clusters.begin(), clusters.end());
      }
    }
  }

  // Each definition is drawn once for all its pages, so that they share a height and a baseline.
  void draw() {
    std::vector<ObjectId> fonts;
    fonts.reserve(drawn_.size());
    for (const auto& [id, drawn] : drawn_) fonts.push_back(id);
    std::vector<std::optional<InputError>> errors(fonts.size());
    parallel_for(fonts.size(), [&](std::size_t i) {
      std::set<Cluster> clusters;
      for (const auto& [slot, held] : result_.held) {
        if (recipes_.at(slot) == fonts[i]) clusters.insert(held.begin(), held.end());
      }
      try {
        drawn_.at(fonts[i]) = draw_clusters(definition_of(fonts[i]).text_font->request, clusters);
      } catch (const InputError& error) {
        errors[i] = error;
      }
    });
    for (std::size_t i = 0; i < fonts.size(); ++i) {
      if (errors[i])
        report_.error(definition_of(fonts[i]).place, errors[i]->what(), errors[i]->remedy());
      if (!errors[i]) result_.reach[fonts[i]] = drawn_.at(fonts[i])->reach;
    }
    for (auto& [slot, held] : result_.held) {
      const ObjectId font = slot;
      std::erase_if(held, [&](const Cluster& cluster) { return lacking(font, cluster) != 0; });
    }
  }

  [[nodiscard]] char32_t lacking(ObjectId slot, const Cluster& cluster) const {
    const std::optional<DrawnClusters>& drawn = drawn_.at(recipes_.at(slot));
    return drawn && drawn->missing.contains(cluster) ? drawn->missing.at(cluster) : 0;
  }

  void report_missing(const TextDemand& demand) {
    if (demand.place.file == nullptr) return;
    for (const Cluster& cluster : demand.text.clusters()) {
      const auto lacks = [&](ObjectId slot) { return lacking(slot, cluster) != 0; };
      const bool sure = std::ranges::any_of(demand.sure, lacks);
      const auto slot = std::ranges::find_if(sure ? demand.sure : demand.guessed, lacks);
      if (!sure && slot == demand.guessed.end()) continue;
      const char32_t character = lacking(*slot, cluster);
      const std::string family = family_with(character);
      const std::string cause =
          fmt::format("no typeface of font {} has {}", slot->number, describe_character(character));
      const std::string remedy =
          family.empty() ? "name one that has it with FontFallback, before the TextFont"
                         : fmt::format("put 'FontFallback: \"{}\"' before the TextFont", family);
      if (sure || (demand.sure.empty() && std::ranges::all_of(demand.guessed, lacks)))
        return report_.error(demand.place, cause, remedy);
      return report_.warn(Warning::kMissingGlyph, demand.place,
                          cause + ", and this text may be shown in it", remedy);
    }
  }

  void assign() {
    // With the code that it would have had anyway, a character shows in the project's other fonts
    // too.
    std::map<char32_t, int> usual;
    for (const TextDemand& demand : demands_) {
      for (const TypedCode& typed : demand.typed) {
        if (typed.origin != CodeOrigin::kUncoded) usual.emplace(typed.character, typed.code);
      }
    }
    std::map<Cluster, CodeWish> wishes;
    for (const auto& [slot, held] : result_.held) {
      for (const Cluster& cluster : held) {
        CodeWish& wish = wishes[cluster];
        wish.fonts.insert(slot_number(slot));
        if (cluster.size() == 1)
          wish.preferred = usual.contains(cluster[0]) ? usual.at(cluster[0])
                                                      : to_windows_1252(cluster[0]).value_or(0);
      }
    }
    CodeAssignment assignment = assign_codes(wishes, uses_.string_codes);
    if (const std::optional<Overflow>& overflow = assignment.overflow) {
      const ObjectId slot{ObjectKind::kFont, overflow->font / kPageCount,
                          static_cast<Page>(overflow->font % kPageCount)};
      report_.abort(
          definition_of(recipes_.at(slot)).place,
          fmt::format("on page {}, font {} needs {} codes, {}", number_of(slot.page), slot.number,
                      overflow->needed,
                      overflow->needed > overflow->available
                          ? fmt::format("but only {} are to be had", overflow->available)
                          : "and too many are taken in the fonts that share its characters"),
          "show some of the texts in a second TextFont, or move them to another page");
    }
    result_.codes = std::move(assignment.codes);
  }

  void store(ObjectId slot, ObjectId recipe) {
    const std::set<Cluster>& held = result_.held.at(slot);
    const bool own = slot == recipe;
    if (!own && std::ranges::includes(result_.held.at(recipe), held)) {
      result_.held.at(slot) = result_.held.at(recipe);
      return;
    }
    const Definition& source = definition_of(recipe);
    ConvertedAsset converted{.baseline = drawn_.at(recipe)->reach.above};
    ClusterCodes codes;
    for (const Cluster& cluster : held) {
      converted.characters[codes[cluster] = result_.codes.at(cluster)] = letters_of(cluster)[0];
    }
    try {
      converted.asset =
          encode_asset(device_.format_of(slot.kind),
                       assemble_font(source.text_font->request, *drawn_.at(recipe), codes),
                       source.text_font->rle);
    } catch (const InputError& error) {
      return report_.error(source.place, error.what(), error.remedy());
    }
    Definition& font = own ? definitions_.edit(slot) : definitions_.define(slot, source.place);
    if (!own) {
      font.text_font = source.text_font;
      font.exports = source.exports;
      font.export_name = source.export_name;
    }
    font.converted = std::make_shared<ConvertedAsset>(std::move(converted));
  }

  void rewrite() {
    std::map<ObjectId, std::set<std::size_t>> changed;
    for (const TextDemand& demand : demands_) {
      if (!demand.owner) continue;
      Definition& owner = definitions_.edit(*demand.owner);
      if (demand.owner->kind == ObjectKind::kString) {
        owner.set_string(demand.text.encode(result_.codes));
      } else {
        owner.commands[demand.command].set_text(demand.text.encode(result_.codes));
        changed[*demand.owner].insert(demand.command);
      }
    }
    for (const auto& [id, indices] : changed) encode_again(definitions_.edit(id), indices);
  }

  void encode_again(Definition& macro, const std::set<std::size_t>& changed) const {
    const Bytes old = std::exchange(macro.object.bytes, {});
    for (std::size_t i = 0; i < macro.commands.size(); ++i) {
      const std::size_t end =
          i + 1 < macro.commands.size() ? macro.commands[i + 1].offset : old.size();
      const std::size_t start = std::exchange(macro.commands[i].offset, macro.object.bytes.size());
      if (changed.contains(i)) {
        encode_command(device_, macro.commands[i].command, macro.object.bytes);
      } else {
        append(macro.object.bytes, ByteView(old).subspan(start, end - start));
      }
    }
  }

  Definitions& definitions_;
  Reporter& report_;
  const Device& device_;
  TextUses uses_;
  std::vector<TextDemand> demands_;
  /// For each TextFont on each page, the definition that it is drawn from.
  std::map<ObjectId, ObjectId> recipes_;
  /// Nothing where that failed.
  std::map<ObjectId, std::optional<DrawnClusters>> drawn_;
  TextCodes result_;
};

}  // namespace

bool has_text_fonts(const Definitions& definitions) {
  return !definitions.host_texts().empty() ||
         std::ranges::any_of(definitions.in_source_order(), [](const Definition& definition) {
           return definition.text_font != nullptr;
         });
}

TextCodes settle_text_fonts(Definitions& definitions, Reporter& report) {
  return TextFontMaker(definitions, report).make();
}

}  // namespace edipc
