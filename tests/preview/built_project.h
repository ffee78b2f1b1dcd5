// A project and a display that holds it, for tests that need no program.
#pragma once

#include "preview/virtual_display.h"
#include "tests/helpers/testing.h"

namespace edipc::test {

inline Project project_of(std::string_view source) {
  const TempDir dir;
  Project project;
  const bool built = build_project(dir.write("p.kmc", source), for_simulation({}), project);
  EXPECT_TRUE(built) << messages_of(project.compilation);
  return project;
}

/// Not yet powered on.
inline std::unique_ptr<sim::Display> watched_display(const Project& project) {
  return make_display(project,
                      {.tracks_origins = true, .tracks_text = true, .tracks_traffic = true});
}

}  // namespace edipc::test
