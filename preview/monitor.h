// Watches a virtual display: what passes between it and its host, and what goes wrong.
#pragma once

#include "compiler/checks/host_checks.h"
#include "project/project.h"
#include "simulator/traffic.h"

namespace edipc {

struct TraceLine {
  /// "   1.200 > #MN 3  ; ShowHome", with `<` for a reply, and with `!` for a mistake
  /// in the command above.
  std::string text;
  /// The checks have found something in it.
  bool faulty = false;
};

struct Observations {
  /// These two are empty unless the display tracks traffic.
  std::vector<sim::Traffic> traffic{};
  std::vector<TraceLine> trace{};
  /// The display's own problems, and what the build's checks find in the host's commands. They
  /// have no place.
  std::vector<Diagnostic> findings{};
};

class Monitor {
 public:
  /// `project` is what the display was loaded with, or null.
  Monitor(const Project* project, WarningPolicy policy);

  /// What has happened since the last look. A host's mistake is told once, however often it recurs.
  Observations look_at(sim::Display& display);

  /// A host has written to the flash, so the project no longer tells what is in it.
  [[nodiscard]] bool flashed() const { return flashed_; }
  /// Null once that has happened.
  [[nodiscard]] const Project* project() const { return flashed_ ? nullptr : project_; }

 private:
  void note_command(const sim::Display& display, const sim::Traffic& traffic, Observations& seen);
  std::vector<Diagnostic> check(const sim::Display& display, const sim::Traffic& traffic);
  void check_glyphs(const sim::DrawnText& text, Observations& seen);
  void add_finding(Diagnostic finding, Observations& seen) const;

  const Project* project_;
  WarningPolicy policy_;
  bool flashed_ = false;
  /// Made when it is first needed, and again after the flash has changed.
  std::unique_ptr<HostChecks> checks_;
  std::set<std::string> told_;
};

}  // namespace edipc
