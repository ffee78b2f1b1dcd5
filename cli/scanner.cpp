#include "cli/scanner.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "support/duration.h"
#include "support/os/process.h"

namespace edipc::cli {

struct Scanner::Lines {
  void read_to_end() {
    std::string line;
    for (std::string piece = os::read_input(); !piece.empty(); piece = os::read_input()) {
      for (const char c : piece) {
        // A scanner ends its line with CR, LF or both.
        if (c == '\r' || c == '\n') {
          add(std::move(line));
          line.clear();
        } else {
          line += c;
        }
      }
    }
    add(std::move(line));
    const std::lock_guard lock(mutex);
    ended = true;
    changed.notify_all();
  }

  void add(std::string line) {
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    constexpr std::size_t kMostWaiting = 1000;
    if (line.starts_with(kByteOrderMark)) line.erase(0, kByteOrderMark.size());
    if (line.empty()) return;
    std::unique_lock lock(mutex);
    changed.wait(lock, [this] { return waiting.size() < kMostWaiting; });
    waiting.push_back(std::move(line));
    changed.notify_all();
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::deque<std::string> waiting;
  bool ended = false;
};

// A read from a console cannot be cancelled, so its thread is left to end with the program.
Scanner::Scanner() : lines_(std::make_shared<Lines>()) {
  std::thread(&Lines::read_to_end, lines_).detach();
}

std::optional<std::string> Scanner::next_line(const std::function<bool()>& cancelled) {
  std::unique_lock lock(lines_->mutex);
  while (lines_->waiting.empty()) {
    if (lines_->ended || cancelled()) return std::nullopt;
    lines_->changed.wait_for(lock, 100ms);
  }
  std::string line = std::move(lines_->waiting.front());
  lines_->waiting.pop_front();
  lines_->changed.notify_all();
  return line;
}

bool Scanner::drop_waiting_lines() {
  const std::lock_guard lock(lines_->mutex);
  const bool had_any = !lines_->waiting.empty();
  lines_->waiting.clear();
  lines_->changed.notify_all();
  return had_any;
}

}  // namespace edipc::cli
