#include "compiler/texts/text_fonts.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/fonts/font_finder.h"
#include "compiler/texts/base_codes.h"
#include "compiler/texts/font_store.h"
#include "support/parallel.h"
#include "support/unicode.h"

namespace edipc {
namespace {

std::string remedy_for_lack(const Definition& font, char32_t character) {
  const std::string family = family_with(character);
  if (family.empty()) return "name one that has it with FontFallback, before the TextFont";
  // A second such line would replace the first.
  if (!font.text_font->painter.request().fallbacks.empty())
    return fmt::format("add \"{}\" to the FontFallback line that this font follows", family);
  const char* line = font.place.file->embedded ? "theme's Include" : "TextFont";
  return fmt::format("put 'FontFallback: \"{}\"' before the {}", family, line);
}

void report_lack(const TextDemand& demand, const Definition& font, char32_t character,
                 Severity severity, Reporter& report) {
  std::string name = std::to_string(font.object.id.number);
  if (!font.object.label.empty()) name += fmt::format(" ({})", font.object.label);
  const std::string cause =
      fmt::format("no typeface of font {} has {}", name, describe_character(character));
  const std::string remedy = remedy_for_lack(font, character);
  if (severity == Severity::kError) return report.error(demand.place, cause, remedy);
  report.warn(Warning::kMissingGlyph, demand.place, cause + ", and this text may be shown in it",
              remedy);
}

class TextFontMaker {
 public:
  TextFontMaker(Definitions& definitions, Reporter& report)
      : definitions_(definitions),
        report_(report),
        device_(*definitions.device()),
        uses_(find_text_uses(definitions)),
        demands_(list_text_demands(definitions, uses_)),
        slots_(definitions, uses_.pages),
        plan_(plan_pieces(demands_.coded, uses_, device_, slots_)),
        repertoire_(demands_.coded, plan_) {}

  TextCodes make(const Program* base) {
    check_declarations();
    lay_out_fonts();
    report_missing();
    warn_of_wide_glyphs();
    assign_all_codes(base);
    describe_project();
    result_.tables = store_fonts(fonts_, repertoire_, definitions_, report_);
    list_clusters();
    rewrite();
    return std::move(result_);
  }

 private:
  void check_declarations() {
    for (const HostText& declared : definitions_.host_texts()) {
      const Definition* font =
          definitions_.find({ObjectKind::kFont, declared.font, declared.page.value_or(Page{})});
      if (font == nullptr || !font->text_font)
        report_.error(declared.place, fmt::format("font {} is not a TextFont", declared.font));
    }
  }

  // Each definition is laid out once for all its pages, so that they share a height and a baseline.
  void lay_out_fonts() {
    std::map<ObjectId, std::vector<ObjectId>> by_definition;
    for (const ObjectId slot : slots_.all())
      by_definition[slots_.definition_of(slot).object.id].push_back(slot);
    const std::vector<std::pair<ObjectId, std::vector<ObjectId>>> groups(by_definition.begin(),
                                                                         by_definition.end());
    cells_.resize(groups.size());
    std::vector<std::optional<InputError>> errors(groups.size());
    parallel_for(groups.size(), [&](std::size_t i) {
      try {
        cells_[i] = std::make_unique<FontCells>(slots_, groups[i].second, repertoire_);
      } catch (const InputError& error) {
        errors[i] = error;
      }
    });
    std::map<ObjectId, InputError> failures = slots_.failures();
    for (std::size_t i = 0; i < groups.size(); ++i) {
      if (const std::optional<InputError>& error = errors[i]) {
        failures.emplace(groups[i].first, *error);
        continue;
      }
      fonts_.push_back(cells_[i].get());
      result_.reach[groups[i].first] = cells_[i]->reach();
    }
    for (const auto& [id, error] : failures)
      report_.error(definitions_.by_id().at(id)->place, error.what(), error.remedy());
  }

  /// For a glyph, the slots that need it in vain, each with a character that is to blame.
  using Lacks = std::map<ObjectId, char32_t>;

  [[nodiscard]] Lacks lacks_of(const WantedGlyph& wanted) const {
    Lacks lacks;
    for (const FontCells* font : fonts_) {
      for (const ObjectId slot : font->slots()) {
        if (!wanted.needed[bit_of(slot)]) continue;
        for (const Cluster& cluster : wanted.glyph->clusters) {
          if (const char32_t c = slots_.paint(slot, cluster).lacking) lacks.emplace(slot, c);
        }
      }
    }
    return lacks;
  }

  void report_missing() {
    std::vector<Lacks> lacks;
    for (const WantedGlyph& wanted : repertoire_.glyphs()) lacks.push_back(lacks_of(wanted));
    for (std::size_t i = 0; i < demands_.coded.size(); ++i) {
      if (demands_.coded[i].place.file != nullptr) report_missing_in(i, lacks);
    }
  }

  void report_missing_in(std::size_t index, const std::vector<Lacks>& lacks) {
    const TextDemand& demand = demands_.coded[index];
    std::optional<std::pair<ObjectId, char32_t>> doubt;
    for (const std::vector<std::size_t>& run : repertoire_.runs_of(index)) {
      for (const std::size_t glyph : run) {
        std::size_t doubtful = 0;
        for (const auto& [slot, character] : lacks[glyph]) {
          if (demand.likely[bit_of(slot)]) ++doubtful;
          const bool is_hopeless = demand.sure.none() && doubtful == demand.likely.count();
          if (demand.sure[bit_of(slot)] || is_hopeless)
            return report_lack(demand, slots_.definition_of(slot), character, Severity::kError,
                               report_);
          if (demand.likely[bit_of(slot)] && !doubt) doubt = {slot, character};
        }
      }
    }
    // Some of a keyboard's fonts are for its special keys only.
    if (doubt && demand.op != Op::kKeyboardLayout)
      report_lack(demand, slots_.definition_of(doubt->first), doubt->second, Severity::kWarning,
                  report_);
  }

  void warn_of_wide_glyphs() {
    for (const ObjectId slot : plan_.with_wide_glyphs) {
      report_.warn(Warning::kOutOfRange, slots_.definition_of(slot).place,
                   fmt::format("on page {}, the texts fit font {} only as glyphs wider than {} "
                               "dots, which no display is known to draw",
                               number_of(slot.page), slot.number, kWidestGlyph),
                   "try it on a display, or make the font smaller");
    }
  }

  void assign_all_codes(const Program* base) {
    const bool has_base = base != nullptr && base->device == &device_;
    const EarlierCodes earlier = has_base ? codes_in_base(*base, repertoire_, fonts_) : nullptr;
    if (!repertoire_.assign(uses_.string_codes, earlier)) refuse_full_font();
    for (const TextDemand& demand : demands_.foreign) {
      for (const auto& [code, glyph] : meant_by_foreign(demand).glyphs)
        repertoire_.add_spare(glyph->first_letter(), code, demand.pages);
    }
  }

  [[noreturn]] void refuse_full_font() const {
    ObjectId fullest = *slots_.all().begin();
    std::size_t most = 0;
    for (const ObjectId slot : slots_.all()) {
      std::size_t count = 0;
      for (const WantedGlyph& wanted : repertoire_.glyphs()) count += wanted.needed[bit_of(slot)];
      if (count > most) fullest = slot;
      most = std::max(most, count);
    }
    const std::size_t available = assignable_codes(uses_.string_codes).size();
    const std::string why =
        most > available
            ? fmt::format("but about {} are to be had, even with several characters in a glyph",
                          available)
            : "and too many are taken in the fonts that share its characters";
    report_.abort(slots_.definition_of(fullest).place,
                  fmt::format("on page {}, font {} needs {} codes, {}", number_of(fullest.page),
                              fullest.number, most, why),
                  remedy_for_full(fullest));
  }

  [[nodiscard]] std::string remedy_for_full(ObjectId slot) const {
    std::size_t for_host = 0;
    std::size_t declared = 0;
    for (const TextDemand& demand : demands_.coded) {
      if (!demand.needed()[bit_of(slot)]) continue;
      if (!demand.owner) declared += demand.shaped(device_, keeps_words).clusters().size();
      if (demand.owner && !demand.op && demand.sure.none()) ++for_host;
    }
    std::string remedy = "show some of the texts in a second TextFont, or make this one smaller";
    if (for_host > 0) {
      remedy = fmt::format(
          "{} stored strings count for every TextFont, since no macro says which font shows them; "
          "write a macro that shows each in its font, even if nothing calls it",
          for_host);
    }
    if (declared > 0)
      remedy += fmt::format("; {} codes are kept for HostText and the display's values", declared);
    return remedy;
  }

  static bool keeps_words(const Word& /*word*/) { return true; }

  void describe_project() {
    result_.string_codes = uses_.string_codes;
    result_.pages = uses_.pages;
    result_.left_fonts = uses_.left_fonts;
    result_.page_changers = uses_.page_changers;
    result_.starts_macros = uses_.starts_macros;
    result_.fonts_after = uses_.fonts_after;
    for (const Page page : uses_.pages)
      result_.languages[number_of(page)] = definitions_.language_of(page).tag;
    for (const auto& [id, definition] : definitions_.by_id()) {
      if (definition->text_font)
        result_.requests.push_back(definition->text_font->painter.request());
      result_.has_other_fonts |= id.kind == ObjectKind::kFont && !definition->text_font;
    }
  }

  void list_clusters() {
    for (const WantedGlyph& wanted : repertoire_.glyphs()) {
      std::set<int> codes(wanted.codes.begin(), wanted.codes.end());
      codes.erase(0);
      if (!wanted.glyph->is_one_cluster() || codes.size() != 1) continue;
      const Cluster& cluster = wanted.glyph->clusters[0];
      const int code = *codes.begin();
      if (wanted.needed.any() || code == own_code(cluster)) result_.codes[cluster] = code;
    }
  }

  [[nodiscard]] std::vector<int> strings_of(const TextDemand& demand) const {
    if (!demand.op) return {};
    return CommandText{device_, *demand.op, demand.typed, demand.string_code}.strings();
  }

  [[nodiscard]] MeantText meant_by_foreign(const TextDemand& demand) {
    std::vector<TypedView> parts{demand.typed};
    if (demand.op) {
      parts.clear();
      const CommandText text{device_, *demand.op, demand.typed, demand.string_code};
      for (const TextPart& part : text.parts()) parts.push_back(part.typed);
    }
    MeantText meant{.strings = strings_of(demand)};
    for (const TypedView part : parts) {
      for (const TextUnit& unit : units_of(part, {demand.owner ? device_.markup : Markup::kNone})) {
        const TypedCode& typed = unit.codes.back();
        if (unit.markup != 0 || typed.origin == CodeOrigin::kUncoded) continue;
        if (typed.code < ' ' || is_invisible(unit.character)) continue;
        std::shared_ptr<const Glyph>& glyph = lone_glyphs_[unit.character];
        if (!glyph) glyph = std::make_shared<const Glyph>(Glyph{{Cluster{unit.character}}});
        meant.glyphs[typed.code] = glyph;
      }
    }
    return meant;
  }

  /// Gives the text its codes, and says what they mean.
  MeantText recode(std::size_t index, TypedText& typed) const {
    const TextDemand& demand = demands_.coded[index];
    MeantText meant{.strings = strings_of(demand)};
    std::vector<std::vector<CodedGlyph>> runs;
    for (const std::vector<std::size_t>& places : repertoire_.runs_of(index)) {
      std::vector<CodedGlyph>& run = runs.emplace_back();
      for (const std::size_t place : places) {
        const WantedGlyph& wanted = repertoire_.glyphs()[place];
        const int code = wanted.codes[number_of(*demand.pages.begin())];
        run.push_back({wanted.glyph->first_letter(), code});
        meant.glyphs[code] = wanted.glyph;
        if (meant.recoded == 0 && is_recoded(*wanted.glyph, code, demand.typed))
          meant.recoded = wanted.glyph->first_letter();
      }
    }
    typed = plan_.texts[index].shaped.encode(runs);
    return meant;
  }

  void rewrite() {
    std::vector<MeantText> meant(demands_.coded.size());
    std::set<ObjectId> macros;
    for (std::size_t i = 0; i < demands_.coded.size(); ++i) {
      const TextDemand& demand = demands_.coded[i];
      if (!demand.owner) continue;
      TypedText typed;
      meant[i] = recode(i, typed);
      Definition& owner = definitions_.edit(*demand.owner);
      if (demand.op) {
        owner.commands[demand.command].set_text(std::move(typed));
        macros.insert(*demand.owner);
      } else {
        owner.set_string(std::move(typed));
      }
    }
    for (const ObjectId id : macros) definitions_.edit(id).encode_texts_again(device_);
    for (std::size_t i = 0; i < meant.size(); ++i) note(demands_.coded[i], std::move(meant[i]));
    for (const TextDemand& demand : demands_.foreign) note(demand, meant_by_foreign(demand));
  }

  void note(const TextDemand& demand, MeantText meant) {
    if (!demand.owner) return;
    const Definition& owner = *definitions_.by_id().at(*demand.owner);
    const std::size_t offset = demand.op ? owner.commands[demand.command].offset : 0;
    result_.texts[{*demand.owner, offset}] = std::move(meant);
  }

  Definitions& definitions_;
  Reporter& report_;
  const Device& device_;
  TextUses uses_;
  TextDemands demands_;
  FontSlots slots_;
  PiecePlan plan_;
  Repertoire repertoire_;
  std::vector<std::unique_ptr<FontCells>> cells_;
  /// Those of them that could be drawn.
  std::vector<const FontCells*> fonts_;
  std::map<char32_t, std::shared_ptr<const Glyph>> lone_glyphs_;
  TextCodes result_;
};

}  // namespace

bool has_text_fonts(const Definitions& definitions) {
  return !definitions.host_texts().empty() ||
         std::ranges::any_of(definitions.in_source_order(), [](const Definition& definition) {
           return definition.text_font != nullptr;
         });
}

TextCodes settle_text_fonts(Definitions& definitions, const Program* base, Reporter& report) {
  // The spares get what flash the other assets leave.
  definitions.convert_all([](const Definition& /*definition*/) { return true; });
  return TextFontMaker(definitions, report).make(base);
}

}  // namespace edipc
