#include "compiler/arguments.h"

#include <fmt/core.h>

#include "compiler/commands.h"
#include "compiler/evaluate.h"
#include "support/encoding.h"
#include "support/text.h"

namespace edipc {

using Kind = Expression::Kind;

const Expression& Arguments::next(std::string_view what) {
  if (rest_.empty()) throw SourceError(statement.span, fmt::format("{} is missing", what), usage_);
  return std::exchange(rest_, rest_.subspan(1)).front();
}

int Arguments::in_range(const Expression& expression, std::string_view what, Range range) const {
  if (expression.kind == Kind::kFile) {
    throw SourceError(expression.span, fmt::format("{} must come before the file", what), usage_);
  }
  const std::int32_t value = evaluate(build, expression);
  if (range.contains(value)) return value;
  throw SourceError(expression.span, fmt::format("{} is {}, but must be {} to {}", what, value,
                                                 range.min, range.max));
}

int Arguments::number(std::string_view what, Range range) {
  return in_range(next(what), what, range);
}

std::string Arguments::text(std::string_view what) {
  const Expression& expression = next(what);
  if (expression.kind == Kind::kText) return std::string(expression.text);
  if (expression.kind == Kind::kStringName)
    return from_windows_1252(flatten_to_bytes(build, {&expression, 1}));
  throw SourceError(expression.span, fmt::format("{} must be in quotes", what), usage_);
}

const Expression& Arguments::file() {
  const Expression& expression = next("the file");
  if (expression.kind == Kind::kFile) return expression;
  throw SourceError(expression.span, "a file name in angle brackets is needed here", usage_);
}

ObjectId Arguments::object_id(ObjectKind kind, std::string& label) {
  const Device& target = device();
  const KindSupport& support = require_kind(target, kind, statement.name_span);
  if (is_system_macro(kind)) return {kind};
  const Expression& whole = next("the number");
  const Expression& number = whole.kind == Kind::kPaged ? whole.operands[0] : whole;
  ObjectId id{
      kind, in_range(number, fmt::format("the {}'s number", names_of(kind).noun), support.numbers)};
  if (number.kind == Kind::kName) label = number.text;
  if (whole.kind != Kind::kPaged) return id;

  const Expression& page = whole.operands[1];
  id.page = static_cast<Page>(in_range(page, "the page", {0, kPageCount - 1}));
  const auto has_page = [&](const Device& d) {
    return number_of(id.page) < d.pages && d.scheme && d.scheme->layout.entries.contains(kind);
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

std::vector<Path> look_for_files(BuildState& build, const Expression& name) {
  FileFinder::Found found;
  try {
    found = build.finder.find(trim(name.text), *build.file);
  } catch (const InputError& error) {
    throw SourceError(name.span, error.what(), error.remedy());
  }
  if (found.guessed) {
    const bool by_path = found.guessed->line > 0;
    const Path match = by_path ? found.paths[0].parent_path() / "" : found.paths[0];
    build.report.warn(Warning::kAbsolutePath, by_path ? *found.guessed : build.at(name.span),
                      fmt::format("this name is from another computer; using {}",
                                  match.empty() ? "./" : match.string()),
                      "write it relative to the source");
  }
  for (const Path& path : found.paths) build.add_input(path);
  if (build.options.index && !found.paths.empty()) {
    const std::string first = found.paths[0].string();
    const SourceLocation start{first, 1, 1};
    build.result.references.push_back({build.at(name.span).location(), start, first});
  }
  return std::move(found.paths);
}

std::vector<Path> find_files(BuildState& build, const Expression& name, std::size_t most) {
  std::vector<Path> paths = look_for_files(build, name);
  if (paths.size() > most) {
    throw SourceError(
        name.span, fmt::format("<{}> matches {} files, but at most {} can be used here", name.text,
                               paths.size(), most));
  }
  if (!paths.empty()) return paths;
  const std::string_view written = trim(name.text);
  const std::string guess = suggest(written.substr(written.find_last_of("\\/") + 1),
                                    build.finder.neighbours(written, *build.file));
  const std::string& path = build.file->search_path;
  throw SourceError(name.span,
                    fmt::format("cannot find <{}>{}", name.text,
                                path.empty() ? "" : fmt::format(" in the Path <{}>", path)),
                    guess.empty() ? "if it is in another folder, name that with -I" : guess);
}

}  // namespace edipc
