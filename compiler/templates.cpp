#include "compiler/templates.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "compiler/directives/arguments.h"
#include "compiler/directives/directives.h"
#include "compiler/reader.h"
#include "support/text.h"

namespace edipc {
namespace {

CachedLine& cached_line(std::vector<std::unique_ptr<CachedLine>>& lines, int number) {
  std::unique_ptr<CachedLine>& line = lines[number - 1];
  if (line == nullptr) line = std::make_unique<CachedLine>();
  return *line;
}

std::vector<std::unique_ptr<CachedLine>>& cache_for(Build& build, const SourceFile& file) {
  std::vector<std::unique_ptr<CachedLine>>& lines = build.templates.lines[&file];
  lines.resize(file.lines.size());
  return lines;
}

/// The line that ends the block which the line at hand opens with `keyword`; 0 if there is none.
int find_block_end(Build& build, const std::string& keyword) {
  const Lines ahead = build.sources.lines_ahead();
  std::vector<std::unique_ptr<CachedLine>>& cache = cache_for(build, *ahead.file);
  const int header = ahead.first - 1;
  if (const int known = cached_line(cache, header).end) return known <= ahead.last ? known : 0;

  const std::string end_keyword = "end" + keyword;
  std::vector<int> open = {header};
  for (int line = ahead.first; line <= ahead.last; ++line) {
    const std::string word = first_keyword(ahead.file->lines[line - 1]);
    if (word == keyword) open.push_back(line);
    if (word != end_keyword) continue;
    cached_line(cache, open.back()).end = line;
    open.pop_back();
    if (open.empty()) return line;
  }
  return 0;
}

/// Gives the lines between the line at hand and its end, and lets the reader go on after them.
Lines take_body(Build& build, const Statement& header, std::string_view keyword) {
  const int end = find_block_end(build, to_lower(keyword));
  Lines body = build.sources.lines_ahead();
  // Without an end, the lines below would only give errors for the names that they lack.
  build.sources.skip_through(end != 0 ? end : body.last);
  if (end == 0) throw SourceError(header.name_span, fmt::format("this {0} has no End{0}", keyword));

  const std::string_view line = body.file->lines[end - 1];
  const std::string_view code = trim(line.substr(0, line.find(';')));
  const std::string_view rest = trim(code.substr(leading_name(code).size()));
  if (!rest.empty() && rest != ":") {
    const auto begin = static_cast<std::size_t>(rest.data() - line.data());
    build.report.error({body.file, end, {begin, begin + rest.size()}},
                       fmt::format("nothing may follow End{}", keyword));
  }
  body.last = end - 1;
  return body;
}

/// Stops the build at the limits, since an endless recursion would else be reported endlessly.
void count_expansion(Build& build, const Lines& body, const Place& from) {
  Templates& templates = build.templates;
  const auto require = [&](std::size_t count, std::size_t limit, std::string_view what) {
    if (count <= limit) return;
    build.report.abort(from,
                       fmt::format("this is past the limit of {} {}", with_thousands(limit), what));
  };
  require(build.values.locals().depth() + 1, limits::kExpansionDepth, "nested templates and loops");
  templates.expanded_lines += body.last - body.first + 2;
  require(templates.expanded_lines, limits::kExpandedLines, "lines from templates and loops");
  // The lines lie one after the other in the file's text, and the block's end follows them.
  const std::vector<std::string_view>& lines = body.file->lines;
  templates.expanded_bytes += lines[body.last].data() - lines[body.first - 1].data();
  require(templates.expanded_bytes, limits::kExpandedBytes, "bytes from templates and loops");
}

/// Reads a body in the frame that was just opened for it, and closes that.
void expand(Build& build, const Lines& body, const Expansion& how) {
  const Expansion* expansion = &build.templates.expansions.emplace_back(how);
  std::vector<std::unique_ptr<CachedLine>>& cache = cache_for(build, *body.file);
  build.sources.for_each_line(body, expansion, [&](std::string_view line) {
    run_line(build, line, &cached_line(cache, build.sources.at({}).line));
  });
  build.branches.end_block(*body.file, expansion, build.report);
  build.values.locals().close();
}

std::vector<std::string> parameter_names(const Template& definition) {
  std::vector<std::string> names;
  names.reserve(definition.parameters.size());
  for (const Template::Parameter& parameter : definition.parameters)
    names.push_back(parameter.name);
  return names;
}

/// "Key: x, y, !label!".
std::string signature_of(const Template& definition) {
  std::string signature(definition.name);
  const char* separator = ": ";
  for (const std::string& name : parameter_names(definition)) {
    signature += separator + name;
    separator = ", ";
  }
  return signature;
}

std::string usage_of(const Template& definition) { return "write " + signature_of(definition); }

std::vector<Template::Parameter> read_parameters(Arguments& a) {
  std::vector<Template::Parameter> parameters;
  std::set<std::string> keys;
  for (const Expression& e : a.rest()) {
    const bool is_text = e.kind == Expression::Kind::kStringName;
    if (!is_text && e.kind != Expression::Kind::kName)
      throw SourceError(e.span, "a parameter is a name, or !name! for a text");
    const std::string name = is_text ? marked(e.text) : std::string(e.text);
    if (!keys.insert(to_lower(name)).second)
      throw SourceError(e.span, fmt::format("two parameters are named '{}'", name));
    parameters.push_back({name, a.at(e.span)});
  }
  return parameters;
}

void require_new_template(const Build& build, const Expression& name, const Place& place) {
  if (name.kind != Expression::Kind::kName)
    throw SourceError(name.span, "a template needs a name here");
  if (find_directive(name.text) != nullptr || find_device(name.text) != nullptr) {
    throw SourceError(name.span, fmt::format("'{}' is a keyword of the language", name.text),
                      "give the template another name");
  }
  const auto earlier = build.templates.by_name.find(to_lower(name.text));
  if (earlier == build.templates.by_name.end()) return;
  const SourceLocation first = earlier->second.place.location();
  // A file may be included twice.
  if (first == place.location()) return;
  throw SourceError(name.span,
                    fmt::format("the template '{}' is defined already, at {}:{}", name.text,
                                first.file, first.line),
                    "give this one another name");
}

/// The comment lines right above a line, as one text.
std::string comment_above(const Place& place) {
  std::string text;
  for (int line = place.line - 1; line > 0; --line) {
    const std::string_view comment = trim(place.file->lines[line - 1]);
    if (!comment.starts_with(';')) break;
    text = fmt::format("{} {}", trim(comment.substr(1)), text);
  }
  return std::string(trim(text));
}

[[noreturn]] void refuse_text(const Template& definition, const Template::Parameter& parameter,
                              const Statement& use, Span span) {
  std::string message =
      fmt::format("'{}' of {} is a number, not a text", parameter.name, definition.name);
  std::string remedy = usage_of(definition);
  if (use.arguments.size() < definition.parameters.size()) {
    message += "; an argument is missing";
  } else if (!definition.place.file->embedded) {
    remedy += fmt::format(", or declare the parameter as {}", marked(parameter.name));
  }
  throw SourceError(span, message, remedy);
}

std::vector<Local> read_template_arguments(Evaluator& values, const Template& definition,
                                           const Statement& s) {
  std::vector<Local> locals;
  locals.reserve(definition.parameters.size());
  std::span<const Expression> rest = s.arguments;
  for (const Template::Parameter& parameter : definition.parameters) {
    if (rest.empty()) {
      throw SourceError(
          s.span, fmt::format("{} is missing its parameter '{}'", definition.name, parameter.name),
          usage_of(definition));
    }
    const bool takes_rest = parameter.is_text() && &parameter == &definition.parameters.back();
    const std::size_t count = takes_rest ? rest.size() : 1;
    if (!parameter.is_text() && rest[0].kind == Expression::Kind::kText &&
        rest[0].text.size() != 1) {
      refuse_text(definition, parameter, s, rest[0].span);
    }
    locals.push_back(parameter.is_text() ? values.text_argument(rest.first(count))
                                         : values.number_argument(rest[0]));
    rest = rest.subspan(count);
  }
  if (!rest.empty()) throw SourceError(rest[0].span, "one argument too many", usage_of(definition));
  return locals;
}

}  // namespace

std::vector<std::string> Templates::names() const {
  std::vector<std::string> all;
  for (const auto& [key, definition] : by_name) all.emplace_back(definition.name);
  std::ranges::sort(all);
  return all;
}

void define_template(Arguments& a, Build& build) {
  if (build.values.locals().depth() > 0)
    throw SourceError(a.statement.name_span, "a Template cannot stand inside a Template or a For");
  const Expression& name = a.next("the template's name");
  Template definition{name.text, a.at(name.span)};
  require_new_template(build, name, definition.place);
  definition.parameters = read_parameters(a);
  definition.body = take_body(build, a.statement, "Template");
  definition.search_path = build.sources.current().search_path;
  if (build.index.wanted) {
    const Place& place = definition.place;
    build.index.templates.push_back(
        {std::string(name.text), parameter_names(definition), comment_above(place),
         place.file->embedded ? SourceLocation() : place.location(), definition.body.last + 1});
  }
  build.templates.by_name.insert_or_assign(to_lower(name.text), std::move(definition));
}

void run_loop(Arguments& a, Build& build) {
  const Expression& counter = a.next("the counter");
  if (counter.kind != Expression::Kind::kName)
    throw SourceError(counter.span, "a For needs a name for its counter here",
                      "write For: i, 0, 9");
  const Expression& start = a.next("the first value");
  const int first = a.value_of(start);
  const std::shared_ptr<const NumberedName> origin = build.values.origin_of(start, first);
  const int last = a.number("the last value");
  const bool has_step = a.remaining() > 0;
  const int step = has_step ? a.number("the step") : 1;
  if (step == 0) throw SourceError(a.statement.arguments.back().span, "the step cannot be 0");
  a.finish();

  const Lines body = take_body(build, a.statement, "For");
  const Place from = a.place();
  for (std::int64_t i = first; step > 0 ? i <= last : i >= last; i += step) {
    const auto value = static_cast<std::int32_t>(i);
    count_expansion(build, body, from);
    Local local;
    local.constant.values = Values{value};
    local.constant.numbered = origin;
    build.values.locals().open(LocalNames::Block::kLoop, counter.text);
    build.values.define_local(counter.text, std::move(local), a.at(counter.span));
    expand(build, body, {from, counter.text, value});
  }
}

void skip_faulty_block(Build& build, std::string_view header) {
  const std::string keyword = first_keyword(header);
  if (const int end = find_block_end(build, keyword)) build.sources.skip_through(end);
  if (keyword != "template") return;
  // Its uses then fail without a word, so that one mistake gives one error.
  const std::string_view rest = trim(header).substr(keyword.size());
  const std::string_view name =
      leading_name(rest.substr(std::min(rest.find_first_not_of(": \t"), rest.size())));
  if (name.empty() || find_directive(name) != nullptr) return;
  build.templates.by_name.try_emplace(to_lower(name), Template{name, build.sources.at({})});
}

bool use_template(Build& build, const Statement& s) {
  if (build.templates.by_name.empty()) return false;
  const auto found = build.templates.by_name.find(to_lower(s.name));
  if (found == build.templates.by_name.end()) return false;
  const Template& definition = found->second;
  if (definition.body.file == nullptr) throw AlreadyReported();

  if (build.index.wanted) {
    const Place& place = definition.place;
    build.index.references.push_back({build.sources.at(s.name_span).location(),
                                      place.file->embedded ? SourceLocation() : place.location(),
                                      signature_of(definition)});
  }
  std::vector<Local> arguments = read_template_arguments(build.values, definition, s);
  const Place from = build.sources.at(s.span);
  count_expansion(build, definition.body, from);
  build.values.locals().open(LocalNames::Block::kTemplate, definition.name);
  std::vector<NewName> new_names;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!arguments[i].stands_for.name.empty()) new_names.push_back(arguments[i].stands_for);
    const Template::Parameter& parameter = definition.parameters[i];
    build.values.define_local(parameter.name, std::move(arguments[i]), parameter.place);
  }
  std::string& search_path = definition.body.file->search_path;
  std::string outer_path = std::exchange(search_path, definition.search_path);
  expand(build, definition.body, {from, definition.name});
  search_path = std::move(outer_path);
  for (const NewName& name : new_names) build.values.require_argument(name);
  return true;
}

}  // namespace edipc
