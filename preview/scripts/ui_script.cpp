#include "preview/scripts/ui_script.h"

#include <fmt/core.h>

#include "compiler/directives/arguments.h"
#include "compiler/directives/directives.h"
#include "compiler/host_lines.h"
#include "preview/names.h"
#include "preview/screen_text.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

using Action = UiScript::Action;

constexpr Range kMilliseconds{0, 3'600'000};
constexpr Range kByteValues{0, 255};

/// Where a finger goes: the middle of a key, or else a point.
struct Aim {
  std::optional<int> key{};
  Point point{};

  Point find(Tester& tester) const { return key ? tester.find_key(*key) : point; }
};

Aim read_aim(Arguments& a) {
  if (a.next_is(Expression::Kind::kText) && a.statement.arguments[0].text.size() > 1) {
    throw SourceError(
        a.statement.arguments[0].span, "a key goes by its touch code, not by a text",
        fmt::format("write its constant without quotes, as in: {} Start", a.statement.name));
  }
  if (a.remaining() == 1) return {.key = a.number("the touch code", {1, 255})};
  const int side = std::max(a.device().screen.width, a.device().screen.height) - 1;
  const int x = a.number("a touch code, or x", {0, side});
  const int y = a.number("y", {0, side});
  return {.point = {x, y}};
}

Action read_touch(Arguments& a, Sources& /*sources*/) {
  const Aim aim = read_aim(a);
  return [aim](Tester& tester) {
    const Point point = aim.find(tester);
    tester.display().touch(point);
  };
}

Action read_release(Arguments& /*a*/, Sources& /*sources*/) {
  return [](Tester& tester) { tester.display().release(); };
}

Action read_tap(Arguments& a, Sources& /*sources*/) {
  const Aim aim = read_aim(a);
  return [aim](Tester& tester) { tester.tap(aim.find(tester)); };
}

Action read_wait(Arguments& a, Sources& /*sources*/) {
  const Duration time = a.number("the time", kMilliseconds) * 1ms;
  return [time](Tester& tester) { tester.wait(time); };
}

Action read_sleep(Arguments& a, Sources& /*sources*/) {
  const Duration time = a.number("the time", kMilliseconds) * 1ms;
  return [time](Tester& tester) { tester.sleep(time); };
}

Action read_inputs(Arguments& a, Sources& /*sources*/) {
  const int levels = a.number("the levels", kByteValues);
  return [levels](Tester& tester) { tester.display().set_inputs(levels); };
}

Action read_analog(Arguments& a, Sources& /*sources*/) {
  const int channel = a.number("the channel", {1, 2});
  const int millivolts = a.number("the voltage", {0, 5000});
  return
      [channel, millivolts](Tester& tester) { tester.display().set_analog(channel, millivolts); };
}

Action read_matrix_key(Arguments& a, Sources& /*sources*/) {
  const int key = a.number("the key", {0, 64});
  return [key](Tester& tester) { tester.display().press_key(key); };
}

Action read_restart(Arguments& /*a*/, Sources& /*sources*/) {
  return [](Tester& tester) { tester.power_on(std::nullopt); };
}

Action read_page(Arguments& a, Sources& /*sources*/) {
  const auto page = static_cast<Page>(a.number("the page", {0, a.device().pages - 1}));
  return [page](Tester& tester) { tester.power_on(page); };
}

Action read_run(Arguments& a, Sources& /*sources*/) {
  const int number = a.number("the macro", kByteValues);
  return [number](Tester& tester) { tester.run_macro(number); };
}

Path read_screen_file(Arguments& a, Sources& sources) {
  const bool bracketed = a.next_is(Expression::Kind::kFile);
  const std::string name = bracketed ? std::string(a.file().text) : a.text("the file");
  if (bracketed && name.starts_with('!') && name.ends_with('!')) {
    throw SourceError(a.statement.span, "a name in angle brackets is taken as it stands",
                      fmt::format("write {} without < >", name));
  }
  // Nothing but a picture may be overwritten by --update.
  if (!to_lower(trim(name)).ends_with(".png"))
    throw SourceError(a.statement.span, "an expected screen must be a .png file");
  return sources.found_or_new(trim(name));
}

std::u32string read_wanted_text(Arguments& a) {
  std::u32string text = with_plain_blanks(a.characters());
  if (text.empty() || std::ranges::any_of(text, is_control)) {
    throw SourceError(a.statement.span, "a text that can be seen is needed here, in quotes",
                      R"(as in: expect text "62.5", or: expect no text "Alarm")");
  }
  return text;
}

std::string read_word(Arguments& a) { return to_lower(a.next("what to expect").text); }

Action read_expectation(Arguments& a, Sources& sources) {
  const std::string word = read_word(a);
  if (word == "screen") {
    const Path file = read_screen_file(a, sources);
    return [file](Tester& tester) { tester.expect_screen(file); };
  }
  if (word == "text") {
    const std::u32string text = read_wanted_text(a);
    return [text](Tester& tester) { tester.expect_text(text); };
  }
  if (word == "no" && read_word(a) == "text") {
    const std::u32string text = read_wanted_text(a);
    return [text](Tester& tester) { tester.expect_no_text(text); };
  }
  if (word == "reply" && a.remaining() > 0) {
    const Bytes bytes = a.bytes();
    return [bytes](Tester& tester) { tester.expect_reply(bytes); };
  }
  if (word == "nothing") return [](Tester& tester) { tester.expect_reply({}); };
  if (word == "outputs") {
    const int levels = a.number("the levels", kByteValues);
    return [levels](Tester& tester) { tester.expect_outputs(levels); };
  }
  throw SourceError(a.statement.arguments[0].span,
                    R"(expect takes: screen <file.png>, text "TEXT", no text "TEXT", )"
                    "reply BYTES, nothing, or outputs LEVELS");
}

struct StepForm {
  std::string_view name;
  Action (*read)(Arguments&, Sources&);
};

constexpr auto kStepForms = std::to_array<StepForm>({
    {"touch", read_touch},
    {"release", read_release},
    {"tap", read_tap},
    {"wait", read_wait},
    {"sleep", read_sleep},
    {"inputs", read_inputs},
    {"analog", read_analog},
    {"key", read_matrix_key},
    {"restart", read_restart},
    {"page", read_page},
    {"run", read_run},
    {"expect", read_expectation},
});

/// Null for one of the compiler's own directives.
const StepForm* form_of_step(const Statement& statement) {
  std::vector<std::string> names;
  for (const StepForm& form : kStepForms) {
    if (equals_ignoring_case(form.name, statement.name)) return &form;
    names.emplace_back(form.name);
  }
  if (find_directive(statement.name) != nullptr) return nullptr;
  throw SourceError(statement.name_span, fmt::format("unknown step '{}'", statement.name),
                    "the steps are " + join_words(names));
}

/// Automatic numbers of different kinds are often equal, so a macro's name would find some key.
void check_key_name(const Arguments& a, const Project* project) {
  const std::vector<Expression>& arguments = a.statement.arguments;
  if (arguments.size() != 1 || arguments[0].kind != Expression::Kind::kName) return;
  const std::string_view name = arguments[0].text;
  const std::optional<int> code = value_of_name(project, name);
  if (project == nullptr || !code) return;
  const std::string key = key_name(project, *code);
  for (const std::string_view word : split(key, ' ')) {
    if (equals_ignoring_case(word, name)) return;
  }
  for (const Object& object : project->program.objects) {
    if (key.empty() || object.id.kind == ObjectKind::kTouchMacro) continue;
    if (!equals_ignoring_case(object.label, name)) continue;
    a.report().warn(Warning::kWrongKind, a.at(arguments[0].span),
                    fmt::format("{} is {}, and as a touch code it means the key {}", name,
                                describe(object.id), key));
    return;
  }
}

Action sending(ByteView command) {
  return [bytes = to_bytes(command)](Tester& tester) { tester.display().receive(bytes); };
}

Diagnostic placed_at(Diagnostic place, Diagnostic found) {
  place.severity = found.severity;
  place.message = std::move(found.message);
  place.remedy = std::move(found.remedy);
  place.name = std::move(found.name);
  return place;
}

/// Adds all that there is to say about it to `diagnostics`; false if it has failed.
bool attempt(const Action& action, const Diagnostic& place, Tester& tester,
             std::vector<Diagnostic>& diagnostics) {
  std::optional<Diagnostic> failure;
  try {
    action(tester);
  } catch (const InputError& error) {
    failure = diagnostic_of(error);
  }
  // These come first, as they may be why it failed.
  for (Diagnostic& finding : tester.end_step())
    diagnostics.push_back(placed_at(place, std::move(finding)));
  if (failure) diagnostics.push_back(placed_at(place, *failure));
  return !failure;
}

std::string heading_for(const Diagnostic& place) {
  return printable(
      fmt::format("{}:{}: {}", place.location.file, place.location.line, trim(place.source_line)));
}

}  // namespace

UiScript::UiScript(const Path& name, ByteView content, const Device& device, TestOptions options)
    : name_(name), options_(std::move(options)) {
  HostLines::Handlers handlers;
  handlers.command = [&](ByteView command, const Diagnostic& place) {
    steps_.push_back({sending(command), place});
  };
  handlers.directive = [&](Arguments& a, Sources& sources, const Diagnostic& place) {
    const StepForm* form = form_of_step(a.statement);
    if (form == nullptr) return false;
    if (form->read == read_tap || form->read == read_touch) check_key_name(a, options_.project);
    steps_.push_back({form->read(a, sources), place});
    return true;
  };
  HostLines lines(device, scope_of(options_.project), options_.warnings);
  diagnostics_ = lines.run(name, content, handlers);
}

UiScript::Outcome UiScript::run(sim::Display& display) const {
  Tester tester(display, options_);
  Outcome outcome;
  bool going_on = true;
  for (const auto& [action, place] : steps_) {
    if (options_.trace) options_.trace(heading_for(place));
    going_on = attempt(action, place, tester, outcome.diagnostics) || !tester.has_host();
    if (!going_on) break;
  }
  const Diagnostic whole_script{.location = {.file = name_.string()}};
  const Diagnostic& last_place = steps_.empty() ? whole_script : steps_.back().place;
  if (going_on) attempt(&Tester::finish, last_place, tester, outcome.diagnostics);
  outcome.expectations = tester.expectations();
  outcome.pictures = tester.take_pictures();
  return outcome;
}

}  // namespace edipc
