#include "compiler/texts/wrapping.h"

#include <algorithm>

#include "compiler/texts/added_strings.h"
#include "compiler/texts/text_boxes.h"
#include "support/limits.h"

namespace edipc {
namespace {

/// A text with stored strings in it, broken for one box.
struct BrokenText {
  PagedText text{};
  std::vector<int> strings{};
  /// It is one stored string, with nothing typed before it.
  bool is_one_string = false;
  int width = 0;
  Place place{};
  /// Of the string that comes to hold it.
  std::optional<int> number{};
};

struct WrappedCommand {
  const TextUse* use;
  std::optional<int> assumed_font;
  /// By the index of the part: its new codes, or else which broken text it calls for.
  std::map<std::size_t, TypedText> typed{};
  std::map<std::size_t, std::size_t> broken{};
};

class Wrapper {
 public:
  Wrapper(Definitions& definitions, Reporter& report)
      : definitions_(definitions),
        report_(report),
        device_(*definitions.device()),
        uses_(find_text_uses(definitions)),
        slots_(definitions, uses_.pages),
        strings_(definitions, uses_.string_codes) {}

  void wrap_all() {
    std::map<std::pair<ObjectId, std::size_t>, std::vector<const TextUse*>> by_command;
    for (const TextUse& use : uses_.uses) {
      if (use.command->wraps) {
        by_command[{use.macro->object.id, use.command->offset}].push_back(&use);
        continue;
      }
      for (const int number : use.text(device_).strings()) never_broken_.insert(number);
    }
    for (const HostText& declared : definitions_.host_texts())
      never_broken_.insert(declared.strings.begin(), declared.strings.end());
    for (const auto& [key, uses] : by_command) wrap_command(uses);
    save_numbers();
    for (BrokenText& broken : broken_) give_number(broken);
    rewrite();
  }

 private:
  void wrap_command(const std::vector<const TextUse*>& uses) {
    const TextUse& use = **std::ranges::max_element(uses, {}, &TextUse::string_code);
    // A label of just its alignment has nothing to wrap.
    if (use.command->typed.size() <= 1) return;
    const TextBox box(uses, uses_, definitions_, slots_);
    if (const std::string obstacle = box.obstacle(); !obstacle.empty()) {
      return report_.warn(Warning::kTextOverflow, use.command->place,
                          "this text is not wrapped, because " + obstacle);
    }
    WrappedCommand wrapped{&use, box.assumed_font()};
    const std::vector<TextPart> parts = use.text(device_).parts();
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].calls.empty()) {
        wrapped.typed[i] = box.wrap(parts[i].typed, uses_.pages);
      } else if (const std::optional<std::size_t> broken = break_strings(parts[i], use, box)) {
        wrapped.broken[i] = *broken;
      }
    }
    commands_.push_back(std::move(wrapped));
  }

  /// Nothing if it needs no break on any page.
  std::optional<std::size_t> break_strings(const TextPart& part, const TextUse& use,
                                           const TextBox& box) {
    BrokenText broken{.strings = string_numbers(part.calls, use.string_code),
                      .width = box.width(),
                      .place = use.command->place};
    broken.is_one_string = part.typed.empty() && broken.strings.size() == 1;
    bool has_changed = false;
    for (const Page page : uses_.pages) {
      TypedText whole(part.typed.begin(), part.typed.end());
      for (const int number : broken.strings) {
        const Definition* string = definitions_.find({ObjectKind::kString, number, page});
        if (string == nullptr || whole.size() > limits::kStringValues) continue;
        whole.insert(whole.end(), string->typed.begin(), string->typed.end());
      }
      TypedText lines = box.wrap(whole, {page});
      has_changed |= lines != whole;
      if (page == Page{} || lines != broken.text.at(Page{})) broken.text[page] = std::move(lines);
    }
    if (!has_changed) {
      whole_somewhere_.insert(broken.strings.begin(), broken.strings.end());
      return std::nullopt;
    }
    const auto [entry, added] = known_.try_emplace({broken.strings, broken.text}, broken_.size());
    if (added) broken_.push_back(std::move(broken));
    return entry->second;
  }

  // Where numbers run short, a string is broken in its own place, for its narrowest box. That costs
  // least where no other box shows it, and next where the others need breaks too.
  void save_numbers() {
    std::map<int, std::vector<BrokenText*>> by_string;
    for (BrokenText& broken : broken_) {
      if (broken.is_one_string) by_string[broken.strings[0]].push_back(&broken);
    }
    for (auto& [number, texts] : by_string) std::ranges::stable_sort(texts, {}, &BrokenText::width);
    std::size_t wanted = broken_.size();
    enum Step { kNarrowestOnly, kAllThatBreak, kAllThatWrap };
    for (const Step step : {kNarrowestOnly, kAllThatBreak, kAllThatWrap}) {
      for (const auto& [number, texts] : by_string) {
        if (never_broken_.contains(number)) continue;
        if (step != kAllThatWrap && whole_somewhere_.contains(number)) continue;
        for (BrokenText* broken :
             std::span(texts).first(step == kNarrowestOnly ? 1 : texts.size())) {
          if (wanted <= strings_.free_numbers() || broken->number) continue;
          if (broken == texts[0]) break_in_place(number, broken->text);
          broken->number = number;
          --wanted;
        }
      }
    }
  }

  void break_in_place(int number, const PagedText& text) {
    for (const Page page : uses_.pages) {
      const ObjectId id{ObjectKind::kString, number, page};
      const Definition* old = definitions_.find(id);
      if (old == nullptr) continue;
      if (old->object.id != id && text.contains(page)) definitions_.define(id, old->place);
      if (definitions_.by_id().contains(id))
        definitions_.edit(id).set_string(text.at(text.contains(page) ? page : Page{}));
    }
  }

  void give_number(BrokenText& broken) {
    if (!broken.number) broken.number = strings_.add(broken.text, broken.strings, broken.place);
    if (broken.number) return;
    report_.error(broken.place,
                  "wrapping this text needs a string of its own, but all 255 are taken",
                  "show its string only in boxes that wrap, or remove strings that are not used");
  }

  void rewrite() {
    std::set<ObjectId> changed;
    for (WrappedCommand& wrapped : commands_) {
      const TextUse& use = *wrapped.use;
      for (const auto& [part, index] : wrapped.broken) {
        const std::optional<int> number = broken_[index].number;
        if (!number) continue;
        wrapped.typed[part] = {{.code = static_cast<std::uint8_t>(use.string_code)},
                               {.code = static_cast<std::uint8_t>(*number)}};
      }
      Definition& macro = definitions_.edit(use.macro->object.id);
      PlacedCommand& placed = macro.commands[use.command - macro.commands.data()];
      placed.set_text(with_parts_replaced(use.text(device_), wrapped.typed));
      placed.assumed_font = wrapped.assumed_font;
      changed.insert(macro.object.id);
    }
    for (const ObjectId id : changed) definitions_.edit(id).encode_texts_again(device_);
  }

  Definitions& definitions_;
  Reporter& report_;
  const Device& device_;
  TextUses uses_;
  FontSlots slots_;
  AddedStrings strings_;
  std::vector<WrappedCommand> commands_;
  std::vector<BrokenText> broken_;
  std::map<std::pair<std::vector<int>, PagedText>, std::size_t> known_;
  /// The strings that something shows without wrapping, and those that fit some box as they are.
  std::set<int> never_broken_;
  std::set<int> whole_somewhere_;
};

}  // namespace

void wrap_texts(Definitions& definitions, Reporter& report) {
  const bool wraps =
      std::ranges::any_of(definitions.in_source_order(), [](const Definition& macro) {
        return std::ranges::any_of(macro.commands, &PlacedCommand::wraps);
      });
  if (!wraps) return;
  definitions.convert_all([](const Definition& /*definition*/) { return true; });
  Wrapper(definitions, report).wrap_all();
}

}  // namespace edipc
