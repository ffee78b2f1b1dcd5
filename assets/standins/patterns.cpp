#include <algorithm>
#include <array>

#include "assets/formats/tiles.h"
#include "assets/standins/standins.h"

namespace edipc::standins {
namespace {

using Rule = bool (*)(int x, int y);

constexpr int wrapped(int value, int period) { return (value + 8) % period; }
constexpr int apart(int a, int b) { return a > b ? a - b : b - a; }

constexpr bool chequers(int x, int y) { return (x + y) % 2 == 0; }
constexpr bool chequers_of_2(int x, int y) { return chequers(x / 2, y / 2); }
constexpr bool chequers_of_4(int x, int y) { return chequers(x / 4, y / 4); }

constexpr std::array<Rule, 20> kTftRules = {
    [](int x, int y) { return y % 2 == 0 && (x + y) % 4 == 0; },
    [](int x, int y) { return x % 2 == 0 && y % 2 == 0; },
    chequers,
    [](int x, int y) { return (x + y) % 4 == 1; },
    [](int x, int y) { return wrapped(x - y, 4) == 2; },
    [](int x, int y) { return (x / 2 + y) % 4 == 1; },
    [](int x, int y) { return wrapped(x / 2 - y, 4) == 2; },
    [](int x, int y) { return (x + y / 2) % 4 == 1; },
    [](int x, int y) { return wrapped(x - y / 2, 4) == 2; },
    [](int x, int y) { return x == y || x + y == 6; },
    [](int x, int y) { return apart(wrapped(x - y, 8), 4) <= 1; },
    [](int x, int y) { return apart((x + y) % 8, 3) <= 1; },
    chequers_of_2,
    chequers_of_4,
    [](int x, int y) { return apart(x, 3) + apart(y, 3) <= 3; },
    [](int x, int y) { return x == 3 - y % 4 || x == 4 + y % 4; },
    [](int x, int y) { return x % 4 == std::min(y, 7 - y); },
    [](int x, int y) {
      return std::min(apart((x + y / 4 * 4) % 8, 4), 2) == std::max(y % 4 - 1, 0);
    },
    [](int x, int y) {
      const int distance = apart(x, 3) + apart(y, 3);
      return distance == 0 || distance == 3 || (distance == 4 && std::max(x, y) == 7);
    },
    [](int x, int y) { return x + y == 3 || apart(x, y) == 4; },
};

constexpr std::array<Rule, 16> kMonochromeRules = {
    [](int, int) { return false; },
    [](int, int) { return true; },
    [](int x, int y) { return y % 2 == 1 && wrapped(x - y, 4) == 0; },
    [](int x, int y) { return x % 2 == 1 && y % 2 == 1; },
    chequers,
    [](int x, int y) { return x % 2 == 0 || y % 2 == 1; },
    [](int x, int y) { return y % 2 == 1 || (x + y) % 4 != 3; },
    [](int x, int y) {
      // Scattered: one or two dots in each row.
      constexpr std::array<std::array<int, 2>, 8> kColumns = {
          {{6, 6}, {1, 5}, {0, 3}, {5, 5}, {2, 7}, {4, 4}, {1, 6}, {0, 3}}};
      return x == kColumns[y][0] || x == kColumns[y][1];
    },
    [](int x, int y) { return (x + y) % 4 == 2; },
    [](int x, int y) { return wrapped(x - y, 4) == 1; },
    [](int x, int y) { return wrapped(x - y / 2, 4) == 0; },
    [](int x, int y) { return (x + y / 2) % 4 == 0; },
    [](int x, int y) { return (x + y) % 8 == 1 || wrapped(x - y, 8) == 6; },
    chequers_of_2,
    chequers_of_4,
    [](int x, int y) { return apart(x, 4) + apart(y, 4) > 3; },
};

constexpr std::array<Rule, 17> kKitRules = {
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
};

Frame ruled(Rule dark) {
  Frame frame = Frame::filled(kPatternSize, 0);
  for (int y = 0; y < frame.size.height; ++y) {
    for (int x = 0; x < frame.size.width; ++x) frame.at(x, y) = dark(x, y) ? 1 : 0;
  }
  return frame;
}

}  // namespace

Frame tft_pattern(int number) { return ruled(kTftRules.at(number - 1)); }
Frame monochrome_pattern(int number) { return ruled(kMonochromeRules.at(number)); }
Frame kit_pattern(int number) { return ruled(kKitRules.at(number)); }

}  // namespace edipc::standins
