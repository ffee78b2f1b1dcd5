#include "assets/pictures/linear_light.h"

#include <array>
#include <cmath>
#include <vector>

namespace edipc {
namespace {

/// Coarse enough that no library's last digit matters, and fine enough to part the darkest greys.
constexpr int kLightSteps = 16383;

struct LightTables {
  std::array<int, 256> light{};
  std::vector<std::uint8_t> value = std::vector<std::uint8_t>(kLightSteps + 1);
};

LightTables make_light_tables() {
  LightTables tables;
  for (int value = 0; value < 256; ++value) {
    const double v = value / 255.0;
    const double light = v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
    tables.light[value] = static_cast<int>(std::lround(light * kLightSteps));
  }
  for (int light = 0, value = 0; light <= kLightSteps; ++light) {
    if (value < 255 && 2 * light > tables.light[value] + tables.light[value + 1]) ++value;
    tables.value[light] = static_cast<std::uint8_t>(value);
  }
  return tables;
}

}  // namespace

Rgba blend_in_linear_light(Rgba over, Rgba under, int share, int whole) {
  static const LightTables tables = make_light_tables();
  const auto mix = [&](std::uint8_t top, std::uint8_t bottom) {
    return tables
        .value[(tables.light[top] * share + tables.light[bottom] * (whole - share) + whole / 2) /
               whole];
  };
  return {mix(over.r, under.r), mix(over.g, under.g), mix(over.b, under.b)};
}

}  // namespace edipc
