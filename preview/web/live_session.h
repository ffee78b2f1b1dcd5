// What the live page knows besides the display itself.
#pragma once

#include "preview/monitor.h"
#include "preview/web/journal.h"
#include "preview/web/recording.h"

namespace edipc {

/// The project, the way to the present screen and the recording. It is for one thread at a time,
/// and is always given the display that it made last, or before that a blank one.
class LiveSession {
 public:
  /// `source` is empty if there is none.
  LiveSession(Path source, WarningPolicy warnings);

  /// Null before the first build, and after a host has flashed the display.
  [[nodiscard]] const Project* project() const { return monitor_.project(); }
  [[nodiscard]] bool recording() const { return recording_.has_value(); }

  /// Does what the user has asked for. Throws InputError.
  void act(LiveEvent event, sim::Display& display);
  /// All that has happened since the last call, but for `traffic`.
  Observations observe(sim::Display& display);

  /// For a build that differs only in its lines.
  void update_lines(Project project) { project_ = std::move(project); }
  /// Before arrive(): notes where the old display stands.
  void leave(sim::Display& display);
  /// Takes `display`, which holds `project`, to the screen that the old one showed.
  void arrive(Project project, sim::Display& display);

  /// Throws InputError.
  void start_recording(sim::Display& display);
  /// Gives what was recorded up to now, and goes on recording. Throws InputError.
  Recording recorded(sim::Display& display);
  /// Ends the recording, and gives what to tell the user. Throws InputError.
  std::string save(const Recording& recording);

  /// "main.kmc:12" with the uses of its template, and the line's text.
  [[nodiscard]] std::pair<std::string, std::string> describe(const sim::Origin& origin) const;

 private:
  void listen(sim::Display& display);
  void note_host(const sim::Traffic& traffic, const sim::Display& display);
  void note(LiveEvent event, Duration time, const sim::Display& display);
  void drop_recording(std::string_view cause);

  Path source_;
  WarningPolicy warnings_;
  std::optional<Project> project_;
  Monitor monitor_;
  Observations unseen_;
  Journal journal_;
  std::optional<Recording> recording_;
  /// Of the last event, by the display's clock.
  Duration last_time_{};
  std::optional<Point> finger_;
  /// From the command box, and not yet run. The display takes them for the host's.
  Bytes typed_;
  int page_left_ = 0;
};

}  // namespace edipc
