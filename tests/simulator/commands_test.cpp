// Runs cases.txt.
#include <set>

#include "backends/bytecode/command.h"
#include "compiler/directives/arguments.h"
#include "compiler/host_lines.h"
#include "compiler/values/evaluator.h"
#include "support/text.h"
#include "tests/helpers/testing.h"
#include "tests/simulator/fixture.h"

namespace edipc::test {
namespace {

std::string art_at(const sim::Display& display, Point corner, Size size) {
  const Picture screen = display.screen();
  Picture part{.size = size};
  for (int i = 0; i < size.width * size.height; ++i)
    part.pixels.push_back(screen.at(corner.x + i % size.width, corner.y + i / size.width));
  std::string art = art_of(part);
  for (char& dot : art) {
    if (display.device().colours == ColourModel::kMonochrome && dot != '/')
      dot = dot == '.' ? '#' : '.';
  }
  return art;
}

Values ink_box(const sim::Display& display) {
  const Picture screen = display.screen();
  const Rgba background = display.device().colours == ColourModel::kMonochrome ? kWhite : kBlack;
  Values box;
  for (int y = 0; y < screen.size.height; ++y) {
    for (int x = 0; x < screen.size.width; ++x) {
      if (screen.at(x, y) == background) continue;
      if (box.empty()) box = {x, y, x, y};
      box[0] = std::min(box[0], x);
      box[2] = std::max(box[2], x);
      box[3] = y;
    }
  }
  return box;
}

bool run_step(sim::Display& display, Arguments& a) {
  const std::string_view step = a.statement.name;
  if (step == "sees") {
    const Point corner = a.remaining() > 1 ? Point{a.number("x"), a.number("y")} : Point();
    const std::string expected = a.text("rows");
    EXPECT_EQ(art_at(display, corner, frame_of(expected).size), expected);
    return true;
  }
  const Values v = a.values();
  if (step.starts_with("replies")) {
    const Bytes replies = display.take_replies(step == "replies" ? SIZE_MAX : v.size());
    EXPECT_EQ(Values(replies.begin(), replies.end()), v);
  } else if (step == "covers") {
    EXPECT_EQ(ink_box(display), v);
  } else if (step == "within") {
    EXPECT_THAT(ink_box(display), ElementsAre(testing::Ge(v[0]), testing::Ge(v[1]),
                                              testing::Le(v[2]), testing::Le(v[3])));
  } else if (step == "outputs" || step == "light") {
    EXPECT_EQ(step == "light" ? display.status().brightness : display.status().outputs, v[0]);
  } else {
    const std::map<std::string_view, std::function<void()>> events = {
        {"touch",
         [&] {
           display.touch({v[0], v[1]});
         }},
        {"release", [&] { display.release(); }},
        {"wait", [&] { display.advance(v[0] * 1ms); }},
        {"inputs", [&] { display.set_inputs(v[0]); }},
        {"key", [&] { display.press_key(v[0]); }},
        {"analog", [&] { display.set_analog(v[0], v[1]); }}};
    events.at(step)();
  }
  return true;
}

void run_case(const Device& device, std::string line, std::set<const CommandSpec*>& tested) {
  SCOPED_TRACE(std::string(device.name) + ": " + line);
  for (std::size_t at = 0; (at = line.find(" >> ")) != std::string::npos;)
    line.replace(at, 4, "\n");
  const std::unique_ptr<sim::Display> display = display_with(fixture_program(device));
  const auto on_command = [&](ByteView bytes, const Diagnostic& /*place*/) {
    ByteReader reader(bytes);
    tested.insert(decode_command(device, reader).spec);
    display->receive(bytes);
  };
  const auto on_step = [&](Arguments& a, Sources& /*sources*/, const Diagnostic& /*place*/) {
    return run_step(*display, a);
  };
  for (const Diagnostic& diagnostic :
       HostLines(device, nullptr).run("case", as_bytes(line), {on_command, on_step})) {
    EXPECT_NE(diagnostic.severity, Severity::kError) << diagnostic.message;
  }
  for (const Diagnostic& problem : display->take_problems()) ADD_FAILURE() << problem.message;
}

TEST(VirtualDisplay, EveryCommandHasACaseAndEveryCaseHolds) {
  const Bytes file = read_file(source_root() / "tests/simulator/cases.txt");
  std::vector<std::string_view> models;
  std::set<const CommandSpec*> tested;
  for (const std::string_view line : split(as_text(file), '\n')) {
    if (line.starts_with("== ")) models = split(line.substr(3), ' ');
    if (line.empty() || line[0] == ';' || line[0] == '=') continue;
    for (const std::string_view model : models)
      run_case(require_device(model), std::string(line), tested);
  }
  for (const Device& device : all_devices()) {
    for (const auto& [letters, spec] : device.commands) {
      EXPECT_TRUE(spec->op == Op::kUnseen || tested.contains(spec))
          << device.name << " #" << letters;
    }
  }
}

TEST(VirtualDisplay, TheOtherCommandsTakeTheirBytesAndShowNothing) {
  for (const Device& device : all_devices()) {
    sim::Display display(device);
    for (const auto& [letters, spec] : device.commands) {
      if (spec->op == Op::kUnseen)
        display.receive(
            command_bytes(device, letters, std::vector(spec->fixed_count(), 65), as_bytes("ab")));
    }
    display.receive(command_bytes(device, device.find_command(Op::kPoint)->letters, {5, 6}));
    EXPECT_THAT(ink_box(display), ElementsAre(5, 6, 5, 6)) << device.name;
    EXPECT_THAT(display.take_replies(), IsEmpty());
  }
}

}  // namespace
}  // namespace edipc::test
