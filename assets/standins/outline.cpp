#include "assets/standins/outline.h"

#include "assets/formats/tiles.h"

namespace edipc::standins {

Outline::Outline(const Indents& top, const Indents& bottom, int sides)
    : frame(Frame::filled(kBorderSize, kOutside)) {
  const auto [width, height] = kBorderSize;
  for (int y = 0; y < height; ++y) {
    const int from_bottom = height - 1 - y;
    int indent = sides;
    if (from_bottom < std::ssize(bottom)) indent = bottom[from_bottom];
    if (y < std::ssize(top)) indent = top[y];
    for (int x = indent; x < width - indent; ++x) frame.at(x, y) = kFilling;
  }
}

Pixel Outline::at(int x, int y) const {
  return Rect::at({}, frame.size).contains({x, y}) ? frame.at(x, y) : Pixel{kOutside};
}

void Outline::add_line(Part part, Reach reach) {
  Frame lined = frame;
  for (int i = 0; i < std::ssize(frame.pixels); ++i) {
    for (const int dy : {-1, 0, 1}) {
      for (const int dx : {-1, 0, 1}) {
        const bool counts = reach == Reach::kCorners || dx == 0 || dy == 0;
        if (counts && frame.pixels[i] == kFilling &&
            at(i % frame.size.width + dx, i / frame.size.width + dy) != kFilling)
          lined.pixels[i] = part;
      }
    }
  }
  frame = lined;
}

void Outline::add_shadow() {
  for (int i = 0; i < std::ssize(frame.pixels); ++i) {
    for (const Point step : {Point{2, 0}, {0, 2}, {2, 1}, {1, 2}}) {
      if (frame.pixels[i] == kFilling &&
          at(i % frame.size.width + step.x, i / frame.size.width + step.y) == kOutside)
        frame.pixels[i] = kOuter;
    }
  }
}

Sprite recolourable(std::vector<Frame> frames) {
  return {.depth = 4,
          .palette = {to_rgb565({255, 0, 255}), to_rgb565(kBlack), to_rgb565({128, 128, 128}),
                      to_rgb565(kWhite)},
          .frames = std::move(frames)};
}

}  // namespace edipc::standins
