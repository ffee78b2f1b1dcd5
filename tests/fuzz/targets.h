// The fuzz targets, one for each parser.
#pragma once

#include <span>
#include <string_view>

#include "support/bytes.h"

namespace edipc::fuzz {

struct Target {
  std::string_view name;
  void (*run)(ByteView);
};

std::span<const Target> all_targets();

/// Refusing the input with an InputError is fine; anything else is a finding.
void run_target(const Target& target, ByteView input);

}  // namespace edipc::fuzz
