#include "compiler/texts/typed_text.h"

#include <algorithm>
#include <utility>

#include "support/encoding.h"
#include "support/unicode.h"

namespace edipc {
namespace {

bool is_alignment(int code) { return code == 'L' || code == 'C' || code == 'R'; }

bool has_control_letters(const Device& device, Op op) {
  return is_key(op) && device.markup != Markup::kColoured;
}

bool is_colour_letter(char32_t c) { return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z'); }

/// Where the `~` is that starts the label of a pressed key, else the text's size.
std::size_t find_second_label(TypedView text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i].code == '~' && text[i].is_written_code()) return i;
    if (text[i].code == '\\' && text[i].is_written_code()) ++i;
  }
  return text.size();
}

}  // namespace

char32_t TypedCode::meaning() const { return character != 0 ? character : from_windows_1252(code); }

std::vector<TextUnit> units_of(TypedView text, TextSyntax syntax) {
  constexpr char kControl = 0x1B;
  std::vector<TextUnit> units;
  units.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); i += units.back().codes.size()) {
    const bool escapes =
        text[i].meaning() == '\\' && syntax.markup != Markup::kNone && i + 1 < text.size();
    TextUnit unit{text.subspan(i, escapes ? 2 : 1)};
    unit.character = unit.codes.back().meaning();
    if (is_control(unit.character)) {
      unit.markup = kControl;
    } else if (escapes && syntax.markup == Markup::kColoured && is_colour_letter(unit.character)) {
      unit.markup = '\\';
    } else if (!escapes && unit.character < 128 &&
               syntax.acts_on(static_cast<int>(unit.character))) {
      unit.markup = static_cast<char>(unit.character);
    }
    units.push_back(unit);
  }
  return units;
}

TextSyntax CommandText::syntax() const { return {device.markup, is_key(op)}; }

std::vector<TextPart> CommandText::parts() const {
  const TypedView text = typed.subspan(control_letters(device, op, typed));
  std::vector<TypedView> labels{text};
  const bool has_two_labels = is_key(op) && device.markup == Markup::kLines;
  const std::size_t second = has_two_labels ? find_second_label(text) : text.size();
  if (second < text.size()) labels = {text.first(second), text.subspan(second + 1)};
  std::vector<TextPart> all;
  for (const TypedView label : labels) {
    const std::size_t code = find_string_code(label, string_code);
    all.push_back({label.first(code), label.subspan(code)});
  }
  return all;
}

std::vector<int> CommandText::strings() const {
  std::vector<int> numbers;
  if (string_code == 0) return numbers;
  for (const TextPart& part : parts()) {
    const std::vector<int> own = string_numbers(part.calls, string_code);
    numbers.insert(numbers.end(), own.begin(), own.end());
  }
  return numbers;
}

std::optional<int> CommandText::first_quoted_number() const {
  if (string_code == 0) return std::nullopt;
  for (const TextPart& part : parts()) {
    for (const TypedCode& call : part.calls) {
      if (call.character != 0 && call.code != string_code) return call.code;
    }
  }
  return std::nullopt;
}

bool is_unfit_for_string(const Device& device, int number) {
  const bool ends_text = number == '\n' || number == '\r' || number == 0x1B;
  return ends_text || TextSyntax{device.markup, true}.acts_on(number);
}

Bytes codes_of(TypedView text) {
  Bytes codes(text.size());
  std::ranges::transform(text, codes.begin(), &TypedCode::code);
  return codes;
}

bool TextSyntax::acts_on(int code) const {
  if (code == '|' || code == '\\') return markup != Markup::kNone;
  if (code == '&') return markup == Markup::kTwoPhases;
  if (code == '~' && is_key && markup == Markup::kLines) return true;
  return (code == '~' || code == '@') && markup >= Markup::kBlinking;
}

bool is_key(Op op) { return op == Op::kKey || op == Op::kSwitch || op == Op::kMenuKey; }

bool draws_text(Op op) {
  return is_key(op) || op == Op::kTextLeft || op == Op::kTextCentre || op == Op::kTextRight ||
         op == Op::kTextInArea || op == Op::kMenu || op == Op::kKeyboardLabel ||
         op == Op::kKeyboardLayout;
}

bool can_wrap(const Device& device, Op op) {
  const bool has_box = op == Op::kTextInArea || op == Op::kKey || op == Op::kSwitch;
  return has_box && device.markup != Markup::kNone;
}

std::size_t control_letters(const Device& device, Op op, TypedView text) {
  if (!has_control_letters(device, op) || text.empty()) return 0;
  const std::size_t at = op == Op::kMenuKey ? 1 : 0;
  return at < text.size() && text[at].is_written_code() && is_alignment(text[at].code) ? at + 1
                                                                                       : at;
}

void protect_label(const Device& device, Op op, TypedText& text, std::size_t letters) {
  const bool unaligned = letters == (op == Op::kMenuKey ? 1 : 0);
  if (has_control_letters(device, op) && unaligned && letters < text.size() &&
      is_alignment(text[letters].code))
    text.insert(text.begin() + static_cast<std::ptrdiff_t>(letters), TypedCode{.code = 'C'});
}

void escape_assigned_codes(TypedText& text, TextSyntax syntax) {
  const auto needs_escape = [&](const TypedCode& typed) {
    return typed.origin == CodeOrigin::kAssigned && syntax.acts_on(typed.code);
  };
  if (std::ranges::none_of(text, needs_escape)) return;
  bool escaped = false;
  for (const TypedCode& typed : std::exchange(text, {})) {
    if (!escaped && needs_escape(typed)) text.push_back({.code = '\\'});
    text.push_back(typed);
    escaped = !escaped && typed.code == '\\' && typed.is_written_code();
  }
}

std::size_t find_string_code(TypedView text, int string_code) {
  return std::ranges::find_if(text,
                              [&](const TypedCode& typed) {
                                return string_code > 0 && typed.code == string_code &&
                                       typed.is_written_code();
                              }) -
         text.begin();
}

std::vector<int> string_numbers(TypedView text, int string_code) {
  std::vector<int> numbers;
  for (std::size_t at = find_string_code(text, string_code) + 1; at < text.size(); ++at) {
    if (text[at].code != string_code || numbers.empty()) numbers.push_back(text[at].code);
  }
  return numbers;
}

}  // namespace edipc
