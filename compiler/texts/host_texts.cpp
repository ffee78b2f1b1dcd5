#include "compiler/texts/host_texts.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/texts/font_slots.h"
#include "compiler/texts/text_uses.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr const char* kDeclareIt = "declare it with HostText, and flash the project again";

/// A text in the codes of one font.
struct Spelling {
  std::vector<std::vector<CodedGlyph>> runs{};
  MeantText meant{};
  /// The first character that the font has no glyph for, other than ASCII; else 0.
  char32_t lacking = 0;
};

/// All the slices of the piece that starts with this glyph; none if the font lacks one.
std::vector<GlyphTable::value_type> piece_at(const GlyphTable& font, const Glyph& first) {
  std::vector<GlyphTable::value_type> slices;
  for (Glyph wanted = first; wanted.slice < wanted.slices; ++wanted.slice) {
    const auto found =
        std::ranges::find_if(font, [&](const auto& entry) { return *entry.second == wanted; });
    if (found == font.end()) return {};
    slices.push_back(*found);
  }
  return slices;
}

/// For each place in the run, the first glyph of a way to spell all that follows; null if none.
std::vector<const Glyph*> ways_to_spell(const Run& run, const GlyphTable& font) {
  std::vector<const Glyph*> ways(run.size());
  for (std::size_t at = run.size(); at-- > 0;) {
    for (const auto& [code, glyph] : font) {
      const std::size_t end = at + glyph->clusters.size();
      if (glyph->slice > 0 || end > run.size() || (end < run.size() && ways[end] == nullptr))
        continue;
      const bool matches =
          std::ranges::equal(glyph->clusters, std::span(run).subspan(at, glyph->clusters.size()));
      const bool is_better = ways[at] == nullptr || glyph->is_one_cluster();
      if (matches && is_better && !piece_at(font, *glyph).empty()) ways[at] = glyph.get();
    }
  }
  return ways;
}

void spell_run(const Run& run, const GlyphTable& font, Spelling& spelling) {
  const std::vector<const Glyph*> ways = ways_to_spell(run, font);
  std::vector<CodedGlyph>& coded = spelling.runs.emplace_back();
  for (std::size_t at = 0; at < run.size();) {
    const Glyph alone{{run[at]}};
    const Glyph& next = ways[at] != nullptr ? *ways[at] : alone;
    std::vector<GlyphTable::value_type> slices = piece_at(font, next);
    if (slices.empty() && own_code(run[at]) != 0)
      slices.emplace_back(own_code(run[at]), std::make_shared<const Glyph>(alone));
    if (slices.empty() && spelling.lacking == 0) spelling.lacking = alone.first_letter();
    for (const auto& [code, glyph] : slices) {
      coded.push_back({glyph->first_letter(), code});
      spelling.meant.glyphs[code] = glyph;
    }
    at += next.clusters.size();
  }
}

Spelling spell(const ShapedText& text, const GlyphTable& font) {
  Spelling spelling;
  for (const Run& run : text.runs()) spell_run(run, font, spelling);
  return spelling;
}

/// One text of a host, and the fonts that may come to show it.
class HostTextCheck {
 public:
  HostTextCheck(const TextCodes& project, const Settings& settings, Tool tool,
                const std::map<Tool, int>& chosen)
      : project_(project), font_(settings[tool][Role::kFont]) {
    const int page = settings[Role::kPage];
    pages_ = project.pages;
    if (page != Settings::kUnknown) pages_ = {static_cast<Page>(page % kPageCount)};
    std::set<int> fonts{font_};
    if (font_ == Settings::kUnknown) fonts = fonts_left_for(tool);
    if (font_ == Settings::kUnknown && chosen.contains(tool)) fonts.insert(chosen.at(tool));
    for (const int number : fonts) {
      for (const Page each : pages_) add_slot({ObjectKind::kFont, number, each});
    }
  }

  /// Gives nothing where the text is for another kind of font, and keeps its codes.
  std::optional<TypedText> translate(const std::vector<ShapedText>& shapings,
                                     const PlacedCommand& placed, Reporter& report) const {
    std::vector<const GlyphTable*> tables;
    for (const auto& [slot, table] : slots_) tables.push_back(table);
    // The host may have chosen a font that no macro leaves chosen.
    for (const auto& [slot, table] : project_.tables) {
      if (font_ == Settings::kUnknown) tables.push_back(&table);
    }
    char32_t lacking = 0;
    for (const GlyphTable* table : tables) {
      for (const ShapedText& text : shapings) {
        Spelling spelling = spell(text, *table);
        if (lacking == 0) lacking = spelling.lacking;
        if (spelling.lacking != 0) continue;
        for (const auto& [code, glyph] : spelling.meant.glyphs) {
          if (is_recoded(*glyph, code, placed.typed))
            spelling.meant.recoded = glyph->first_letter();
        }
        warn_unless_shown(spelling.meant, placed.place, report);
        return text.encode(spelling.runs);
      }
    }
    if (tables.empty() || (font_ == Settings::kUnknown && project_.has_other_fonts))
      return std::nullopt;
    const std::string who =
        font_ == Settings::kUnknown ? "the TextFonts lack" : fmt::format("font {} lacks", font_);
    throw SourceError(placed.place.span, fmt::format("{} {}", who, describe_character(lacking)),
                      kDeclareIt);
  }

  void check_string(int number, const Place& place, Reporter& report) const {
    for (const Page page : pages_) {
      const MeantText* string = project_.string_of({ObjectKind::kString, number, page});
      if (string == nullptr) continue;
      const std::string cause = complaint(*string, page);
      if (cause.empty()) continue;
      return report.warn(Warning::kMissingCharacter, place,
                         fmt::format("{}, which string {} has", cause, number),
                         "choose a font in which a macro shows that string");
    }
  }

 private:
  [[nodiscard]] std::set<int> fonts_left_for(Tool tool) const {
    std::set<int> fonts;
    if (project_.left_fonts.contains(tool)) fonts = project_.left_fonts.at(tool);
    // A reset font that the project lacks shows nothing, so the host must choose one.
    const bool has_text_font = std::ranges::any_of(
        project_.tables, [&](const auto& entry) { return fonts.contains(entry.first.number); });
    if (has_text_font || project_.has_other_fonts) return fonts;
    for (const auto& [slot, table] : project_.tables) fonts.insert(slot.number);
    return fonts;
  }

  void add_slot(ObjectId slot) {
    if (const GlyphTable* table = project_.table_of(slot)) {
      slots_.emplace_back(slot, table);
    } else if (project_.has_other_fonts || font_ != Settings::kUnknown) {
      other_slots_.push_back(slot);
    }
  }

  /// Empty if each font that may be in use on the page shows the text as meant.
  [[nodiscard]] std::string complaint(const MeantText& meant, Page page) const {
    const std::string where = pages_.size() > 1 ? fmt::format(" on page {}", number_of(page)) : "";
    const char* doubt = font_ == Settings::kUnknown ? ", which may be in use," : "";
    for (const auto& [slot, table] : slots_) {
      const char32_t wrong = slot.page == page ? meant.first_wrong_in(*table) : 0;
      // Where other fonts may be in use too, plain ASCII is most likely meant for them.
      const bool is_for_others =
          font_ == Settings::kUnknown && !other_slots_.empty() && wrong < 127;
      if (wrong != 0 && !is_for_others) {
        return fmt::format("font {}{} lacks {}{}", slot.number, doubt, describe_character(wrong),
                           where);
      }
    }
    for (const ObjectId slot : other_slots_) {
      if (slot.page != page || meant.recoded == 0) continue;
      return fmt::format("font {}{} is no TextFont and does not show {}{}", slot.number, doubt,
                         describe_character(meant.recoded), where);
    }
    return {};
  }

  void warn_unless_shown(const MeantText& meant, const Place& place, Reporter& report) const {
    for (const Page page : pages_) {
      const std::string cause = complaint(meant, page);
      if (cause.empty()) continue;
      const std::string remedy = font_ == Settings::kUnknown
                                     ? fmt::format("choose the font first, or {}", kDeclareIt)
                                     : kDeclareIt;
      return report.warn(Warning::kMissingCharacter, place, cause, remedy);
    }
  }

  const TextCodes& project_;
  int font_;
  std::set<Page> pages_;
  std::vector<std::pair<ObjectId, const GlyphTable*>> slots_;
  std::vector<ObjectId> other_slots_;
};

}  // namespace

void HostTexts::follow(const Device& device, const TextCodes& project, const Command& command) {
  const Op op = command.spec->op;
  if (op == Op::kSet) settings_.apply(device, command);
  if (op == Op::kSet && command.find(Role::kFont))
    chosen_[command.spec->tool] = command.get(Role::kFont);
  if (op == Op::kRestorePage) note_page(Settings::kUnknown);
  if (op != Op::kCall) return;
  const int page = settings_[Role::kPage];
  settings_ = Settings::unknown();
  const ObjectKind kind = command.spec->parameters[0].refers_to.value_or(ObjectKind::kMacro);
  // A macro that it starts later may choose a page too.
  const bool may_change_page = project.page_changers.contains({kind, command[0]}) ||
                               (project.starts_macros && !project.page_changers.empty());
  if (!may_change_page) note_page(page);
  const auto after = project.fonts_after.find({kind, command[0]});
  if (after == project.fonts_after.end()) return;
  for (const auto& [tool, font] : after->second) settings_[tool].set(Role::kFont, font);
}

void HostTexts::translate(const Device& device, const TextCodes& project, PlacedCommand& placed,
                          Reporter& report) {
  follow(device, project, placed.command);
  const Op op = placed.command.spec->op;
  if (!draws_text(op) || project.tables.empty()) return;
  const int code = string_code_of(placed.typed, settings_[Role::kStringCode], project.string_codes);
  const CommandText text{device, op, placed.typed, code};
  const HostTextCheck check(project, settings_, text_tools(op)[0], chosen_);
  if (const std::optional<int> quoted = text.first_quoted_number()) {
    if (project.string_of({ObjectKind::kString, *quoted}) == nullptr || text.strings().size() > 1)
      report.warn(Warning::kSplitText, placed.place, kQuotedNumbers,
                  "send it as a text of its own");
  }
  for (const int number : text.strings()) check.check_string(number, placed.place, report);

  if (painters_.empty())
    painters_ = std::deque<ClusterPainter>(project.requests.begin(), project.requests.end());
  std::vector<ClusterPainter*> painters;
  for (ClusterPainter& painter : painters_) painters.push_back(&painter);
  const std::set<std::string> languages(project.languages.begin(), project.languages.end());
  std::vector<ShapedText> shapings;
  for (const Syllables syllables : {Syllables::kKeepInWords, Syllables::kPartWherePossible})
    shapings.emplace_back(text, word_rule(painters, languages, syllables));
  if (std::optional<TypedText> coded = check.translate(shapings, placed, report))
    placed.set_text(std::move(*coded));
}

}  // namespace edipc
