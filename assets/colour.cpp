#include "assets/colour.h"

#include <charconv>

namespace edipc {

std::optional<Rgba> parse_rgb(std::string_view text) {
  if (text.starts_with("0x")) {
    text.remove_prefix(2);
  } else if (text.starts_with('#') || text.starts_with('$')) {
    text.remove_prefix(1);
  }
  unsigned value = 0;
  if (text.size() != 6 ||
      std::from_chars(text.data(), text.data() + 6, value, 16).ptr != text.data() + 6)
    return std::nullopt;
  return from_rgb24(static_cast<int>(value));
}

}  // namespace edipc
