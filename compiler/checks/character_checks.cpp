// Warns where the display would not show the characters that were typed.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "compiler/checks/checks.h"
#include "compiler/checks/font_characters.h"
#include "compiler/checks/wording.h"
#include "compiler/texts/text_uses.h"
#include "support/encoding.h"
#include "support/unicode.h"

namespace edipc {
namespace {

using Fonts = std::vector<const FontCharacters*>;

/// Before TextFonts, such a text was typed from left to right: with Arabic's joined forms, or with
/// Hebrew's final letters at the start of its words.
bool is_typed_as_drawn(TypedView text) {
  constexpr std::u32string_view kFinalLetters = U"ךםןףץ";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char32_t c = text[i].character;
    if (c >= 0xFB50 && c <= 0xFEFC) return true;
    const bool has_next = i + 1 < text.size() && is_right_to_left(text[i + 1].character);
    if (has_next && kFinalLetters.find(c) != std::u32string_view::npos) return true;
  }
  return false;
}

class CharacterChecker {
 public:
  CharacterChecker(const Definitions& definitions, Reporter& report)
      : definitions_(definitions),
        report_(report),
        device_(*definitions.device()),
        uses_(find_text_uses(definitions)) {}

  void check_all() {
    for (const TextUse& use : uses_.uses) check(use);
    for (const auto& [id, definition] : definitions_.by_id()) {
      if (id.kind == ObjectKind::kString && ends_text(id.number))
        warn_of_number(definition->place, id.number);
    }
    for (const CodePageDoubt& doubt : definitions_.code_page_doubts()) {
      if (!may_mean_bytes(doubt.string))
        report_.warn(Warning::kGarbledText, doubt.place, doubt.cause, doubt.remedy);
    }
  }

 private:
  /// Whether some font could show the string's bytes as another code page has them.
  [[nodiscard]] bool may_mean_bytes(ObjectId id) const {
    const TypedText& string = definitions_.by_id().at(id)->typed;
    if (std::ranges::count(string, CodeOrigin::kShaped, &TypedCode::origin) > 0) return false;
    return std::ranges::any_of(definitions_.by_id(), [&](const auto& entry) {
      const Definition& font = *entry.second;
      if (entry.first.kind != ObjectKind::kFont || font.text_font) return false;
      if (font.win_font) return font.win_font->script != 0 && font.win_font->script != 1;
      return display_font_name(device_, font).empty();
    });
  }

  [[nodiscard]] bool ends_text(int code) const {
    return device_.has_escape && (code == '\r' || code == '\n');
  }

  void warn_of_number(const Place& place, int number) {
    report_.warn(
        Warning::kCutText, place,
        fmt::format("string {0} cannot be shown, because the display ends a text at the byte {0}",
                    number),
        "give it another number than 10 or 13");
  }

  const FontCharacters* font(int number, Page page) {
    const Definition* own = definitions_.find({ObjectKind::kFont, number, page});
    const ObjectId id{ObjectKind::kFont, number, own != nullptr ? own->object.id.page : Page{}};
    if (!fonts_.contains(id)) fonts_[id] = characters_of_font(definitions_, id);
    const std::optional<FontCharacters>& found = fonts_.at(id);
    return found ? &*found : nullptr;
  }

  Fonts fonts_for(const TextUse& use) {
    if (use.tool == Tool::kTerminal && (use.font <= 0 || device_.markup != Markup::kColoured)) {
      if (!terminal_) terminal_ = characters_of_terminal(device_);
      return {&*terminal_};
    }
    Fonts fonts;
    if (use.font != Settings::kUnknown) {
      fonts.push_back(font(use.font, use.page));
    } else {
      for (const int number : uses_.candidates.at(use.tool))
        fonts.push_back(font(number, use.page));
    }
    std::erase(fonts, nullptr);
    return fonts;
  }

  void check(const TextUse& use) {
    const CommandText text = use.text(device_);
    // A keyboard's codes are for the host, whatever their keys show.
    if (text.op == Op::kKeyboardLayout) return;
    if (use.tool == Tool::kTerminal) check_terminal(text.typed, use.command->place);
    const Fonts fonts = fonts_for(use);
    for (const TextPart& part : text.parts()) {
      check_part(part, use, fonts);
      check_numbers(part, use);
    }
  }

  void check_part(const TextPart& part, const TextUse& use, const Fonts& fonts) {
    TypedView text = part.typed;
    if (use.command->command.spec->op == Op::kMenuKey) {
      const std::size_t items = std::ranges::find(text, '|', &TypedCode::code) - text.begin();
      text = use.tool == Tool::kMenu ? text.subspan(items) : text.first(items);
    }
    check_text(text, use, fonts, use.command->place);
    check_left_fonts(text, use);
    for (const int number : string_numbers(part.calls, use.string_code)) {
      const Definition* string = definitions_.find({ObjectKind::kString, number, use.page});
      if (string == nullptr && ends_text(number)) warn_of_number(use.command->place, number);
      if (string == nullptr) continue;
      if (checked_.emplace(string, fonts).second)
        check_text(string->typed, use, fonts, string->place);
      check_left_fonts(string->typed, use);
    }
  }

  /// A string's number that the display takes for something else.
  void check_numbers(const TextPart& part, const TextUse& use) {
    if (part.calls.empty()) return;
    const TypedView whole = use.command->typed;
    const std::size_t end = part.calls.data() + part.calls.size() - whole.data();
    const bool is_repeated = part.calls.size() > 2 && part.calls.back().code == use.string_code;
    const bool ends_label = end < whole.size() && whole[end].character == 0;
    const int number = ends_label ? whole[end].code : use.string_code;
    if (!is_repeated && !ends_label) return;
    if (definitions_.find_on_any_page(ObjectKind::kString, number) == nullptr) return;
    report_.warn(Warning::kCutText, use.command->place,
                 fmt::format("string {} is not shown here, because its number {}", number,
                             ends_label ? "ends a key's label" : "is the string code"),
                 "give it another number");
  }

  /// A text with a TextFont's codes, in a macro that may run after one that chose another font.
  void check_left_fonts(TypedView text, const TextUse& use) {
    if (use.font != Settings::kUnknown || use.incidental || !uses_.left_fonts.contains(use.tool))
      return;
    for (const int number : uses_.left_fonts.at(use.tool)) {
      const Definition* own = definitions_.find({ObjectKind::kFont, number, use.page});
      const FontCharacters* left =
          own != nullptr && own->text_font ? nullptr : font(number, use.page);
      if (left == nullptr) continue;
      const auto wrong = std::ranges::find_if(text, [&](const TypedCode& typed) {
        return typed.origin == CodeOrigin::kShaped && typed.character > 126 &&
               to_windows_1252(typed.character) != typed.code && betrays(*left, typed);
      });
      if (wrong == text.end()) continue;
      return warn(
          Warning::kWrongCharacter, use.command->place, use,
          {fmt::format("a macro leaves {} chosen, which is no TextFont and does not show {}",
                       left->name, describe_character(wrong->character)),
           "choose the font in this macro, before the text"});
    }
  }

  void check_terminal(TypedView text, const Place& place) {
    for (std::size_t i = 0; i < text.size() && device_.has_escape; ++i) {
      if (text[i].code != '#') continue;
      const Bytes letters =
          codes_of(text.subspan(i + 1, std::min<std::size_t>(2, text.size() - i - 1)));
      if (device_.find_command(as_text(letters)) != nullptr) continue;
      return report_.warn(
          Warning::kCutText, place,
          "on the terminal, '#' starts a command, so it and what follows are not shown",
          "draw this text with #ZL");
    }
  }

  void check_text(TypedView text, const TextUse& use, const Fonts& fonts, const Place& place) {
    const TextSyntax syntax{use.tool == Tool::kTerminal ? Markup::kNone : device_.markup};
    bool escaped = false;
    int right_to_left = 0;
    for (const TypedCode& typed : text) {
      const bool acts = !std::exchange(escaped, false) && syntax.acts_on(typed.code);
      escaped = acts && typed.code == '\\';
      const char32_t c = typed.character;
      if (c == 0 || is_control(c) || (acts && c == typed.code)) continue;
      if (acts ||
          (use.string_code > 0 && typed.code == use.string_code && !typed.is_written_code())) {
        return warn(Warning::kWrongCharacter, place, use,
                    {fmt::format("{} has the code {}, which the display acts on and does not draw",
                                 describe_character(c), typed.code),
                     "give it another code, or use a TextFont"});
      }
      const auto is_betrayed_by = [&](const FontCharacters* each) { return betrays(*each, typed); };
      if (!fonts.empty() && std::ranges::all_of(fonts, is_betrayed_by) &&
          is_news(typed, *fonts[0], use))
        return warn_of_glyph(typed, *fonts[0], use, place);
      if (c < 0x300 || typed.origin == CodeOrigin::kShaped) continue;
      if (is_mark(c) || (is_right_to_left(c) && ++right_to_left == 2 && !is_typed_as_drawn(text))) {
        std::string cause = "this text is drawn from left to right, and its letters are not joined";
        if (is_mark(c))
          cause = fmt::format("{} is drawn beside its letter, not on it", describe_character(c));
        return warn(Warning::kUnshapedText, place, use, {cause, "show it in a TextFont"});
      }
    }
  }

  bool betrays(const FontCharacters& each, const TypedCode& typed) {
    if (each.at(typed.code) == typed.character) return false;
    const auto [verdict, added] =
        verdicts_.try_emplace({&each, typed.character, typed.code, typed.origin});
    if (added) verdict->second = each.betrays(typed);
    return verdict->second;
  }

  /// The check of the screen names a glyph that a project's own font simply lacks.
  [[nodiscard]] bool is_news(const TypedCode& typed, const FontCharacters& each,
                             const TextUse& use) const {
    if (!each.shown || each.at(typed.code) != 0 || each.code_of(typed.character)) return true;
    if (typed.code < ' ' || typed.origin == CodeOrigin::kShaped) return false;
    return each.in_rom || use.tool == Tool::kMenu ||
           (use.font == Settings::kUnknown && !use.incidental && typed.character > 126);
  }

  void warn_of_glyph(const TypedCode& typed, const FontCharacters& each, const TextUse& use,
                     const Place& place) {
    const char32_t drawn = each.at(typed.code);
    std::string shown = each.shown ? "nothing" : fmt::format("its glyph {}", typed.code);
    if (drawn != 0) shown = describe_character(drawn);
    std::string remedy = device_.has(ObjectKind::kFont) && use.tool != Tool::kTerminal
                             ? "use a TextFont, which holds whatever is typed"
                             : "choose a character that the font has";
    if (const std::optional<int> code = each.code_of(typed.character)) {
      remedy = to_windows_1252(typed.character) == *code
                   ? "a code table changes its code: put 'CodeTable: 0' before this text"
                   : fmt::format(
                         "it has the code {0} there: write that number, or put '{1}' = {0} into a "
                         "CodeTable",
                         *code, to_utf8(typed.character));
    }
    warn(Warning::kWrongCharacter, place, use,
         {fmt::format("{} shows {} in place of {}", each.name, shown,
                      describe_character(typed.character)),
          remedy});
  }

  void warn(Warning warning, const Place& place, const TextUse& use, const Complaint& complaint) {
    if (!warned_.insert(line_key(place)).second) return;
    report_.warn(warning, place, on_page(use.page, complaint.cause), complaint.remedy);
  }

  const Definitions& definitions_;
  Reporter& report_;
  const Device& device_;
  TextUses uses_;
  std::map<ObjectId, std::optional<FontCharacters>> fonts_;
  std::optional<FontCharacters> terminal_;
  std::map<std::tuple<const FontCharacters*, char32_t, std::uint8_t, CodeOrigin>, bool> verdicts_;
  std::set<std::pair<const Definition*, Fonts>> checked_;
  std::set<LineKey> warned_;
};

}  // namespace

void check_characters(const Definitions& definitions, Reporter& report) {
  CharacterChecker(definitions, report).check_all();
}

}  // namespace edipc
