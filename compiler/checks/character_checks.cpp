// Warns where the display would not show the characters that were typed.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "compiler/checks/checks.h"
#include "compiler/checks/font_characters.h"
#include "compiler/texts/text_uses.h"
#include "support/encoding.h"
#include "support/unicode.h"

namespace edipc {
namespace {

using Fonts = std::vector<const FontCharacters*>;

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
  }

 private:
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
    const Op op = use.command->command.spec->op;
    TypedView text = use.command->typed;
    text = text.subspan(control_letters(device_, op, text));
    if (op == Op::kMenuKey) {
      const std::size_t items = std::ranges::find(text, '|', &TypedCode::code) - text.begin();
      text = use.tool == Tool::kMenu ? text.subspan(items) : text.first(items);
    }
    if (use.tool == Tool::kTerminal) check_terminal(text, use.command->place);
    const Fonts fonts = fonts_for(use);
    const TextSyntax syntax{use.tool == Tool::kTerminal ? Markup::kNone : device_.markup,
                            is_key(op)};
    check_text(text.first(find_string_code(text, use.string_code)), syntax, use, fonts,
               use.command->place);
    for (const int number : string_numbers(text, use.string_code)) {
      const Definition* string = definitions_.find({ObjectKind::kString, number, use.page});
      if (string != nullptr && checked_.emplace(string, fonts).second)
        check_text(string->typed, {syntax.markup}, use, fonts, string->place);
      if (string == nullptr && ends_text(number)) warn_of_number(use.command->place, number);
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

  void check_text(TypedView text, TextSyntax syntax, const TextUse& use, const Fonts& fonts,
                  const Place& place) {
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
                    fmt::format("{} has the code {}, which the display acts on and does not draw",
                                describe_character(c), typed.code),
                    "give it another code, or use a TextFont");
      }
      if (!fonts.empty() &&
          std::ranges::all_of(fonts,
                              [&](const FontCharacters* each) { return betrays(*each, typed); }) &&
          is_news(typed, *fonts[0], use))
        return warn_of_glyph(typed, *fonts[0], use, place);
      if (c < 0x300 || typed.origin == CodeOrigin::kShaped) continue;
      if (is_mark(c) || (is_right_to_left(c) && ++right_to_left > 1)) {
        return warn(
            Warning::kUnshapedText, place, use,
            is_mark(c)
                ? fmt::format("{} is drawn beside its letter, not on it", describe_character(c))
                : "this text is drawn from left to right, and its letters are not joined",
            "show it in a TextFont");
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
    const std::string shown = drawn != 0   ? describe_character(drawn)
                              : each.shown ? "nothing"
                                           : fmt::format("its glyph {}", typed.code);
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
         fmt::format("{} shows {} in place of {}", each.name, shown,
                     describe_character(typed.character)),
         remedy);
  }

  void warn(Warning warning, const Place& place, const TextUse& use, const std::string& message,
            const std::string& remedy) {
    if (!warned_.emplace(place.file, place.line).second) return;
    report_.warn(
        warning, place,
        use.page == Page{} ? message : fmt::format("on page {}, {}", number_of(use.page), message),
        remedy);
  }

  const Definitions& definitions_;
  Reporter& report_;
  const Device& device_;
  TextUses uses_;
  std::map<ObjectId, std::optional<FontCharacters>> fonts_;
  std::optional<FontCharacters> terminal_;
  std::map<std::tuple<const FontCharacters*, char32_t, std::uint8_t, CodeOrigin>, bool> verdicts_;
  std::set<std::pair<const Definition*, Fonts>> checked_;
  std::set<std::pair<const SourceFile*, int>> warned_;
};

}  // namespace

void check_characters(const Definitions& definitions, Reporter& report) {
  CharacterChecker(definitions, report).check_all();
}

}  // namespace edipc
