// Ctrl-C and the other requests to end.
#pragma once

namespace edipc {

/// While one exists, in any thread, Ctrl-C and the other ending signals wait; they take effect
/// when the last one goes. A file-size limit then shows as a write error instead of a signal.
class DeferredInterrupts {
 public:
  DeferredInterrupts();
  DeferredInterrupts(const DeferredInterrupts&) = delete;
  DeferredInterrupts& operator=(const DeferredInterrupts&) = delete;
  ~DeferredInterrupts();
};

/// Whether Ctrl-C or a request to end has come since the first call.
bool stop_requested();
/// If one has come, ends the process as it would have, so that a shell's loop stops too.
void obey_stop_request();

/// From now on, output into a closed pipe is only lost. A closed terminal is no request to end
/// either, except on Windows, which leaves a program no time after it.
void outlive_console();
bool console_has_closed();

}  // namespace edipc
