// What happens to the display of the live page.
#pragma once

#include "backends/bytecode/command.h"
#include "project/project.h"
#include "simulator/display.h"

namespace edipc {

/// One thing that the user or the host has done. It keeps names beside numbers, so that it can be
/// done again after the project has changed.
struct LiveEvent {
  enum class Kind {
    kTouch,
    kRelease,
    kRestart,
    /// A restart on the page `value`.
    kPage,
    kInputs,
    kAnalog,
    kMacro,
    /// A command from the page's box.
    kTyped,
    /// A command or terminal text from the host.
    kHost,
    /// Only time passes.
    kNothing,
  };

  Kind kind = Kind::kNothing;
  /// Since the event before, by the display's clock.
  Duration pause{};
  int value = 0;
  int channel = 0;
  Point point{};
  /// What the finger came down on.
  std::optional<sim::TouchAreaView> area{};
  ObjectId macro{};
  /// The area's description, or the macro's name.
  std::string name{};
  /// For a command: as a source would have it, and as the display gets it.
  std::string line{};
  Bytes bytes{};
  /// For a host's command: its values, and the names that they had.
  Command command{};
  std::vector<std::string> names{};
  /// A host's command that calls a macro, chooses a page or restarts the display.
  bool navigates = false;
};

/// Throws InputError if this display cannot do it.
void perform(const LiveEvent& event, sim::Display& display);

/// The bytes of one `#` line. Files are looked for beside `source`, and `project` may be null.
/// Throws InputError.
Bytes compile_command(const std::string& line, const Device& device, const Project* project,
                      const Path& source);

}  // namespace edipc
