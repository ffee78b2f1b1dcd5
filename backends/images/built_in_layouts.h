// The layouts that edipc knows without a layout file. See docs/formats.md.
#pragma once

#include "backends/images/layout.h"
#include "support/geometry.h"

namespace edipc {

/// What an upload file's preamble says of its display.
struct Nameplate {
  std::string_view name;
  Size screen;
};

Layout tft_layout(const Nameplate& display, std::size_t data_capacity);
Layout edip240_layout(const Nameplate& display);
/// For the eDIP128 and eDIP160.
Layout preview_only_layout(const Nameplate& display);
/// For the eDIP320 and the KIT320F.
Layout guessed_layout(const Nameplate& display, std::size_t capacity,
                      const std::vector<ObjectKind>& directories);

/// The marks in a preamble that the layouts and the reader share.
inline constexpr std::string_view kUploadHeading = "program ";
inline constexpr std::string_view kAssumedLayoutMark = " (assumed layout)";

}  // namespace edipc
