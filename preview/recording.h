// Turns what a user does on the live page into a UI test.
#pragma once

#include "project/project.h"
#include "support/duration.h"

namespace edipc {

class Recording {
 public:
  /// The display has just been powered on, at this time of its clock.
  explicit Recording(Duration start) : start_(start) {}

  /// `step` is a line of a UI script.
  void add(std::string step, Duration now);

  /// Plays it on a fresh display, so that the expected screens are those that the script gives,
  /// and writes it beside `source` under a name that is free. Gives that name. Throws InputError.
  [[nodiscard]] Path save(const Path& source, const Project& project, Duration now) const;

 private:
  struct Step {
    std::string text;
    Duration time;
  };

  Duration start_;
  std::vector<Step> steps_;
};

}  // namespace edipc
