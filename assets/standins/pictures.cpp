#include <array>
#include <cmath>

#include "assets/standins/standins.h"

namespace edipc::standins {
namespace {

using PictureRule = bool (*)(int x, int y, Size size, bool pressed);

bool radio(int x, int y, Size /*size*/, bool pressed) {
  const double distance = std::hypot(x - 5.5, y - 5.5);
  return (distance > 4.7 && distance < 5.8) || (pressed && distance < 3);
}

bool check_box(int x, int y, Size /*size*/, bool pressed) {
  if (x > 11) return false;
  const bool tick = x >= 2 && x <= 9 && std::abs(2 * (8 - std::abs(x - 4) - y) + 1) <= 1;
  return x == 0 || y == 0 || x == 11 || y == 11 || (pressed && tick);
}

bool arrow(int x, int y, Size /*size*/, bool pressed) {
  const int tip = 12 - 2 * std::abs(y - 6);
  return x <= tip && (pressed || x == 0 || x >= tip - 1);
}

bool tab(int x, int y, Size size, bool pressed) {
  if (y == size.height - 1 && !pressed) return true;
  const int row = y - (pressed ? 0 : 2);
  const int from_side = std::min(x, size.width - 1 - x);
  return row >= 0 && from_side + row >= 3 && (row == 0 || from_side == 0 || from_side + row == 3);
}

constexpr std::array<std::pair<Size, PictureRule>, 5> kPictures = {{{{60, 12}, radio},
                                                                    {{60, 12}, check_box},
                                                                    {{60, 13}, arrow},
                                                                    {{42, 15}, tab},
                                                                    {{36, 15}, tab}}};

}  // namespace

Sprite picture(int number) {
  const auto [size, dark] = kPictures.at(number - 1);
  Sprite sprite;
  for (const bool pressed : {false, true}) {
    Frame& frame = sprite.frames.emplace_back(Frame::filled(size, 0));
    for (int i = 0; i < size.width * size.height; ++i) {
      frame.pixels[i] = dark(i % size.width, i / size.width, size, pressed) ? 1 : 0;
    }
  }
  return sprite;
}

}  // namespace edipc::standins
