// Windows runs the handler on a thread of its own, and ends the process if it returns FALSE.
#include <atomic>

#include "support/os/interrupts.h"
#include "support/os/win32.h"

namespace edipc {
namespace {

std::atomic<int> holders = 0;
std::atomic<bool> ending = false;
std::atomic<bool> watching_for_stop = false;
std::atomic<bool> stop_has_come = false;

BOOL WINAPI on_console_event(DWORD event) {
  if (watching_for_stop) {
    stop_has_come = true;
    // For a closed window, returning at all ends the process. Windows allows five seconds.
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) Sleep(INFINITE);
    return TRUE;
  }
  ending = true;
  if (holders == 0) return FALSE;
  Sleep(INFINITE);
  return TRUE;
}

void watch_console() {
  [[maybe_unused]] static const BOOL installed = SetConsoleCtrlHandler(on_console_event, TRUE);
}

}  // namespace

DeferredInterrupts::DeferredInterrupts() {
  watch_console();
  // Nothing may be begun once the handler has let the process go.
  if (holders++ == 0 && ending) ExitProcess(CONTROL_C_EXIT);
}

DeferredInterrupts::~DeferredInterrupts() {
  if (--holders == 0 && ending) ExitProcess(CONTROL_C_EXIT);
}

bool stop_requested() {
  watch_console();
  watching_for_stop = true;
  return stop_has_come;
}

void obey_stop_request() {
  if (stop_has_come) ExitProcess(CONTROL_C_EXIT);
}

void outlive_console() { stop_requested(); }

bool console_has_closed() { return false; }

}  // namespace edipc
