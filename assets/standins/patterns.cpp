#include <array>

#include "assets/formats/tiles.h"
#include "assets/standins/standins.h"

namespace edipc::standins {
namespace {

using Rule = bool (*)(int x, int y);

constexpr std::array<Rule, 22> kRules = {
    [](int, int) { return false; },
    [](int, int) { return true; },
    [](int x, int y) { return (x + 2 * y) % 4 == 0; },
    [](int x, int y) { return (x + y) % 2 == 0; },
    [](int x, int y) { return (x + 2 * y) % 4 != 0; },
    [](int x, int y) { return (x + y) % 4 == 0; },
    [](int x, int y) { return (x + 8 - y) % 4 == 0; },
    [](int x, int y) { return (x + y) % 4 == 0 || (x + 8 - y) % 4 == 0; },
    [](int, int y) { return y % 2 == 0; },
    [](int x, int) { return x % 2 == 0; },
    [](int x, int y) { return x % 4 == 0 || y % 4 == 0; },
    [](int x, int y) { return (x / 2 + y / 2) % 2 == 0; },
    [](int x, int y) { return (x / 4 + y / 4) % 2 == 0; },
    [](int x, int y) { return y % 4 == 0 || x == (y < 4 ? 0 : 4); },
    [](int x, int y) { return (x + y) % 8 < 4; },
    [](int x, int y) { return (x + 8 - y) % 8 < 4; },
    [](int x, int y) { return x % 4 == 0 && y % 4 == 0; },
    [](int, int y) { return y % 4 < 2; },
    [](int x, int) { return x % 4 < 2; },
    [](int x, int y) { return x == 0 || y == 0; },
    [](int x, int y) { return y % 4 == (x < 4 ? x : 7 - x); },
    [](int x, int y) { return (2 * x - 7) * (2 * x - 7) + (2 * y - 7) * (2 * y - 7) < 32; },
};

}  // namespace

Frame rom_pattern(int number) {
  Frame frame = Frame::filled(kPatternSize, 0);
  const Rule dark = kRules[number % kRules.size()];
  for (int y = 0; y < frame.size.height; ++y) {
    for (int x = 0; x < frame.size.width; ++x) frame.at(x, y) = dark(x, y) ? 1 : 0;
  }
  return frame;
}

Frame tft_pattern(int number) { return rom_pattern(number + 1); }

}  // namespace edipc::standins
