// The stand-in fonts that the build derives.
#pragma once

#include <span>
#include <string_view>

namespace edipc::standins {

struct EmbeddedFont {
  std::string_view name;
  std::string_view g16;
};

/// Defined by the source that font_generator writes during the build.
std::span<const EmbeddedFont> embedded_fonts();

}  // namespace edipc::standins
