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

// The tables that all_targets joins, each in the file of that name.
std::span<const Target> source_targets();
std::span<const Target> text_targets();
std::span<const Target> picture_targets();
std::span<const Target> image_targets();
std::span<const Target> link_targets();
std::span<const Target> preview_targets();
std::span<const Target> system_targets();
std::span<const Target> host_targets();

/// Refusing the input with an InputError is fine; anything else is a finding.
void run_target(const Target& target, ByteView input);

}  // namespace edipc::fuzz
