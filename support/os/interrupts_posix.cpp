#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

#include "support/os/interrupts.h"

namespace edipc {
namespace {

constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGXFSZ};

std::mutex holders_mutex;
int holders = 0;
std::array<struct sigaction, kSignals.size()> earlier_actions;
std::atomic<int> pending_signal = 0;

std::atomic<int> stop_signal = 0;
std::atomic<bool> hung_up = false;

void remember(int signal) {
  if (signal != SIGXFSZ) pending_signal = signal;
}

void note_stop(int signal) { stop_signal = signal; }
void note_hang_up(int /*signal*/) { hung_up = true; }

/// Under `nohup` the signal stays ignored.
void handle_hang_up(void (*handler)(int)) {
  if (std::signal(SIGHUP, handler) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
}

}  // namespace

DeferredInterrupts::DeferredInterrupts() {
  const std::lock_guard lock(holders_mutex);
  if (holders++ > 0) return;
  struct sigaction action {};
  action.sa_handler = remember;
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], &action, &earlier_actions[i]);
  }
}

DeferredInterrupts::~DeferredInterrupts() {
  const std::lock_guard lock(holders_mutex);
  if (--holders > 0) return;
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], &earlier_actions[i], nullptr);
  }
  if (const int signal = pending_signal.exchange(0); signal != 0) std::raise(signal);
}

bool stop_requested() {
  [[maybe_unused]] static const bool watching = [] {
    std::signal(SIGINT, note_stop);
    std::signal(SIGTERM, note_stop);
    handle_hang_up(note_stop);
    return true;
  }();
  return stop_signal != 0;
}

void obey_stop_request() {
  if (stop_signal == 0) return;
  std::signal(stop_signal, SIG_DFL);
  std::raise(stop_signal);
}

void outlive_console() {
  stop_requested();
  handle_hang_up(note_hang_up);
  std::signal(SIGPIPE, SIG_IGN);
}

bool console_has_closed() { return hung_up; }

}  // namespace edipc
