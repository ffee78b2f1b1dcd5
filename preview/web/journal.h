// Brings a new build to the screen that the last one showed.
#pragma once

#include "preview/web/live_event.h"

namespace edipc {

/// The *way* to the present screen: all that has happened since the display was last powered on.
class Journal {
 public:
  Journal();

  /// `status` is the display's after the event.
  void add(LiveEvent event, const sim::DisplayStatus& status);

  /// Powers a new display on and goes the way again, by names where there are any: a touch goes to
  /// its key wherever that is now. If the way breaks off, the display is on `page` all the same,
  /// and the next build gets another try unless something is added before. Gives what the user
  /// should know.
  std::vector<std::string> replay(sim::Display& display, const Project& project, const Path& source,
                                  int page);

 private:
  void start_anew(const LiveEvent& power_on, const sim::DisplayStatus& status);
  void thin_out();

  std::vector<LiveEvent> way_;
  /// The way that the last replay took, if it broke off.
  std::optional<std::vector<LiveEvent>> way_taken_;
};

}  // namespace edipc
