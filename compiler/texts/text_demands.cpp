#include "compiler/texts/text_demands.h"

namespace edipc {
namespace {

struct Showing {
  std::set<int> fonts;
  std::set<int> guessed_fonts;
  std::set<Page> pages;
  int string_code = 0;
};

TypedText as_typed(std::u32string_view characters) {
  TypedText text;
  for (const char32_t c : characters) text.push_back({c, 0, CodeOrigin::kUncoded});
  return text;
}

class DemandList {
 public:
  DemandList(const Definitions& definitions, const TextUses& uses)
      : definitions_(definitions), device_(*definitions.device()), uses_(uses) {
    for (const auto& [id, definition] : definitions.by_id()) {
      if (definition->text_font) text_fonts_.insert(id.number);
    }
  }

  std::vector<TextDemand> list() {
    for (const auto& [key, showing] : showings()) add_command(key.first, key.second, showing);
    add_strings();
    for (const HostText& declared : definitions_.host_texts()) {
      add_plain(declared.characters, declared.font,
                declared.page ? std::set{*declared.page} : uses_.pages, declared.place, true);
    }
    for (const auto& [tool, fonts] : uses_.chosen) {
      for (const int font : fonts)
        add_plain(written_by_display(tool), font, uses_.pages, {}, false);
    }
    std::erase_if(demands_, [](const TextDemand& demand) {
      return demand.sure.empty() && demand.guessed.empty();
    });
    return std::move(demands_);
  }

 private:
  static std::u32string written_by_display(Tool tool) {
    if (tool == Tool::kText || tool == Tool::kLabel || tool == Tool::kMenu) return {};
    if (tool != Tool::kKeyboard && tool != Tool::kTerminal) return U"0123456789+-., ";
    std::u32string ascii;
    for (char32_t c = ' '; c <= '~'; ++c) ascii += c;
    return ascii;
  }

  [[nodiscard]] std::map<std::pair<ObjectId, std::size_t>, Showing> showings() const {
    std::map<std::pair<ObjectId, std::size_t>, Showing> all;
    for (const bool incidental : {false, true}) {
      for (const TextUse& use : uses_.uses) {
        if (use.incidental != incidental || use.tool == Tool::kTerminal) continue;
        Showing& showing = all[{use.macro->object.id, use.command - use.macro->commands.data()}];
        const std::set<int>& candidates = uses_.candidates.at(use.tool);
        if (use.font != Settings::kUnknown) {
          showing.fonts.insert(use.font);
        } else if (!incidental || showing.fonts.empty()) {
          showing.guessed_fonts.insert(candidates.begin(), candidates.end());
        }
        showing.pages.insert(use.page);
        if (showing.string_code == 0) showing.string_code = use.string_code;
      }
    }
    return all;
  }

  void add_slots(std::set<ObjectId>& slots, const std::set<int>& fonts, Page page) const {
    for (const int number : fonts) {
      const Definition* font = definitions_.find({ObjectKind::kFont, number, page});
      if (font != nullptr && font->text_font) slots.insert({ObjectKind::kFont, number, page});
    }
  }

  void add_command(ObjectId macro, std::size_t index, const Showing& showing) {
    const PlacedCommand& placed = definitions_.by_id().at(macro)->commands[index];
    TextDemand demand{{device_, placed.command.spec->op, placed.typed, showing.string_code},
                      placed.typed,
                      placed.place,
                      macro,
                      index};
    for (const Page page : showing.pages) {
      add_slots(demand.sure, showing.fonts, page);
      add_slots(demand.guessed, showing.guessed_fonts, page);
      for (const int number : string_numbers(placed.typed, showing.string_code)) {
        shown_strings_.insert(number);
        const Definition* string = definitions_.find({ObjectKind::kString, number, page});
        if (string == nullptr) continue;
        add_slots(string_slots_[string->object.id].first, showing.fonts, page);
        add_slots(string_slots_[string->object.id].second, showing.guessed_fonts, page);
      }
    }
    demands_.push_back(std::move(demand));
  }

  void add_strings() {
    for (const auto& [id, string] : definitions_.by_id()) {
      if (id.kind != ObjectKind::kString) continue;
      auto& [sure, guessed] = string_slots_[id];
      // One that no command shows is for the host, which may choose any font.
      for (const Page page : uses_.pages) {
        if (!shown_strings_.contains(id.number) &&
            definitions_.find({id.kind, id.number, page}) == string)
          add_slots(guessed, text_fonts_, page);
      }
      demands_.push_back(
          {{string->typed, {device_.markup}}, string->typed, string->place, id, 0, sure, guessed});
    }
  }

  void add_plain(std::u32string_view characters, int font, const std::set<Page>& pages,
                 const Place& place, bool sure) {
    TextDemand demand{.text = {as_typed(characters), {}}, .place = place};
    for (const Page page : pages) add_slots(sure ? demand.sure : demand.guessed, {font}, page);
    demands_.push_back(std::move(demand));
  }

  const Definitions& definitions_;
  const Device& device_;
  const TextUses& uses_;
  std::set<int> text_fonts_;
  std::set<int> shown_strings_;
  std::map<ObjectId, std::pair<std::set<ObjectId>, std::set<ObjectId>>> string_slots_;
  std::vector<TextDemand> demands_;
};

}  // namespace

std::vector<TextDemand> list_text_demands(const Definitions& definitions, const TextUses& uses) {
  return DemandList(definitions, uses).list();
}

}  // namespace edipc
