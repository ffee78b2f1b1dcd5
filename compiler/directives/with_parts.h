// Gives a directive just the parts of the build that its signature names.
#pragma once

#include <tuple>

#include "compiler/build.h"
#include "compiler/directives/arguments.h"
#include "compiler/directives/directives.h"

namespace edipc {

template <typename... Parts>
void run_with_parts(void (*run)(Arguments&, Parts...), Arguments& arguments, Build& build,
                    ObjectKind kind) {
  OptionsInForce& in_force = build.in_force;
  [[maybe_unused]] const auto parts =
      std::tie(kind, build, build.sources, build.branches, build.definitions, build.numbering,
               build.values, build.fields, in_force.pictures, in_force.fonts, in_force.exports,
               in_force.project, in_force.transfer);
  run(arguments, std::get<std::remove_cvref_t<Parts>&>(parts)...);
}

/// `kRun` takes the Arguments, and then by their types whichever parts of the build it needs.
template <auto kRun>
void with_parts(Arguments& arguments, Build& build, ObjectKind kind) {
  run_with_parts(kRun, arguments, build, kind);
}

}  // namespace edipc
