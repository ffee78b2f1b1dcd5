// What the fuzz targets share.
#pragma once

#include <stdexcept>

#include "compiler/compile.h"
#include "simulator/display.h"
#include "support/error.h"
#include "tests/fuzz/targets.h"

namespace edipc::fuzz {

/// Larger pictures only take longer.
constexpr std::size_t kSmall = 4096;

inline void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

inline const Device& device_of(ByteView& input) {
  const std::size_t index = input.empty() ? 0 : input[0] % all_devices().size();
  input = input.subspan(input.empty() ? 0 : 1);
  return all_devices()[index];
}

inline Compilation compile_text(std::string_view source) {
  CompileOptions options{.source = "/no-such-folder/fuzz.kmc", .index = true};
  options.overlay[options.source] = source;
  return compile(options);
}

inline sim::DisplayOptions impatient() { return {.work_limit = 300'000}; }

}  // namespace edipc::fuzz
