#include "compiler/values/numbering.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/definitions/definitions.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr Range kChosenNumbers{1, 255};

/// "Macro ShowHome", and for the second of a row of keys "TouchMacro Digit+1".
std::string ledger_name(const NumberedName& name, int offset = 0) {
  const std::string text = fmt::format("{} {}", names_of(name.kind).directive, name.name);
  return offset == 0 ? text : fmt::format("{}+{}", text, offset);
}

std::optional<ObjectKind> kind_in_ledger(std::string_view entry) {
  for (const KindNames& names : all_kinds()) {
    if (entry.substr(0, entry.find(' ')) == names.directive) return names.kind;
  }
  return std::nullopt;
}

void add_numbers(NumberSets& sets, const NumberedName& name) {
  for (int offset = 0; offset < name.count; ++offset) sets[name.kind].set(name.first + offset);
}

bool has_number(const NumberSets& sets, ObjectKind kind, int number) {
  const auto found = sets.find(kind);
  return found != sets.end() && found->second.test(number);
}

/// A string's number stands in the text that shows it, which such a byte might end or change.
bool acts_in_a_text(int number) {
  constexpr std::string_view kActing = "\n\r\x1B#@\\|~";
  return kActing.find(static_cast<char>(number)) != std::string_view::npos;
}

void refuse_meaningful_numbers(ObjectKind kind, Span span) {
  using enum ObjectKind;
  const bool by_input =
      kind == kPortMacro || kind == kBitMacro || kind == kMatrixMacro || kind == kAnalogMacro;
  if (!by_input && kind != kMenuMacro) return;
  throw SourceError(span,
                    fmt::format("edipc cannot choose this {}'s number, which says what {} runs it",
                                names_of(kind).noun, by_input ? "input" : "menu item"),
                    "give the name its value first");
}

bool have_same_names(const NumberPlan& a, const NumberPlan& b) {
  return std::ranges::equal(a.names, b.names, [](const auto& left, const auto& right) {
    return *left.second == *right.second;
  });
}

}  // namespace

Numbering::Numbering(const Definitions& definitions, const Program* base, Reporter& report)
    : definitions_(definitions), report_(report) {
  if (base == nullptr) return;
  for (const auto& [entry, number] : base->ledger) {
    const std::optional<ObjectKind> kind = kind_in_ledger(entry);
    if (!kind || !kChosenNumbers.contains(number)) continue;
    base_ledger_[entry] = number;
    base_numbers_[to_lower(entry)] = number;
    in_base_[*kind].set(number);
  }
}

void Numbering::turn(bool on) {
  on_ = on;
  was_on_ |= on;
  if (on) report_.note_auto_number();
}

std::optional<int> Numbering::number_in_base(const NumberedName& name) const {
  const auto found = base_numbers_.find(to_lower(ledger_name(name)));
  return found != base_numbers_.end() ? std::optional(found->second) : std::nullopt;
}

bool Numbering::is_free(const NumberedName& name, int first, const NumberSets& used) const {
  const Device& device = *definitions_.device();
  const ObjectKind kind = name.kind;
  for (int number = first; number < first + name.count; ++number) {
    if (!kChosenNumbers.contains(number) || !device.kinds.at(kind).numbers.contains(number))
      return false;
    if (has_number(used, kind, number) || device.in_rom(kind, number)) return false;
    if (kind == ObjectKind::kFont && definitions_.built_in_font(number) != nullptr) return false;
    if (kind == ObjectKind::kString && acts_in_a_text(number)) return false;
  }
  return true;
}

int Numbering::choose(const NumberedName& name, const NumberSets& used) const {
  const std::optional<int> earlier = number_in_base(name);
  if (earlier && is_free(name, *earlier, used)) return *earlier;
  // A host that knows the base may still use its numbers, so they are the last to be given again.
  int last_resort = 0;
  for (int first = kChosenNumbers.min; first <= kChosenNumbers.max; ++first) {
    if (!is_free(name, first, used)) continue;
    if (is_free(name, first, in_base_)) return first;
    if (last_resort == 0) last_resort = first;
  }
  return last_resort;
}

void Numbering::warn_if_moved(const NumberedName& name, const Place& place) const {
  const std::optional<int> earlier = number_in_base(name);
  if (earlier && earlier != name.first) {
    report_.warn(
        Warning::kRenumbered, place,
        fmt::format("'{}' is {} in the base, but becomes {}, since the old place is not free",
                    name.name, *earlier, name.first),
        "rebuild the host's program, or move what is in the way");
  }
  if (!earlier && !is_free(name, name.first, in_base_)) {
    report_.warn(Warning::kRenumbered, place,
                 fmt::format("'{}' becomes {}, which another name has in the base, since no other "
                             "number is free",
                             name.name, name.first),
                 "rebuild the host's program");
  }
}

std::shared_ptr<const NumberedName> Numbering::claim(const NumberedName& wanted,
                                                     const Place& place) {
  refuse_meaningful_numbers(wanted.kind, place.span);
  std::shared_ptr<const NumberedName> name = planned(wanted.name);
  if (name == nullptr || name->kind != wanted.kind || name->count != wanted.count) {
    NumberedName chosen = wanted;
    chosen.first = choose(wanted, used_);
    name = std::make_shared<const NumberedName>(std::move(chosen));
  }
  claims_.push_back({name, place});
  if (name->first == 0) {
    const std::string_view noun =
        name->kind == ObjectKind::kTouchMacro ? "touch code" : names_of(name->kind).noun;
    throw SourceError(
        place.span,
        name->count > 1
            ? fmt::format("no {} touch codes in a row are free for '{}'", name->count, name->name)
            : fmt::format("no {} number is free for '{}'", noun, name->name));
  }
  add_numbers(used_, *name);
  warn_if_moved(*name, place);
  return name;
}

void Numbering::take(ObjectKind kind, int number) {
  if (!kChosenNumbers.contains(number)) return;
  taken_[kind].set(number);
  used_[kind].set(number);
}

std::shared_ptr<const NumberedName> Numbering::planned(std::string_view name) const {
  const auto found = plan_.names.find(to_lower(name));
  return found != plan_.names.end() ? found->second : nullptr;
}

bool Numbering::guess() {
  if (!may_guess()) return false;
  guessed_ = true;
  return true;
}

void Numbering::follow(const NumberPlan& plan) {
  plan_ = plan;
  used_ = plan.used;
}

NumberPlan Numbering::make_plan() const {
  NumberPlan plan{.used = taken_};
  const auto add = [&](NumberedName name, int first) {
    name.first = first;
    add_numbers(plan.used, name);
    plan.names[to_lower(name.name)] = std::make_shared<const NumberedName>(name);
  };
  // Those that can keep their number come first, so that no new name gets in their way.
  for (const Claim& claim : claims_) {
    const std::optional<int> earlier = number_in_base(*claim.name);
    if (earlier && is_free(*claim.name, *earlier, plan.used)) add(*claim.name, *earlier);
  }
  for (const Claim& claim : claims_) {
    if (plan.names.contains(to_lower(claim.name->name))) continue;
    const int first = choose(*claim.name, plan.used);
    if (first != 0) add(*claim.name, first);
  }
  return plan;
}

bool Numbering::revise(NumberPlan& plan) {
  plan = make_plan();
  plan.complete = true;
  bool again = guessed_ || (!plan_.names.empty() && !have_same_names(plan, plan_));
  if (!claims_.empty()) unsettled_ = claims_.front().place;
  for (const Claim& claim : claims_) {
    const auto found = plan.names.find(to_lower(claim.name->name));
    const int right = found != plan.names.end() ? found->second->first : 0;
    if (right == claim.name->first) continue;
    unsettled_ = claim.place;
    again = true;
  }
  return again;
}

bool Numbering::revise_unfinished(NumberPlan& plan) {
  if (!guessed_) return false;
  plan = make_plan();
  return !have_same_names(plan, plan_);
}

std::map<std::string, int> Numbering::ledger() const {
  if (claims_.empty()) return {};
  std::map<std::string, int> entries;
  std::set<std::string> current;
  for (const Claim& claim : claims_) {
    for (int offset = 0; offset < claim.name->count; ++offset) {
      const std::string entry = ledger_name(*claim.name, offset);
      entries[entry] = claim.name->first + offset;
      current.insert(to_lower(entry));
    }
  }
  for (const auto& [entry, number] : base_ledger_) {
    const bool reused = has_number(used_, *kind_in_ledger(entry), number);
    if (!reused && !current.contains(to_lower(entry))) entries[entry] = number;
  }
  return entries;
}

std::map<int, std::string> Numbering::key_names() const {
  std::map<int, std::string> names;
  for (const auto& [code, constants] : key_names_)
    names[code] = join_words({constants.begin(), constants.end()}, "or");
  for (const Claim& claim : claims_) {
    const NumberedName& name = *claim.name;
    if (name.kind != ObjectKind::kTouchMacro || name.first == 0) continue;
    for (int offset = 0; offset < name.count; ++offset)
      names[name.first + offset] =
          name.count > 1 ? fmt::format("{}+{}", name.name, offset) : name.name;
  }
  return names;
}

}  // namespace edipc
