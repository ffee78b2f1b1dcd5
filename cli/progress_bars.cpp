#include "cli/progress_bars.h"

#include <fmt/core.h>

#include "cli/console.h"
#include "support/text.h"

namespace edipc::cli {

ProgressBars::ProgressBars(const std::vector<std::string>& labels, Look look)
    : shown_(look == Look::kShown) {
  // Short enough that no line wraps, which would break the redrawing.
  constexpr std::size_t kLongestLabel = 24;
  for (const std::string& label : labels) {
    bars_.push_back(
        {printable(label.substr(label.size() - std::min(label.size(), kLongestLabel)))});
  }
  draw();
}

ProgressBars::~ProgressBars() { erase(); }

void ProgressBars::erase() {
  if (std::exchange(drawn_, false)) print_error(fmt::format("\x1B[{}A\x1B[J", bars_.size()));
}

void ProgressBars::print_above(const std::function<void()>& print) {
  const std::lock_guard lock(mutex_);
  erase();
  print();
  draw();
}

void ProgressBars::update(std::size_t index, std::size_t done, std::size_t total) {
  constexpr std::size_t kWidth = 30;
  if (!shown_) return;
  const std::lock_guard lock(mutex_);
  Bar& bar = bars_[index];
  const Duration now = steady_now();
  if (bar.start == Duration()) bar.start = now;
  const auto left = static_cast<int>(seconds_of(now - bar.start) *
                                     static_cast<double>(total - done) / static_cast<double>(done));
  bar.text = fmt::format("[{:<{}}] {:3}%  ", std::string(kWidth * done / total, '#'), kWidth,
                         100 * done / total);
  bar.text += done == total ? "verifying" : fmt::format("{}:{:02} left", left / 60, left % 60);
  if (done == total) bar.start = {};
  if (done == total || now - last_drawn_ > 100ms) draw();
}

void ProgressBars::set_text(std::size_t index, std::string text) {
  const std::lock_guard lock(mutex_);
  constexpr std::size_t kLongestText = 54;
  text.resize(std::min(text.size(), kLongestText));
  bars_[index] = {bars_[index].label, printable(text)};
  draw();
}

void ProgressBars::draw() {
  if (!shown_) return;
  std::string text;
  if (drawn_) text = fmt::format("\x1B[{}A", bars_.size());
  drawn_ = true;
  for (const Bar& bar : bars_) text += fmt::format("{:<25}{}\x1B[K\n", bar.label, bar.text);
  print_error(text);
  last_drawn_ = steady_now();
}

}  // namespace edipc::cli
