#include "preview/scripts/tester.h"

#include <fmt/core.h>

#include "assets/pictures/files/picture_files.h"
#include "backends/bytecode/disassemble.h"
#include "backends/bytecode/replies.h"
#include "preview/names.h"
#include "preview/screen_text.h"
#include "support/os/disk.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

/// While time passes, the host gets its turn this often. The displays' timers count tenths.
constexpr Duration kTimeSlice = 10ms;

Point middle_of(const Rect& area) {
  return {(area.left + area.right) / 2, (area.top + area.bottom) / 2};
}

struct KeySearch {
  std::optional<Point> middle{};
  /// What lies on it, if it is there but cannot be touched.
  std::optional<sim::TouchAreaView> cover{};
};

/// Of several keys with the code, the newest that can be touched.
KeySearch search_key(const sim::Display& display, int code) {
  const std::vector<sim::TouchAreaView> areas = display.touch_areas();
  KeySearch search;
  for (auto key = areas.rbegin(); key != areas.rend(); ++key) {
    if (!has_touch_code(*key) || (key->down != code && key->up != code)) continue;
    const Point middle = middle_of(key->area);
    const auto cover = std::find_if(areas.rbegin(), key, [&](const sim::TouchAreaView& newer) {
      return newer.area.contains(middle);
    });
    if (cover == key) return {.middle = middle};
    search.cover = *cover;
  }
  return search;
}

std::string list_keys(const sim::Display& display, const Project* project) {
  std::vector<std::string> keys;
  for (const sim::TouchAreaView& area : display.touch_areas()) {
    if (has_touch_code(area)) keys.push_back(describe_codes(project, area));
  }
  return keys.empty() ? "it has no keys" : "its keys are " + join_words(keys);
}

struct Difference {
  std::size_t dots = 0;
  /// The screen, pale, with those dots in red.
  Picture picture{};
};

Difference difference_between(const Picture& expected, const Picture& actual) {
  Difference difference{area(actual.size), Picture::filled(actual.size, {255, 0, 0})};
  if (expected.size != actual.size) return difference;
  for (std::size_t i = 0; i < difference.picture.pixels.size(); ++i) {
    if (to_rgb565(expected.at(i)) != to_rgb565(actual.at(i))) continue;
    const int pale = 170 + luminance(actual.at(i)) / 3;
    difference.picture.pixels[i] = rgba(pale, pale, pale);
    --difference.dots;
  }
  return difference;
}

}  // namespace

Tester::Tester(sim::Display& display, TestOptions options)
    : display_(display),
      options_(std::move(options)),
      monitor_(options_.project, options_.warnings) {
  if (options_.host)
    host_ = std::make_unique<HostProgram>(display, *options_.host, [this] { observe(); });
  observe();
}

sim::Display& Tester::display() {
  if (!host_) return display_;
  host_->come_to_rest();
  // What the host asked for at its start is no answer to any step.
  if (!started_) replies_.clear();
  started_ = true;
  return display_;
}

Point Tester::find_key(int code) {
  comes_true([&] { return search_key(display_, code).middle.has_value(); });
  const KeySearch search = search_key(display_, code);
  if (search.middle) return display_.finger_for(*search.middle);
  const Project* project = monitor_.project();
  const std::string key = describe_area(project, {{}, "key", code, 0});
  if (search.cover) {
    throw failure(fmt::format("the middle of the {} lies under the {}", key,
                              describe_area(project, *search.cover)));
  }
  throw failure(fmt::format("the screen has no {}; {}", key, list_keys(display_, project)));
}

void Tester::tap(Point point) {
  display().touch(point);
  display_.settle();
  display_.release();
}

void Tester::power_on(std::optional<Page> page) {
  display().power_on(page);
  if (host_) host_->notice_power_on();
}

void Tester::run_macro(int number) {
  if (!display().run_macro(ObjectKind::kMacro, number))
    throw InputError(fmt::format("there is no macro {}", number));
}

void Tester::wait(Duration time) {
  const Duration end = display().now() + time;
  while (display_.now() < end) {
    const Duration rest = end - display_.now();
    display_.advance(host_ ? std::min(rest, kTimeSlice) : rest);
    if (display_.replies_waiting() > 0) display();
  }
}

void Tester::sleep(Duration time) {
  if (!host_) {
    wait(time);
    return;
  }
  for (Duration rest = time; rest > Duration(); rest -= kTimeSlice) {
    const Duration slice = std::min(rest, kTimeSlice);
    display_.advance(slice);
    host_->serve_for(slice);
  }
}

void Tester::expect_screen(const Path& file) {
  ++expectations_;
  // When updating, a screen that is named twice must still be the same both times.
  if (options_.update && !pictures_.contains(file)) {
    pictures_[file] = write_png(display().screen());
    return;
  }
  if (!options_.update && !os::exists(file))
    throw InputError(fmt::format("{} is missing", file.string()), "--update writes it");
  const Bytes content = options_.update ? pictures_.at(file) : read_file(file);
  const Picture expected = naming_file(file.string(), [&] { return read_pictures(content)[0]; });
  if (comes_true([&] { return difference_between(expected, display_.screen()).dots == 0; })) return;

  const Picture actual = display_.screen();
  const Difference difference = difference_between(expected, actual);
  const Path difference_file = Path(file).replace_extension(".diff.png");
  pictures_[difference_file] = write_png(difference.picture);
  const std::string remedy = fmt::format(
      "{} shows them in red; if the change is wanted, give --update", difference_file.string());
  if (expected.size == actual.size)
    throw failure(fmt::format("{} dots differ from {}", difference.dots, file.string()), remedy);
  throw failure(
      fmt::format("the screen is {}x{}, but {} is {}x{}", actual.size.width, actual.size.height,
                  file.string(), expected.size.width, expected.size.height),
      remedy);
}

void Tester::expect_text(const std::u32string& text) {
  ++expectations_;
  const auto is_shown = [&] { return ScreenText(display_, monitor_.project()).contains(text); };
  if (host_ ? host_->await_appearance(is_shown) : is_shown()) return;
  throw failure(fmt::format(R"(expected the text "{}", but the screen shows {})", to_utf8(text),
                            ScreenText(display_, monitor_.project()).describe()));
}

void Tester::expect_no_text(const std::u32string& text) {
  ++expectations_;
  if (comes_true([&] { return !ScreenText(display_, monitor_.project()).contains(text); })) return;
  throw failure(fmt::format(R"(expected no text "{}", but the screen shows {})", to_utf8(text),
                            ScreenText(display_, monitor_.project()).describe()));
}

void Tester::expect_reply(const Bytes& expected) {
  ++expectations_;
  std::size_t at = 0;
  const auto is_there = [&] {
    observe();
    if (expected.empty()) return replies_.empty();
    at = as_text(replies_).find(as_text(expected));
    // The answers to a host's own questions may come first.
    return host_ ? at != std::string_view::npos : at == 0;
  };
  if (expected.empty()) display();
  if (is_there() || (!expected.empty() && comes_true(is_there))) {
    replies_.erase(replies_.begin(),
                   replies_.begin() + static_cast<std::ptrdiff_t>(at + expected.size()));
    return;
  }
  const std::string wanted = expected.empty() ? "no reply" : "the reply " + quote_bytes(expected);
  const std::string actual = describe_replies();
  replies_.clear();
  throw InputError(fmt::format("expected {}, but the display sent {}", wanted, actual));
}

void Tester::expect_outputs(int levels) {
  ++expectations_;
  if (comes_true([&] { return display_.status().outputs == levels; })) return;
  throw failure(fmt::format("expected the outputs %{:08b}, but they are %{:08b}", levels,
                            display_.status().outputs));
}

std::vector<Diagnostic> Tester::end_step() {
  display_.settle();
  observe();
  return std::exchange(findings_, {});
}

void Tester::finish() {
  if (host_) host_->finish();
}

void Tester::observe() {
  append(replies_, options_.host ? display_.take_reply_log() : display_.take_replies());
  Observations seen = monitor_.look_at(display_);
  std::ranges::move(seen.findings, std::back_inserter(findings_));
  if (!options_.trace) return;
  for (const TraceLine& line : seen.trace) options_.trace(line.text);
}

bool Tester::comes_true(const HostProgram::Condition& holds) {
  display();
  return host_ ? host_->await_at_rest(holds) : holds();
}

InputError Tester::failure(const std::string& cause, const std::string& remedy) const {
  if (!host_) return InputError(cause, remedy);
  return InputError(cause, host_->explain_wait() + (remedy.empty() ? "" : "; " + remedy));
}

std::string Tester::describe_replies() const {
  constexpr std::size_t kMostShown = 64;
  if (replies_.empty()) return "nothing";
  const Device& device = display_.device();
  const ByteView shown = ByteView(replies_).first(std::min(replies_.size(), kMostShown));
  return fmt::format("{} ({})", quote_bytes(shown),
                     describe(device, parse_replies(&device, shown)[0]));
}

}  // namespace edipc
