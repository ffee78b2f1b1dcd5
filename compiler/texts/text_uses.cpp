#include "compiler/texts/text_uses.h"

#include <algorithm>

namespace edipc {
namespace {

constexpr std::array kTextTools = {Tool::kText, Tool::kLabel, Tool::kMenu, Tool::kTerminal,
                                   Tool::kKeyboard};
constexpr std::array kSizedTools = {Tool::kText, Tool::kLabel, Tool::kKey, Tool::kButton,
                                    Tool::kPicture};
constexpr std::array kSizeRoles = {Role::kZoomX,   Role::kZoomY, Role::kMarginX, Role::kMarginY,
                                   Role::kLineGap, Role::kAngle, Role::kButton,  Role::kSpaceWidth};

/// The settings that decide what a text shows.
struct TextState {
  /// One that is missing depends on what ran before.
  std::map<Tool, int> fonts{};
  SizeSettings sizes{};
  int string_code = Settings::kUnknown;
  Page page{};
  Page saved_page{};
  bool is_page_saved = false;
  bool is_page_unsure = false;

  [[nodiscard]] int font_of(Tool tool) const {
    return fonts.contains(tool) ? fonts.at(tool) : Settings::kUnknown;
  }
  /// After commands that cannot be seen.
  void forget() { *this = {.page = page, .saved_page = saved_page, .is_page_unsure = true}; }
  auto operator<=>(const TextState&) const = default;
};

/// A keyboard has four fonts, so it is never known which one.
bool has_one_font(Tool tool) {
  return tool != Tool::kKeyboard && std::ranges::count(kTextTools, tool) > 0;
}

bool is_font_role(Role role) {
  return role == Role::kFont || role == Role::kStringFont || role == Role::kSpecialFont ||
         role == Role::kSpecialStringFont;
}

/// The tool with which the display writes a value or a keyboard's letters after this command.
std::optional<Tool> tool_set_to_work(const Command& command) {
  const Op op = command.spec->op;
  if (op == Op::kGaugeScale)
    return command.spec->tool == Tool::kBar ? Tool::kBarText : Tool::kInstrumentText;
  if (op == Op::kAnalogDraw) return Tool::kAnalogText;
  if (op == Op::kKeyboardLayout || op == Op::kKeyboardPlace) return Tool::kKeyboard;
  return std::nullopt;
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
      for (const PlacedCommand& placed : definition->commands) survey(placed);
    }
    list_candidates();
    found_.starts_macros = !started_.empty();
    for (const Tool tool : at_work_) {
      if (!found_.chosen.contains(tool)) found_.chosen[tool] = {reset_[tool][Role::kFont]};
    }
    for (const auto& [id, macro] : definitions_.by_id()) {
      if (!macro->commands.empty()) walk_on_each_page(*macro);
    }
    if (definitions_.find(device_.power_on_macro) == nullptr) note_what_is_left(after_reset());
    return std::move(found_);
  }

 private:
  void survey(const PlacedCommand& placed) {
    const Command& command = placed.command;
    if (command.spec == nullptr) return;
    wraps_ |= placed.wraps;
    survey_series(command);
    if (const std::optional<Tool> tool = tool_set_to_work(command)) at_work_.insert(*tool);
    const CommandSpec& spec = *command.spec;
    for (std::size_t i = 0; i < spec.fixed_count(); ++i) {
      const Parameter& parameter = spec.parameters[i];
      if (parameter.refers_to == ObjectKind::kMacro) {
        std::set<int>& macros = spec.op == Op::kCall ? called_ : started_;
        macros.insert(command[i]);
      }
      if (spec.op == Op::kSet) survey_setting(spec.tool, parameter.role, command[i]);
    }
  }

  void survey_series(const Command& command) {
    const Op op = command.spec->op;
    const bool is_series = op == Op::kCallOnce || op == Op::kCallCyclic || op == Op::kCallPingPong;
    const bool is_process = op == Op::kProcess && device_.process_kind == ObjectKind::kMacro;
    if (!is_series && !is_process) return;
    const std::size_t at = is_series ? 0 : 2;
    const int last = std::max(command[at], command[at + 1]);
    for (int number = std::min(command[at], command[at + 1]); number <= last; ++number)
      started_.insert(number);
  }

  void survey_setting(Tool tool, Role role, int value) {
    if (is_font_role(role)) found_.chosen[tool].insert(value);
    if (role == Role::kStringCode && value != 0) found_.string_codes.insert(value);
    if (role == Role::kPage) found_.pages.insert(static_cast<Page>(value % kPageCount));
    if (role == Role::kSpaceWidth && value != 0) found_.widens_blanks = true;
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

  [[nodiscard]] TextState after_reset() const {
    TextState state{.string_code = reset_[Role::kStringCode]};
    for (const Tool tool : kTextTools) {
      if (has_one_font(tool)) state.fonts[tool] = reset_[tool][Role::kFont];
    }
    if (!wraps_) return state;
    for (const Tool tool : kSizedTools) {
      for (const Role role : kSizeRoles) state.sizes[{tool, role}] = reset_[tool][role];
    }
    return state;
  }

  void walk_on_each_page(const Definition& macro) {
    const ObjectId id = macro.object.id;
    const bool at_start =
        is_system_macro(id.kind) || (device_.layout && id == device_.power_on_macro);
    incidental_ = id.kind == ObjectKind::kMacro && called_.contains(id.number) &&
                  !started_.contains(id.number) && !at_start;
    for (const Page page : found_.pages) {
      if (definitions_.find({id.kind, id.number, page}) != &macro) continue;
      TextState state = at_start ? after_reset() : TextState();
      state.page = page;
      state.saved_page = page;
      walk(macro, state, 0);
      if (!incidental_) note_what_is_left(state);
      if (!at_start) note_fonts_after(id, state);
      if (state.page != page || state.is_page_unsure)
        found_.page_changers.insert({id.kind, id.number});
    }
  }

  void note_what_is_left(const TextState& state) {
    for (const auto& [tool, font] : state.fonts) found_.left_fonts[tool].insert(font);
    for (const auto& [setting, value] : state.sizes) found_.left_sizes[setting].insert(value);
  }

  void note_fonts_after(ObjectId macro, const TextState& state) {
    const auto [entry, added] =
        found_.fonts_after.try_emplace({macro.kind, macro.number}, state.fonts);
    std::erase_if(entry->second,
                  [&](const auto& font) { return state.font_of(font.first) != font.second; });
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
      if (placed.command.spec == nullptr) {
        state.forget();
        continue;
      }
      step(placed.command, state, depth);
      if (!placed.typed.empty()) add_uses(macro, placed, state);
    }
    visit->second = state;
  }

  void step(const Command& command, TextState& state, std::size_t depth) {
    const Op op = command.spec->op;
    if (op == Op::kSet) apply_setting(command, state);
    if (op == Op::kSavePage) {
      state.saved_page = state.page;
      state.is_page_saved = !state.is_page_unsure;
    }
    if (op == Op::kRestorePage) {
      state.page = state.saved_page;
      state.is_page_unsure = !state.is_page_saved;
    }
    if (op == Op::kCall) {
      const ObjectKind kind = command.spec->parameters[0].refers_to.value_or(ObjectKind::kMacro);
      call(definitions_.find({kind, command[0], state.page}), state, depth);
    }
  }

  void apply_setting(const Command& command, TextState& state) const {
    const Tool tool = command.spec->tool;
    const bool is_sized = wraps_ && std::ranges::count(kSizedTools, tool) > 0;
    for (std::size_t i = 0; i < command.spec->fixed_count(); ++i) {
      const Role role = command.spec->parameters[i].role;
      if (role == Role::kFont && has_one_font(tool)) state.fonts[tool] = command[i];
      if (role == Role::kStringCode) state.string_code = command[i];
      if (is_sized && std::ranges::count(kSizeRoles, role) > 0)
        state.sizes[{tool, role}] = command[i];
      if (role != Role::kPage) continue;
      state.page = static_cast<Page>(command[i] % kPageCount);
      state.is_page_unsure = false;
    }
  }

  void add_uses(const Definition& macro, const PlacedCommand& placed, const TextState& state) {
    const int string_code = string_code_of(placed.typed, state.string_code, found_.string_codes);
    for (const Tool tool : text_tools(placed.command.spec->op)) {
      found_.uses.push_back({&macro, &placed, tool, state.font_of(tool), state.page, string_code,
                             incidental_, state.is_page_unsure,
                             placed.wraps ? state.sizes : SizeSettings()});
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
  std::set<Tool> at_work_;
  std::map<std::tuple<ObjectId, TextState, bool>, TextState> visits_;
  /// Commands that following calls may still cost, however they fan out.
  std::size_t budget_ = 1'000'000;
  bool incidental_ = false;
  bool wraps_ = false;
};

}  // namespace

std::vector<Tool> text_tools(Op op) {
  if (op == Op::kMenuKey) return {Tool::kLabel, Tool::kMenu};
  if (op == Op::kTerminalText) return {Tool::kTerminal};
  if (op == Op::kMenu) return {Tool::kMenu};
  if (op == Op::kKeyboardLabel || op == Op::kKeyboardLayout) return {Tool::kKeyboard};
  if (is_key(op)) return {Tool::kLabel};
  if (draws_text(op)) return {Tool::kText};
  return {};
}

TextUses find_text_uses(const Definitions& definitions) {
  return TextWalker(definitions).walk_all();
}

}  // namespace edipc
