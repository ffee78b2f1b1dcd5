#include "compiler/texts/typed_text.h"

#include <algorithm>
#include <utility>

namespace edipc {
namespace {

bool is_alignment(int code) { return code == 'L' || code == 'C' || code == 'R'; }

bool has_control_letters(const Device& device, Op op) {
  return is_key(op) && device.markup != Markup::kColoured;
}

}  // namespace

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
         op == Op::kTextInArea || op == Op::kMenu || op == Op::kKeyboardLabel;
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
