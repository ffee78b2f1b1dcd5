// The part of the Evaluator that looks constants up and assigns them.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "compiler/common_mistakes.h"
#include "compiler/values/evaluator.h"
#include "support/text.h"

namespace edipc {
namespace {

const Expression& only_value(const Statement& s) {
  if (s.arguments.size() == 1) return s.arguments[0];
  throw SourceError(s.arguments.empty() ? s.span : s.arguments[1].span,
                    fmt::format("'{}' needs one value, not {}", s.name, s.arguments.size()));
}

/// Whether the expression reads the constant, whose name has its marks if it is a text's.
bool mentions(const Expression& e, std::string_view name) {
  if (e.kind == Expression::Kind::kName) return equals_ignoring_case(e.text, name);
  if (e.kind == Expression::Kind::kStringName) return equals_ignoring_case(marked(e.text), name);
  return std::ranges::any_of(e.operands,
                             [&](const Expression& operand) { return mentions(operand, name); });
}

void refuse_if_fixed(const Constant& constant, Span span) {
  if (!constant.fixed) return;
  throw SourceError(
      span, fmt::format("edipc has numbered '{}', so it cannot get another value", constant.name),
      "choose another name, or give this one its value before it is numbered");
}

}  // namespace

Evaluator::Meaning Evaluator::meaning_of(const NewName& name) {
  const std::string key = to_lower(name.name);
  if (Local* local = locals_.find(key, name.depth)) {
    if (!local->stands_for.name.empty()) return meaning_of(local->stands_for);
    return {&local->constant, local->global};
  }
  const auto found = scope_.constants.find(key);
  if (found == scope_.constants.end()) return {.unknown = name};
  return {&found->second, &found->second};
}

bool Evaluator::is_defined(std::string_view name) { return meaning_of(name).constant != nullptr; }

void Evaluator::refuse_unknown(const NewName& name, Span span) {
  std::vector<std::string> names = locals_.visible(name.depth);
  for (const auto& [key, constant] : scope_.constants) names.push_back(constant.name);
  std::ranges::sort(names);
  const std::string owner = locals_.owner_of(to_lower(name.name));
  std::string remedy;
  if (is_defined(marked(name.name))) {
    remedy = fmt::format("did you mean '{}'?", marked(name.name));
  } else if (!owner.empty()) {
    remedy = fmt::format("that name belongs to {}; define it outside to see it there", owner);
  } else if (locals_.is_in_any_frame(to_lower(name.name))) {
    remedy = "a template does not see its user's own names; pass this one as an argument";
  } else {
    remedy = suggest(name.name, names);
  }
  if (remedy.empty() && numbering_.is_on() && !name.name.starts_with('!'))
    remedy = fmt::format("define it, as in Keys: {0}, Macro: {0} or {0} = 5", name.name);
  const std::string message = fmt::format("unknown constant '{}'", name.name);
  if (name.place.file == nullptr) throw SourceError(span, message, remedy);
  report_explained(report_, name.place, InputError(message, remedy));
  throw AlreadyReported();
}

const Constant& Evaluator::constant_of(std::string_view name, Span span) {
  const Meaning meaning = meaning_of(name);
  if (meaning.constant == nullptr) {
    const Constant* foreseen = foresee(meaning.unknown);
    if (foreseen == nullptr) refuse_unknown(meaning.unknown, span);
    if (index_.wanted)
      index_.references.push_back({sources_.at(span).location(), {}, describe(*foreseen)});
    return *foreseen;
  }
  Constant& constant = *meaning.constant;
  constant.unused_define = false;
  if (!constant.values) throw AlreadyReported();
  if (index_.wanted) {
    index_.references.push_back(
        {sources_.at(span).location(), constant.defined_at, describe(constant)});
  }
  return constant;
}

Constant& Evaluator::variable(std::string_view name, Span span) {
  const Constant& current = constant_of(name, span);
  // A parameter is a copy, so its argument stays as it is.
  if (Local* local = locals_.find(to_lower(name), locals_.depth())) {
    if (!local->stands_for.name.empty()) {
      local->constant.values = current.values;
      local->constant.numbered = current.numbered;
    }
    refuse_if_fixed(local->constant, span);
    local->global = nullptr;
    local->stands_for = {};
    return local->constant;
  }
  refuse_if_fixed(current, span);
  Constant& constant = scope_.constants.at(to_lower(name));
  warn_if_row(constant, span);
  constant.changes = true;
  return constant;
}

Constant& Evaluator::assigned_constant(std::string_view name, const Place& place) {
  const std::string key = to_lower(name);
  Local* local = locals_.find(key, locals_.depth());
  const bool is_global =
      locals_.depth() == 0 || (!locals_.in_template() && scope_.constants.contains(key));
  if (local == nullptr && !is_global) local = &locals_.add(key, locals_.depth());
  Constant& constant = local != nullptr ? local->constant : scope_.constants[key];
  refuse_if_fixed(constant, place.span);
  if (local != nullptr) {
    local->global = nullptr;
    local->stands_for = {};
  }
  return constant;
}

void Evaluator::store(Constant& constant, std::string_view name, std::optional<Values> values,
                      const Place& place) {
  if (std::exchange(constant.unused_define, false) && constant.values != values) {
    report_.warn(Warning::kDefineOverridden, place,
                 fmt::format("this replaces the value that -D gave '{}'", name),
                 fmt::format("put the line between 'If !DEFINED({})' and 'EndIf'", name));
  }
  if (values && values != constant.values) warn_if_row(constant, place.span);
  const bool added = constant.name.empty();
  if (added) constant.name = name;
  constant.changes |= !added && constant.values != values;
  constant.values = std::move(values);
  constant.typed.clear();
  constant.numbered = nullptr;
  constant.built_in = place.file != nullptr && place.file->built_in;
  if (!index_.wanted || !constant.values) return;
  const bool has_file = !constant.built_in && (place.file == nullptr || !place.file->embedded);
  constant.defined_at = has_file ? place.location() : SourceLocation();
  index_.references.push_back({place.location(), constant.defined_at, describe(constant)});
  const auto global = scope_.constants.find(to_lower(name));
  if (added && global != scope_.constants.end() && &global->second == &constant)
    index_.symbols.push_back({constant.name, describe(constant), {}, constant.defined_at});
}

void Evaluator::define_constant(std::string_view name, std::optional<Values> values,
                                const Place& place) {
  store(assigned_constant(name, place), name, std::move(values), place);
}

void Evaluator::mark_as_label(const Expression& e) {
  if (e.kind != Expression::Kind::kName) return;
  if (Constant* global = meaning_of(e.text).global) global->is_label = true;
}

void Evaluator::note_name(std::string_view name, const Place& place, Mention::Role role) {
  if (!index_.wanted) return;
  index_.mentions.push_back({place.location(), to_lower(name), role == Mention::Role::kDefinition});
}

void Evaluator::note_fixed_name(std::string_view name) {
  if (index_.wanted) index_.mentions.push_back({.key = to_lower(name), .editable = false});
}

void Evaluator::mark_as_row(std::string_view name) {
  if (Constant* constant = meaning_of(name).constant) constant->names_row = true;
}

void Evaluator::warn_if_row(Constant& constant, Span span) {
  if (!constant.names_row || !constant.values) return;
  constant.names_row = false;
  report_.warn(Warning::kReassignedRow, sources_.at(span),
               fmt::format("'{}' is the name of a string table's row, string {}, and this gives it "
                           "another value",
                           constant.name, constant.values->front()),
               "rename one of them");
}

std::string Evaluator::label_of(const Expression& e) {
  if (e.kind != Expression::Kind::kName) return {};
  const Constant* global = meaning_of(e.text).global;
  if (global == nullptr) return {};
  return equals_ignoring_case(global->name, e.text) && locals_.depth() == 0 ? std::string(e.text)
                                                                            : global->name;
}

void Evaluator::mark_as_defines() {
  for (auto& [key, constant] : scope_.constants) constant.unused_define = true;
}

// In a template `y = y + 20` could mean a copy or the outer y, and either guess could be wrong.
void Evaluator::refuse_hiding(const Statement& s, std::string_view name) {
  if (!locals_.in_template()) return;
  const auto reads_it = [&](const Expression& e) { return mentions(e, name); };
  if (std::ranges::none_of(s.arguments, reads_it)) return;
  const std::string key = to_lower(name);
  if (locals_.find(key, locals_.depth()) != nullptr || !scope_.constants.contains(key)) return;
  throw SourceError(s.name_span,
                    fmt::format("in a template, = makes a new '{}' and leaves the outer one", name),
                    "change an outer number with += or the like, or choose another name");
}

void Evaluator::modify(const Statement& s) {
  const std::int32_t operand = evaluate(only_value(s));
  Constant& constant = variable(s.name, s.name_span);
  const std::string_view op = s.operation.substr(0, s.operation.size() - 1);
  const std::int32_t value = operate(op, constant.values->front(), operand, s.span);
  const std::shared_ptr<const NumberedName> origin = constant.numbered;
  store(constant, s.name, Values{value}, sources_.at(s.name_span));
  if (op == "+" || op == "-") constant.numbered = origin;
}

Values Evaluator::assigned_values(const Statement& s, TypedText& typed) {
  if (s.kind == Statement::Kind::kAssignment) return {evaluate(only_value(s))};
  Values values;
  for (const Expression& e : s.arguments) flatten(e, values, &typed);
  return values;
}

void Evaluator::assign(const Statement& s) {
  const bool is_text = s.kind == Statement::Kind::kStringAssignment;
  const std::string name = is_text ? marked(s.name) : std::string(s.name);
  const Place place = sources_.at(s.name_span);
  try {
    if (!is_text && s.operation != "=") return modify(s);
    refuse_hiding(s, name);
    TypedText typed;
    Values values = assigned_values(s, typed);
    auto origin = is_text ? nullptr : origin_of(s.arguments[0], values[0]);
    Constant& constant = assigned_constant(name, place);
    store(constant, name, std::move(values), place);
    constant.typed = std::move(typed);
    constant.numbered = std::move(origin);
  } catch (...) {
    // Its uses then fail without a word, so that one mistake gives one error.
    const Constant* current = meaning_of(name).constant;
    if (current == nullptr || !current->fixed) define_constant(name, std::nullopt, place);
    throw;
  }
}

Local Evaluator::number_argument(const Expression& e) {
  const Expression& argument = chosen(e);
  Local local;
  if (argument.kind != Expression::Kind::kName) {
    const std::int32_t value = evaluate(argument);
    local.constant.values = Values{value};
    local.constant.numbered = origin_of(argument, value);
    return local;
  }
  const Meaning meaning = meaning_of(argument.text);
  local.global = meaning.global;
  local.stands_for = meaning.unknown;
  // The template may be about to number it, or to name a Field by it.
  const bool is_new = meaning.constant == nullptr;
  if (is_new && (numbering_.may_guess() || foresee(meaning.unknown) == nullptr)) {
    if (local.stands_for.place.file == nullptr) local.stands_for.place = sources_.at(argument.span);
    return local;
  }
  const Constant& constant = constant_of(argument.text, argument.span);
  local.constant.values = constant.values;
  local.constant.numbered = constant.numbered;
  return local;
}

void Evaluator::require_argument(const NewName& name) {
  // One that was only handed on is its first user's to require.
  if (name.depth != locals_.depth() || given_names_.contains(to_lower(name.name))) return;
  if (meaning_of(name).constant == nullptr && foresee(name) == nullptr)
    refuse_unknown(name, name.place.span);
}

std::string Evaluator::name_given_for(std::string_view written) {
  const Local* local = locals_.find(to_lower(written), locals_.depth());
  std::string name(written);
  if (local != nullptr && local->global != nullptr) name = local->global->name;
  if (local != nullptr && !local->stands_for.name.empty()) name = local->stands_for.name;
  given_names_.insert(to_lower(name));
  return name;
}

Local Evaluator::text_argument(std::span<const Expression> expressions) {
  Local local;
  Values& values = local.constant.values.emplace();
  for (const Expression& e : expressions) flatten(e, values, &local.constant.typed);
  return local;
}

void Evaluator::define_local(std::string_view name, Local local, const Place& place) {
  local.constant.name = name;
  if (index_.wanted && !place.file->embedded) local.constant.defined_at = place.location();
  locals_.add(to_lower(name), locals_.depth()) = std::move(local);
}

}  // namespace edipc
