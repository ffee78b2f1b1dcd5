#include "compiler/texts/text_uses.h"

#include <algorithm>

namespace edipc {
namespace {

constexpr std::array kTextTools = {Tool::kText, Tool::kLabel, Tool::kMenu, Tool::kTerminal,
                                   Tool::kKeyboard};

/// The settings that decide what a text shows.
struct TextState {
  std::array<int, kTextTools.size()> fonts{-1, -1, -1, -1, -1};
  int string_code = Settings::kUnknown;
  Page page{};
  Page saved_page{};

  int* font_of(Tool tool) {
    const auto* found = std::ranges::find(kTextTools, tool);
    // A keyboard has four fonts, so it is never known which one.
    return found == kTextTools.end() || tool == Tool::kKeyboard
               ? nullptr
               : &fonts[found - kTextTools.begin()];
  }
  void forget() { *this = {.page = page, .saved_page = saved_page}; }
  auto operator<=>(const TextState&) const = default;
};

bool is_font_role(Role role) {
  return role == Role::kFont || role == Role::kStringFont || role == Role::kSpecialFont ||
         role == Role::kSpecialStringFont;
}

class TextWalker {
 public:
  explicit TextWalker(const Definitions& definitions)
      : definitions_(definitions),
        device_(*definitions.device()),
        reset_(Settings::after_reset(device_)) {}

  TextUses walk_all() {
    found_.pages.insert(Page{});
    for (const auto& [id, definition] : definitions_.by_id()) {
      found_.pages.insert(id.page);
      for (const PlacedCommand& placed : definition->commands) survey(placed.command);
    }
    list_candidates();
    for (const auto& [id, macro] : definitions_.by_id()) {
      if (macro->commands.empty()) continue;
      const bool at_start =
          is_system_macro(id.kind) || (device_.scheme && id == device_.power_on_macro);
      incidental_ = id.kind == ObjectKind::kMacro && called_.contains(id.number) &&
                    !started_.contains(id.number) && !at_start;
      for (const Page page : found_.pages) {
        if (definitions_.find({id.kind, id.number, page}) != macro) continue;
        TextState state{.page = page, .saved_page = page};
        if (at_start) reset(state);
        walk(*macro, state, 0);
      }
    }
    return std::move(found_);
  }

 private:
  void survey(const Command& command) {
    if (command.spec == nullptr) return;
    const CommandSpec& spec = *command.spec;
    for (std::size_t i = 0; i < spec.fixed_count(); ++i) {
      const Parameter& parameter = spec.parameters[i];
      if (parameter.refers_to == ObjectKind::kMacro)
        (spec.op == Op::kCall ? called_ : started_).insert(command[i]);
      if (spec.op != Op::kSet) continue;
      if (is_font_role(parameter.role)) found_.chosen[spec.tool].insert(command[i]);
      if (parameter.role == Role::kStringCode && command[i] != 0)
        found_.string_codes.insert(command[i]);
      if (parameter.role == Role::kPage)
        found_.pages.insert(static_cast<Page>(command[i] % kPageCount));
    }
  }

  [[nodiscard]] bool is_chosen(int font) const {
    return std::ranges::any_of(found_.chosen,
                               [&](const auto& entry) { return entry.second.contains(font); });
  }

  void list_candidates() {
    for (const Tool tool : kTextTools) {
      std::set<int>& fonts = found_.candidates[tool];
      if (found_.chosen.contains(tool)) {
        fonts = found_.chosen.at(tool);
        // A project that has the font of the reset state may rely on that.
        const int usual = reset_[tool][Role::kFont];
        const Definition* own = definitions_.find_on_any_page(ObjectKind::kFont, usual);
        if (own != nullptr && own->text_font && !is_chosen(usual)) fonts.insert(usual);
      } else {
        for (const auto& [id, definition] : definitions_.by_id()) {
          if (id.kind == ObjectKind::kFont) fonts.insert(id.number);
        }
        for (const NamedFont& font : device_.rom_fonts) fonts.insert(font.number);
      }
    }
  }

  void reset(TextState& state) const {
    for (const Tool tool : kTextTools) {
      if (int* font = state.font_of(tool)) *font = reset_[tool][Role::kFont];
    }
    state.string_code = reset_[Role::kStringCode];
  }

  void walk(const Definition& macro, TextState& state, std::size_t depth) {
    // Until the walk is through, a call back into it leaves nothing known.
    TextState unknown = state;
    unknown.forget();
    const auto [visit, is_new] =
        visits_.try_emplace({macro.object.id, state, incidental_}, unknown);
    if (!is_new) {
      state = visit->second;
      return;
    }
    for (const PlacedCommand& placed : macro.commands) {
      placed.command.spec != nullptr ? step(macro, placed, state, depth) : state.forget();
    }
    visit->second = state;
  }

  void step(const Definition& macro, const PlacedCommand& placed, TextState& state,
            std::size_t depth) {
    const Command& command = placed.command;
    const Op op = command.spec->op;
    if (op == Op::kSet) {
      if (int* font = state.font_of(command.spec->tool)) *font = command.get(Role::kFont, *font);
      state.string_code = command.get(Role::kStringCode, state.string_code);
      state.page = static_cast<Page>(command.get(Role::kPage, number_of(state.page)) % kPageCount);
    }
    if (op == Op::kSavePage) state.saved_page = state.page;
    if (op == Op::kRestorePage) state.page = state.saved_page;
    if (op == Op::kCall)
      call(definitions_.find({*command.spec->parameters[0].refers_to, command[0], state.page}),
           state, depth);
    if (placed.typed.empty()) return;
    for (const Tool tool : text_tools(op)) {
      const int* font = state.font_of(tool);
      found_.uses.push_back(
          {&macro, &placed, tool, font != nullptr ? *font : Settings::kUnknown, state.page,
           string_code_of(placed.typed, state.string_code, found_.string_codes), incidental_});
    }
  }

  void call(const Definition* callee, TextState& state, std::size_t depth) {
    if (callee == nullptr) return;
    if (depth > kDeepestCall || callee->commands.size() > budget_) return state.forget();
    const std::size_t before = visits_.size();
    walk(*callee, state, depth + 1);
    if (visits_.size() > before) budget_ -= std::min(budget_, callee->commands.size());
  }

  const Definitions& definitions_;
  const Device& device_;
  Settings reset_;
  TextUses found_;
  /// The macros that others call, and those that the display starts by itself.
  std::set<int> called_;
  std::set<int> started_;
  std::map<std::tuple<ObjectId, TextState, bool>, TextState> visits_;
  /// Commands that following calls may still cost, however they fan out.
  std::size_t budget_ = 1'000'000;
  bool incidental_ = false;
};

}  // namespace

std::vector<Tool> text_tools(Op op) {
  if (op == Op::kMenuKey) return {Tool::kLabel, Tool::kMenu};
  if (op == Op::kTerminalText) return {Tool::kTerminal};
  if (op == Op::kMenu) return {Tool::kMenu};
  if (op == Op::kKeyboardLabel) return {Tool::kKeyboard};
  if (is_key(op)) return {Tool::kLabel};
  return draws_text(op) ? std::vector{Tool::kText} : std::vector<Tool>();
}

TextUses find_text_uses(const Definitions& definitions) {
  return TextWalker(definitions).walk_all();
}

}  // namespace edipc
