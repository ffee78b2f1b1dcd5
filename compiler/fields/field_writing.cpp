#include "compiler/fields/field_writing.h"

#include <fmt/core.h>

#include <algorithm>

#include "backends/bytecode/disassemble.h"

namespace edipc {
namespace {

constexpr int kSetDots = 1;
constexpr int kClearDots = 2;

/// What a field states. All else it wants as after a reset.
std::optional<int> stated_value(Role role, const FieldLook& look) {
  if (role == Role::kFont) return look.font;
  if (role == Role::kForeground) return look.foreground;
  if (role == Role::kBackground) return look.background;
  if (role == Role::kMode) return look.foreground == 1 ? kSetDots : kClearDots;
  return std::nullopt;
}

/// Of the commands with this meaning, the one that takes corners.
const CommandSpec* for_area(const Device& device, Op op) {
  for (const auto& [letters, spec] : device.commands) {
    if (spec->op == op && spec->fixed_count() >= 4) return spec;
  }
  return nullptr;
}

std::vector<int> corners_of(const Rect& box) { return {box.left, box.top, box.right, box.bottom}; }

}  // namespace

FieldWriting::FieldWriting(const FieldContext& context)
    : device_(*context.definitions.device()),
      report_(context.report),
      text_in_area_(device_.find_command(Op::kTextInArea)) {
  for (SettingHabit& habit : find_setting_habits(context.definitions)) {
    if (habit.spec->tool == Tool::kText) {
      text_habits_.push_back(std::move(habit));
    } else {
      string_habit_ = std::move(habit);
    }
  }
  if (places_text() && context.firmware && *context.firmware < device_.firmware_for(*text_in_area_))
    text_in_area_ = nullptr;
  if (string_habit_ && context.firmware &&
      *context.firmware < device_.firmware_for(*string_habit_->spec))
    string_habit_.reset();
}

std::set<int> FieldWriting::string_codes() const {
  std::set<int> codes;
  if (!string_habit_) return codes;
  for (const SettingValues& values : string_habit_->given) codes.insert(values[0]);
  return codes;
}

// A setting is sent only if the field states it, or some macro changes it. It is put back if a
// macro relies on it, and there is just one value that it can have had.
void FieldWriting::add_setting(const SettingHabit& habit, const FieldDeclaration& declared,
                               Field& field) const {
  Command wanted{habit.spec, habit.after_reset};
  bool is_stated = false;
  for (std::size_t i = 0; i < wanted.numbers.size(); ++i) {
    const std::optional<int> stated = stated_value(habit.spec->parameters[i].role, declared.look);
    wanted.numbers[i] = stated.value_or(wanted[i]);
    is_stated |= stated.has_value();
  }
  const bool never_differs = habit.given.size() == habit.given.count(wanted.numbers);
  if (!is_stated && never_differs) return;
  encode_command(device_, wanted, field.for_text.before);

  Command left = wanted;
  if (habit.relied_on && habit.at_rest.size() == 1) left.numbers = *habit.at_rest.begin();
  if (left.numbers != wanted.numbers) encode_command(device_, left, field.for_text.after);
  field.leaves.push_back(format_command(device_, left));
  if (!habit.relied_on || habit.at_rest.size() == 1) return;
  report_.warn_once(
      Warning::kFieldSettings, std::string(habit.spec->letters), *habit.relied_on,
      fmt::format("this text relies on a #{} of an earlier macro, but writing the field {} sets {}",
                  habit.spec->letters, declared.name, field.leaves.back()),
      fmt::format("put #{} before the text, in the same macro", habit.spec->letters));
}

void FieldWriting::add_clearing(const FieldLook& look, Bytes& out) const {
  Command clear{for_area(device_, Op::kFillColour), corners_of(look.box)};
  if (clear.spec != nullptr) {
    clear.numbers.push_back(look.background);
  } else {
    clear.spec = for_area(device_, look.background == 1 ? Op::kFill : Op::kClear);
  }
  encode_command(device_, clear, out);
}

void FieldWriting::add_text_command(const FieldLook& look, int text_height, Bytes& out) const {
  Command draw{text_in_area_, corners_of(look.box)};
  draw.numbers.push_back(look.position);
  if (!places_text()) {
    add_clearing(look, out);
    const int column = (look.position - 1) % 3;
    const int row = (look.position - 1) / 3;
    constexpr std::array kOps = {Op::kTextLeft, Op::kTextCentre, Op::kTextRight};
    const int x = look.box.left + (look.box.width() - 1) * column / 2;
    const int y = look.box.top + std::max(look.box.height() - text_height, 0) * row / 2;
    draw = {device_.find_command(kOps[column]), {x, y}};
  }
  encode_command(device_, draw, out);
  // The text's NUL comes after the host's part.
  out.pop_back();
}

void FieldWriting::add_string_code(const SettingHabit& habit, Field& field) const {
  const SettingValues left = *habit.at_rest.rbegin();
  const int code = std::max(left[0], 1);
  encode_command(device_, {habit.spec, {code}}, field.for_string.before);
  append(field.for_string.before, field.for_text.before);
  field.for_string.before.push_back(static_cast<std::uint8_t>(code));
  field.for_string.after = field.for_text.after;
  if (left[0] != code) encode_command(device_, {habit.spec, left}, field.for_string.after);
  field.string_leaves.push_back(format_command(device_, {habit.spec, left}));
}

void FieldWriting::wrap(const FieldDeclaration& declared, int text_height, Field& field) const {
  field.for_text.after = {0};
  for (const SettingHabit& habit : text_habits_) add_setting(habit, declared, field);
  add_text_command(declared.look, text_height, field.for_text.before);
  if (string_habit_) {
    add_string_code(*string_habit_, field);
  } else {
    field.strings.fill(StringFit::kUndefined);
  }
}

}  // namespace edipc
