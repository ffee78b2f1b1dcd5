// The part of the Evaluator that knows which constants edipc has numbered.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "compiler/values/evaluator.h"
#include "support/text.h"

namespace edipc {
namespace {

/// "a font", "a key".
std::string with_article(ObjectKind kind) {
  const std::string_view noun = kind == ObjectKind::kTouchMacro ? "key" : names_of(kind).noun;
  const bool vowel = std::string_view("aeiou").find(noun[0]) != std::string_view::npos;
  return fmt::format("{} {}", vowel ? "an" : "a", noun);
}

/// Without the use that it belongs to.
std::string_view short_name(const NumberedName& name) {
  return std::string_view(name.name).substr(name.name.rfind('.') + 1);
}

}  // namespace

const Constant* Evaluator::foresee(const NewName& name) {
  if (!numbering_.was_on() || name.name.starts_with('!')) return nullptr;
  std::shared_ptr<const NumberedName> planned;
  const std::size_t lowest = locals_.lowest_visible(name.depth);
  for (std::size_t depth = name.depth; depth >= lowest && planned == nullptr; --depth)
    planned = numbering_.planned(locals_.full_name(name.name, depth));
  if (planned == nullptr) planned = numbering_.planned(name.name);
  if (planned == nullptr && !numbering_.guess()) return nullptr;

  // A guess has a count of 0. Its value fits wherever an object's number does.
  static const auto guess = std::make_shared<const NumberedName>(NumberedName{"", {}, 1, 0});
  foreseen_.name = name.name;
  foreseen_.numbered = planned != nullptr ? planned : guess;
  foreseen_.values = Values{foreseen_.numbered->first};
  foreseen_.fixed = true;
  return &foreseen_;
}

bool Evaluator::wants_number(const Expression& e) {
  return numbering_.is_on() && e.kind == Expression::Kind::kName && !is_defined(e.text);
}

int Evaluator::define_numbered(std::string_view name, ObjectKind kind, const Place& place,
                               int count) {
  const Meaning meaning = meaning_of(name);
  if (meaning.constant == nullptr) return number_new_name(meaning.unknown, kind, place, count);
  const bool is_outer =
      locals_.in_template() && locals_.find(to_lower(name), locals_.depth()) == nullptr;
  if (is_outer) return number_new_name({name, locals_.depth()}, kind, place, count);
  // A file may be included twice.
  const NumberedName* earlier = meaning.constant->numbered.get();
  if (earlier != nullptr && earlier->kind == kind && earlier->count == count) return earlier->first;
  throw SourceError(place.span,
                    fmt::format("'{}' has a value already, so edipc cannot number it", name),
                    "choose another name");
}

void Evaluator::define_numbered_for_pages(std::string_view name, ObjectKind kind,
                                          const Place& place) {
  NewName target = meaning_of(name).unknown;
  target.depth = locals_.outside_loops(target.depth);
  number_new_name(target, kind, place, 1);
}

int Evaluator::number_new_name(const NewName& target, ObjectKind kind, const Place& place,
                               int count) {
  const std::string key = to_lower(target.name);
  const bool is_global = target.depth == 0;
  Constant& constant = is_global ? scope_.constants[key] : locals_.add(key, target.depth).constant;
  if (!is_global) locals_.remember_owner(key, target.depth);
  // A name that was passed in is defined where it was written.
  const Place* written = &place;
  for (std::size_t depth = locals_.depth(); locals_.outside_loops(depth) > target.depth; --depth) {
    while (written->expansion == nullptr) written = &written->outer();
    written = &written->outer();
  }
  std::shared_ptr<const NumberedName> numbered;
  try {
    numbered =
        numbering_.claim({locals_.full_name(target.name, target.depth), kind, 0, count}, place);
  } catch (const SourceError&) {
    store(constant, target.name, std::nullopt, *written);
    throw;
  }
  store(constant, target.name, Values{numbered->first}, *written);
  if (!index_.wanted) constant.defined_at = written->location();
  constant.numbered = numbered;
  constant.fixed = true;
  constant.is_label = true;
  return numbered->first;
}

std::shared_ptr<const NumberedName> Evaluator::origin_of(const Expression& e, int number) {
  using Kind = Expression::Kind;
  if (e.kind == Kind::kName) {
    const Meaning meaning = meaning_of(e.text);
    const Constant* constant = meaning.constant;
    if (constant == nullptr) constant = foresee(meaning.unknown);
    return constant != nullptr ? constant->numbered : nullptr;
  }
  if (e.kind == Kind::kGroup || e.kind == Kind::kStepBefore || e.kind == Kind::kStepAfter)
    return origin_of(e.operands[0], number);
  if (e.kind == Kind::kChoice) {
    // The condition may have side effects, so the value must tell which side was chosen.
    // In `DEFINED(x) ? x : 1`, a guess at x would cost a pass.
    const auto origin_of_side = [&](const Expression& side) {
      const bool is_new = side.kind == Kind::kName && !is_defined(side.text);
      return is_new && numbering_.may_guess() ? nullptr : origin_of(side, number);
    };
    auto first = origin_of_side(e.operands[1]);
    const auto second = origin_of_side(e.operands[2]);
    const auto fits = [&](const auto& side) {
      return side && (side->covers(number) || side->count == 0);
    };
    if (fits(first) && fits(second) && first->kind != second->kind) return nullptr;
    if (fits(first)) return first;
    return fits(second) ? second : nullptr;
  }
  if (e.kind != Kind::kBinary || (e.text != "+" && e.text != "-")) return nullptr;
  auto left = origin_of(e.operands[0], number);
  const auto right = origin_of(e.operands[1], number);
  if (right == nullptr) return left;
  return left == nullptr && e.text == "+" ? right : nullptr;
}

void Evaluator::note_shown_text(TypedView text, const Place& place) {
  bool may_follow_code = false;
  for (const TypedCode& typed : text) {
    if (!typed.numbered_as) {
      // The string code is nearly always a number, but a sign would do.
      may_follow_code |= typed.character == 0 || std::ispunct(typed.code) != 0;
    } else if (typed.numbered_as != ObjectKind::kString) {
      report_.warn(
          Warning::kWrongKind, place,
          fmt::format("this text holds the number of {}", with_article(*typed.numbered_as)),
          "give the string a name of its own");
    } else if (!may_follow_code) {
      report_.warn(Warning::kWrongKind, place, "this text shows a string's number as a character",
                   "put the string code of #ST before it; with the theme, write Text,Name");
    }
  }
}

void Evaluator::note_counted_string(const Expression& e, int number) {
  if (!numbering_.was_on()) return;
  const std::shared_ptr<const NumberedName> origin = origin_of(e, number);
  if (origin != nullptr && origin->kind == ObjectKind::kString)
    note_number(e, ObjectKind::kString, number, sources_.at(e.span));
}

void Evaluator::note_series(std::span<const Expression, 2> ends, ObjectKind kind, Range numbers) {
  if (numbers.min == numbers.max) return;
  for (const Expression& end : ends) {
    const auto origin = origin_of(end, &end == ends.data() ? numbers.min : numbers.max);
    if (origin == nullptr) continue;
    report_.warn(
        Warning::kWrongKind, sources_.at(end.span),
        fmt::format(
            "this series ends at '{}', but the numbers that edipc chooses need not lie in a row",
            short_name(*origin)),
        "number a series by hand");
    return;
  }
  const auto [first, last] = std::minmax(numbers.min, numbers.max);
  for (int number = first; number <= last; ++number) numbering_.take(kind, number);
}

void Evaluator::note_number(const Expression& e, ObjectKind kind, int number, const Place& place) {
  const std::shared_ptr<const NumberedName> origin = origin_of(e, number);
  if (origin == nullptr) {
    numbering_.take(kind, number);
    if (kind != ObjectKind::kTouchMacro || number == 0 || e.kind != Expression::Kind::kName) return;
    const Constant* global = meaning_of(e.text).global;
    if (global != nullptr && !global->changes) numbering_.name_key(number, global->name);
    return;
  }
  if (origin->count == 0) return;
  if (origin->kind != kind) {
    // Whatever it names, no other name of this kind may mean the same.
    numbering_.take(kind, number);
    report_.warn(Warning::kWrongKind, place,
                 fmt::format("'{}' is the number of {}, but is used for {}", short_name(*origin),
                             with_article(origin->kind), with_article(kind)),
                 "give each its own name");
  } else if (!origin->covers(number)) {
    report_.warn(
        Warning::kWrongKind, place,
        fmt::format("this is '{}' {:+}, a number that edipc did not set aside for it",
                    short_name(*origin), number - origin->first),
        kind == ObjectKind::kTouchMacro
            ? fmt::format("ask for codes in a row, as in Keys: {}[10]", short_name(*origin))
            : "number a series by hand");
  }
}

}  // namespace edipc
