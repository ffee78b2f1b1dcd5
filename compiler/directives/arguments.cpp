#include "compiler/directives/arguments.h"

#include <fmt/core.h>

#include <utility>

#include "compiler/build.h"
#include "compiler/command_fitter.h"
#include "support/encoding.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {

using Kind = Expression::Kind;

Arguments::Arguments(Build& build, const Statement& s, std::string usage)
    : statement(s),
      sources_(build.sources),
      definitions_(build.definitions),
      values_(build.values),
      report_(build.report),
      usage_(std::move(usage)),
      rest_(s.arguments) {}

const Expression& Arguments::next(std::string_view what) {
  if (rest_.empty()) throw SourceError(statement.span, fmt::format("{} is missing", what), usage_);
  return std::exchange(rest_, rest_.subspan(1)).front();
}

int Arguments::in_range(const Expression& expression, std::string_view what, Range range) const {
  if (expression.kind == Kind::kFile) {
    throw SourceError(expression.span, fmt::format("{} must come before the file", what), usage_);
  }
  const std::int32_t value = values_.evaluate(expression);
  if (range.contains(value)) return value;
  throw SourceError(expression.span, fmt::format("{} is {}, but must be {} to {}", what, value,
                                                 range.min, range.max));
}

int Arguments::number(std::string_view what, Range range) {
  return in_range(next(what), what, range);
}

std::string Arguments::text(std::string_view what) {
  const Expression& expression = values_.chosen(next(what));
  if (expression.kind == Kind::kText) return std::string(expression.text);
  if (expression.kind == Kind::kStringName)
    return from_windows_1252(values_.flatten_to_bytes({&expression, 1}));
  throw SourceError(expression.span, fmt::format("{} must be in quotes", what), usage_);
}

std::u32string Arguments::characters() {
  std::u32string text;
  for (const Expression& argument : rest()) {
    const Expression& expression = values_.chosen(argument);
    if (expression.kind == Expression::Kind::kText) {
      text += to_utf32(expression.text);
      continue;
    }
    Values codes;
    TypedText typed;
    values_.flatten(expression, codes, &typed);
    for (std::size_t i = 0; i < codes.size(); ++i) {
      const bool was_typed = i < typed.size() && typed[i].character != 0;
      text += was_typed ? typed[i].character : static_cast<char32_t>(codes[i]);
    }
  }
  return text;
}

const Expression& Arguments::file() {
  const Expression& expression = next("the file");
  if (expression.kind == Kind::kFile) return expression;
  throw SourceError(expression.span, "a file name in angle brackets is needed here", usage_);
}

ObjectId Arguments::object_id(ObjectKind kind, std::string& label) {
  require_kind(device(), kind, statement.name_span);
  if (is_system_macro(kind)) return {kind};
  const Expression& whole = next("the number");
  const Expression& number = number_in(whole);
  if (whole.kind == Kind::kPaged && values_.wants_number(number))
    values_.define_numbered_for_pages(number.text, kind, at(number.span));
  if (values_.wants_number(number)) values_.define_numbered(number.text, kind, at(number.span));
  label = values_.label_of(number);
  return read_id(kind, number, whole);
}

ObjectId Arguments::object_reference(ObjectKind kind) {
  const Expression& whole = next("the number");
  return read_id(kind, number_in(whole), whole);
}

const Expression& Arguments::number_in(const Expression& whole) {
  return values_.chosen(whole.kind == Kind::kPaged ? whole.operands[0] : whole);
}

ObjectId Arguments::read_id(ObjectKind kind, const Expression& number, const Expression& whole) {
  const Device& target = device();
  const KindSupport& support = require_kind(target, kind, statement.name_span);
  const std::string what = fmt::format("the {}'s number", names_of(kind).noun);
  ObjectId id{kind, in_range(number, what, support.numbers)};
  values_.mark_as_label(number);
  values_.note_number(number, kind, id.number, at(number.span));
  if (whole.kind != Kind::kPaged) return id;

  const Expression& page = whole.operands[1];
  values_.mark_as_label(page);
  id.page = static_cast<Page>(in_range(page, "the page", {0, kPageCount - 1}));
  const auto has_page = [&](const Device& d) {
    return number_of(id.page) < d.pages && d.layout && d.layout->entries.contains(kind);
  };
  if (id.page != Page{} && !has_page(target)) {
    throw SourceError(page.span, fmt::format("the {} has no pages of {}s; {}", target.name,
                                             names_of(kind).noun, who_has(has_page)));
  }
  return id;
}

void Arguments::finish() {
  if (!rest_.empty()) throw SourceError(rest_[0].span, "one argument too many", usage_);
}

const KindSupport& require_kind(const Device& device, ObjectKind kind, Span span) {
  if (device.has(kind)) return device.kinds.at(kind);
  throw SourceError(span,
                    fmt::format("the {} has no {}s; {}", device.name, names_of(kind).noun,
                                who_has([&](const Device& other) { return other.has(kind); })));
}

}  // namespace edipc
