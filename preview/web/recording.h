// Turns what happens on the live page into a UI test.
#pragma once

#include "preview/web/live_event.h"

namespace edipc {

/// Starts at power-on. The host's commands become lines of the script, which so needs no host.
class Recording {
 public:
  static constexpr std::size_t kMostEvents = 10'000;

  void add(LiveEvent event);
  /// Whether later events have been left out.
  [[nodiscard]] bool cut_short() const { return cut_short_; }
  [[nodiscard]] std::size_t host_commands() const;

  /// Plays it on a fresh display, so that the expected screens are those that the script gives,
  /// and writes it beside `source` under a name that is free. Gives that name. Throws InputError.
  [[nodiscard]] Path save(const Path& source, const Project& project) const;

 private:
  std::vector<LiveEvent> events_;
  bool cut_short_ = false;
};

}  // namespace edipc
