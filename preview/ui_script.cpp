#include "preview/ui_script.h"

#include <fmt/core.h>

#include "assets/pictures/files/picture_files.h"
#include "backends/commands/disassemble.h"
#include "backends/commands/replies.h"
#include "compiler/directives/arguments.h"
#include "compiler/directives/directives.h"
#include "compiler/host_lines.h"
#include "compiler/values/evaluator.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {

struct UiScript::Context {
  sim::Display& display;
  bool update;
  Outcome outcome{};
  /// Those that no expectation has taken yet.
  Bytes replies{};
};

namespace {

using Context = UiScript::Context;
using Action = UiScript::Action;

constexpr int kLongestWait = 3'600'000;

Point read_point(Arguments& a) {
  const int side = std::max(a.device().screen.width, a.device().screen.height) - 1;
  const int x = a.number("x", {0, side});
  return {x, a.number("y", {0, side})};
}

std::string describe_replies(const Context& c) {
  constexpr std::size_t kMostShown = 64;
  if (c.replies.empty()) return "nothing";
  const ByteView shown = ByteView(c.replies).first(std::min(c.replies.size(), kMostShown));
  return fmt::format("{} ({})", quote_bytes(shown),
                     describe(c.display.device(), parse_replies(&c.display.device(), shown)[0]));
}

void expect_reply(Context& c, const Bytes& expected) {
  const bool matches =
      expected.empty() ? c.replies.empty() : as_text(c.replies).starts_with(as_text(expected));
  const std::string actual = matches ? "" : describe_replies(c);
  c.replies.erase(c.replies.begin(),
                  matches ? c.replies.begin() + std::ssize(expected) : c.replies.end());
  if (matches) return;
  throw InputError(fmt::format("expected {}, but the display sent {}",
                               expected.empty() ? "no reply" : "the reply " + quote_bytes(expected),
                               actual));
}

void expect_screen(Context& c, const Path& file) {
  const Picture actual = c.display.screen();
  // When updating, a screen that is named twice must still be the same both times.
  const auto updated = c.update ? c.outcome.pictures.find(file) : c.outcome.pictures.end();
  if (c.update && updated == c.outcome.pictures.end()) {
    c.outcome.pictures[file] = write_png(actual);
    return;
  }
  if (!c.update && !os::exists(file))
    throw InputError(fmt::format("{} is missing", file.string()), "--update writes it");
  const Bytes content = c.update ? updated->second : read_file(file);
  const Picture expected = naming_file(file.string(), [&] { return read_pictures(content)[0]; });

  Picture difference = Picture::filled(actual.size, {255, 0, 0});
  std::size_t wrong = area(actual.size);
  for (std::size_t i = 0; expected.size == actual.size && i < difference.pixels.size(); ++i) {
    if (to_rgb565(expected.at(i)) != to_rgb565(actual.at(i))) continue;
    const int pale = 170 + luminance(actual.at(i)) / 3;
    difference.pixels[i] = rgba(pale, pale, pale);
    --wrong;
  }
  if (wrong == 0) return;
  const Path difference_file = Path(file).replace_extension(".diff.png");
  c.outcome.pictures[difference_file] = write_png(difference);
  throw InputError(expected.size == actual.size
                       ? fmt::format("{} dots differ from {}", wrong, file.string())
                       : fmt::format("the screen is {}x{}, but {} is {}x{}", actual.size.width,
                                     actual.size.height, file.string(), expected.size.width,
                                     expected.size.height),
                   fmt::format("{} shows them in red; if the change is wanted, give --update",
                               difference_file.string()));
}

Path screen_file(Arguments& a, Sources& sources) {
  const bool bracketed = a.next_is(Expression::Kind::kFile);
  const std::string name = bracketed ? std::string(a.file().text) : a.text("the file");
  // Nothing but a picture may be overwritten by --update.
  if (!to_lower(trim(name)).ends_with(".png"))
    throw SourceError(a.statement.span, "an expected screen must be a .png file");
  return sources.found_or_new(trim(name));
}

Action read_expectation(Arguments& a, Sources& sources) {
  const Expression& what = a.next("what to expect");
  const std::string word = to_lower(what.text);
  if (word == "screen")
    return [file = screen_file(a, sources)](Context& c) { expect_screen(c, file); };
  if (word == "nothing") return [](Context& c) { expect_reply(c, {}); };
  if (word == "reply" && a.remaining() > 0) {
    return [bytes = a.bytes()](Context& c) { expect_reply(c, bytes); };
  }
  if (word != "outputs")
    throw SourceError(what.span,
                      "expect takes: screen <file.png>, reply BYTES, nothing, or outputs LEVELS");
  return [levels = a.number("the levels", {0, 255})](Context& c) {
    const int actual = c.display.status().outputs;
    if (actual != levels)
      throw InputError(
          fmt::format("expected the outputs %{:08b}, but they are %{:08b}", levels, actual));
  };
}

struct Step {
  std::string_view name;
  Action (*read)(Arguments&, Sources&);
};

// clang-format off
constexpr auto kSteps = std::to_array<Step>({
  {"touch", [](Arguments& a, Sources&) -> Action { return [point = read_point(a)](Context& c) { c.display.touch(point); }; }},
  {"release", [](Arguments&, Sources&) -> Action { return [](Context& c) { c.display.release(); }; }},
  {"tap", [](Arguments& a, Sources&) -> Action { return [point = read_point(a)](Context& c) { c.display.touch(point); c.display.settle(); c.display.release(); }; }},
  {"wait", [](Arguments& a, Sources&) -> Action { return [time = a.number("the time", {0, kLongestWait}) * 1ms](Context& c) { c.display.advance(time); }; }},
  {"inputs", [](Arguments& a, Sources&) -> Action { return [levels = a.number("the levels", {0, 255})](Context& c) { c.display.set_inputs(levels); }; }},
  {"analog", [](Arguments& a, Sources&) -> Action { const int channel = a.number("the channel", {1, 2}); return [channel, level = a.number("the voltage", {0, 5000})](Context& c) { c.display.set_analog(channel, level); }; }},
  {"key", [](Arguments& a, Sources&) -> Action { return [key = a.number("the key", {0, 64})](Context& c) { c.display.press_key(key); }; }},
  {"restart", [](Arguments&, Sources&) -> Action { return [](Context& c) { c.display.power_on(); }; }},
  {"page", [](Arguments& a, Sources&) -> Action {
      return [page = a.number("the page", {0, a.device().pages - 1})](Context& c) { c.display.power_on(static_cast<Page>(page)); }; }},
  {"run", [](Arguments& a, Sources&) -> Action { return [number = a.number("the macro", {0, 255})](Context& c) { if (!c.display.run_macro(ObjectKind::kMacro, number)) throw InputError(fmt::format("there is no macro {}", number)); }; }},
  {"expect", [](Arguments& a, Sources& sources) -> Action { return [check = read_expectation(a, sources)](Context& c) { ++c.outcome.expectations; check(c); }; }},
});
// clang-format on

}  // namespace

UiScript::UiScript(const Path& name, ByteView content, const Device& device, const Scope* scope) {
  const auto on_command = [&](ByteView command, const Diagnostic& place) {
    steps_.emplace_back([bytes = to_bytes(command)](Context& c) { c.display.receive(bytes); },
                        place);
  };
  const auto on_directive = [&](Arguments& a, Sources& sources, const Diagnostic& place) {
    std::vector<std::string> names;
    for (const Step& step : kSteps) {
      names.emplace_back(step.name);
      if (!equals_ignoring_case(step.name, a.statement.name)) continue;
      steps_.emplace_back(step.read(a, sources), place);
      return true;
    }
    if (find_directive(a.statement.name) != nullptr) return false;
    throw SourceError(a.statement.name_span, fmt::format("unknown step '{}'", a.statement.name),
                      "the steps are " + join_words(names));
  };
  diagnostics_ = HostLines(device, scope).run(name, content, {on_command, on_directive});
}

UiScript::Outcome UiScript::run(sim::Display& display, bool update) const {
  Context context{display, update};
  for (const auto& [action, place] : steps_) {
    std::vector<Diagnostic> found;
    append(context.replies, display.take_replies());
    try {
      action(context);
    } catch (const InputError& error) {
      found.push_back({Severity::kError, error.what(), error.remedy()});
    }
    display.settle();
    for (Diagnostic& problem : display.take_problems()) found.push_back(std::move(problem));
    for (Diagnostic& diagnostic : found) {
      diagnostic.location = place.location;
      diagnostic.source_line = place.source_line;
      context.outcome.diagnostics.push_back(std::move(diagnostic));
    }
  }
  return std::move(context.outcome);
}

}  // namespace edipc
