#include "compiler/texts/text_demands.h"

#include <algorithm>

#include "compiler/texts/font_slots.h"

namespace edipc {
namespace {

/// All the ways in which one command is drawn.
struct Showing {
  std::set<int> fonts;
  std::set<int> likely_fonts;
  std::set<Page> pages;
  int string_code = 0;
  bool is_font_unsure = false;
  bool is_page_unsure = false;
};

TypedText as_typed(std::u32string_view characters) {
  TypedText text;
  for (const char32_t c : characters) {
    const auto code = static_cast<std::uint8_t>(c < 127 ? c : 0);
    text.push_back({c, code, c < 127 ? CodeOrigin::kUnicode : CodeOrigin::kUncoded});
  }
  return text;
}

std::u32string written_by_display(Tool tool) {
  if (tool == Tool::kText || tool == Tool::kLabel || tool == Tool::kMenu) return {};
  if (tool != Tool::kKeyboard && tool != Tool::kTerminal) return U"0123456789+-., ";
  std::u32string ascii;
  for (char32_t c = ' '; c <= '~'; ++c) ascii += c;
  return ascii;
}

class DemandList {
 public:
  DemandList(const Definitions& definitions, const TextUses& uses)
      : definitions_(definitions), device_(*definitions.device()), uses_(uses) {
    for (const auto& [id, definition] : definitions.by_id()) {
      if (definition->text_font) text_fonts_.insert(id.number);
    }
  }

  TextDemands list() {
    for (const auto& [key, showing] : showings()) add_command(key, showing);
    for (const HostText& declared : definitions_.host_texts()) add_declared(declared);
    add_strings();
    for (const auto& [tool, fonts] : uses_.chosen) {
      TextDemand demand = plain(written_by_display(tool));
      demand.likely = slots_of(fonts, uses_.pages);
      if (demand.likely.any()) add(std::move(demand));
    }
    // A host may set up a bar or a keyboard by itself.
    add(plain(written_by_display(Tool::kBarText)));
    const int keyboard_font = Settings::after_reset(device_)[Tool::kKeyboard][Role::kFont];
    if (device_.find_command(Op::kKeyboardPlace) != nullptr && text_fonts_.contains(keyboard_font))
      add(plain(written_by_display(Tool::kKeyboard)));
    return std::move(demands_);
  }

 private:
  using CommandKey = std::pair<ObjectId, std::size_t>;

  [[nodiscard]] std::map<CommandKey, Showing> showings() const {
    std::map<CommandKey, Showing> all;
    for (const bool incidental : {false, true}) {
      for (const TextUse& use : uses_.uses) {
        if (use.incidental != incidental || use.tool == Tool::kTerminal) continue;
        add_use(all[{use.macro->object.id, use.command - use.macro->commands.data()}], use);
      }
    }
    return all;
  }

  void add_use(Showing& showing, const TextUse& use) const {
    const bool is_layout = use.command->command.spec->op == Op::kKeyboardLayout;
    const std::set<int>& candidates =
        is_layout ? uses_.chosen.at(use.tool) : uses_.candidates.at(use.tool);
    if (use.font != Settings::kUnknown) {
      showing.fonts.insert(use.font);
    } else if (!use.incidental || showing.fonts.empty()) {
      showing.likely_fonts.insert(candidates.begin(), candidates.end());
    }
    showing.is_font_unsure |= use.font == Settings::kUnknown;
    showing.is_page_unsure |= use.is_page_unsure;
    showing.pages.insert(use.page);
    if (showing.string_code == 0) showing.string_code = use.string_code;
  }

  [[nodiscard]] FontSet slots_of(const std::set<int>& fonts, const std::set<Page>& pages) const {
    FontSet slots;
    for (const int number : fonts) {
      if (!text_fonts_.contains(number)) continue;
      for (const Page page : pages) {
        const ObjectId slot{ObjectKind::kFont, number, page};
        const Definition* font = definitions_.find(slot);
        if (font != nullptr && font->text_font) slots.set(bit_of(slot));
      }
    }
    return slots;
  }

  void add(TextDemand demand) {
    std::vector<TextDemand>& list = demand.needed().any() ? demands_.coded : demands_.foreign;
    list.push_back(std::move(demand));
  }

  void add_command(const CommandKey& key, const Showing& showing) {
    const PlacedCommand& placed = definitions_.by_id().at(key.first)->commands[key.second];
    const Op op = placed.command.spec->op;
    TextDemand demand{placed.typed, placed.place, key.first, key.second, op, showing.string_code};
    demand.sure = slots_of(showing.fonts, showing.pages);
    demand.likely = slots_of(showing.likely_fonts, showing.pages);
    demand.pages = showing.is_page_unsure ? uses_.pages : showing.pages;
    demand.keeps_clusters = text_tools(op)[0] == Tool::kKeyboard;
    for (const int number : CommandText{device_, op, placed.typed, showing.string_code}.strings()) {
      show_string(number, showing);
      if (demand.keeps_clusters) keyboard_strings_.insert(number);
    }
    if (demand.needed().any() || showing.is_font_unsure) add(std::move(demand));
  }

  void show_string(int number, const Showing& showing) {
    shown_strings_.insert(number);
    for (const Page page : showing.pages) {
      const Definition* string = definitions_.find({ObjectKind::kString, number, page});
      if (string == nullptr) continue;
      TextDemand& demand = strings_[string->object.id];
      demand.sure |= slots_of(showing.fonts, {page});
      demand.likely |= slots_of(showing.likely_fonts, {page});
    }
    const Definition* string = definitions_.find({ObjectKind::kString, number});
    if (string == nullptr) return;
    for (const int original : string->made_from) show_string(original, showing);
  }

  void add_declared(const HostText& declared) {
    TextDemand demand = plain(declared.characters);
    demand.place = declared.place;
    if (declared.page) demand.pages = {*declared.page};
    demand.sure = slots_of({declared.font}, demand.pages);
    for (const int number : declared.strings)
      show_string(number, {{declared.font}, {}, demand.pages});
    if (demand.sure.any()) add(std::move(demand));
  }

  void add_strings() {
    for (const auto& [id, string] : definitions_.by_id()) {
      if (id.kind != ObjectKind::kString) continue;
      // Macros may show its number only on other pages, which leaves this one to the host.
      const bool waits_for_codes =
          !strings_.contains(id) &&
          std::ranges::count(string->typed, CodeOrigin::kUncoded, &TypedCode::origin) > 0;
      TextDemand& demand = strings_[id];
      demand.typed = string->typed;
      demand.place = string->place;
      demand.owner = id;
      demand.keeps_clusters = keyboard_strings_.contains(id.number);
      for (const Page page : uses_.pages) {
        if (definitions_.find({id.kind, id.number, page}) == string) demand.pages.insert(page);
      }
      // One that no command shows is for the host, which may choose any font.
      if (!shown_strings_.contains(id.number) || waits_for_codes)
        demand.likely = slots_of(text_fonts_, demand.pages);
      add(std::move(demand));
    }
  }

  [[nodiscard]] TextDemand plain(std::u32string_view characters) const {
    return {.typed = as_typed(characters), .pages = uses_.pages, .keeps_clusters = true};
  }

  const Definitions& definitions_;
  const Device& device_;
  const TextUses& uses_;
  std::set<int> text_fonts_;
  std::set<int> shown_strings_;
  std::set<int> keyboard_strings_;
  std::map<ObjectId, TextDemand> strings_;
  TextDemands demands_;
};

}  // namespace

ShapedText TextDemand::shaped(const Device& device, const WordRule& stays_whole) const {
  if (op) return {CommandText{device, *op, typed, string_code}, stays_whole};
  return {typed, {owner ? device.markup : Markup::kNone}, stays_whole};
}

TextDemands list_text_demands(const Definitions& definitions, const TextUses& uses) {
  return DemandList(definitions, uses).list();
}

}  // namespace edipc
