#include "assets/colour.h"

#include <charconv>

namespace edipc {

std::optional<Rgba> parse_rgb(std::string_view text) {
  text.remove_prefix(text.starts_with("0x")                           ? 2
                     : text.starts_with('#') || text.starts_with('$') ? 1
                                                                      : 0);
  unsigned value = 0;
  if (text.size() != 6 ||
      std::from_chars(text.data(), text.data() + 6, value, 16).ptr != text.data() + 6)
    return std::nullopt;
  return from_rgb24(static_cast<int>(value));
}

}  // namespace edipc
