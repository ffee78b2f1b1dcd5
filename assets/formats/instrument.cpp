#include "assets/formats/instrument.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>

#include "support/parallel.h"

namespace edipc {
namespace {

constexpr int kAlphaThreshold = 128;

/// Sets `clash` if an opaque pixel has the transparent colour.
Frame to_frame(Picture picture, Pixel key, std::atomic<bool>& clash) {
  picture.drop_palette();
  Frame frame = Frame::filled(picture.size, 0);
  const Rgba* source = picture.pixels.data();
  Pixel* out = frame.pixels.data();
  unsigned clashes = 0;
  for (std::size_t i = 0, count = frame.pixels.size(); i < count; ++i) {
    const Pixel colour = bits(to_rgb565(source[i]));
    const bool opaque = source[i].a >= kAlphaThreshold;
    clashes |= static_cast<unsigned>(opaque) & static_cast<unsigned>(colour == key);
    out[i] = opaque ? colour : key;
  }
  if (clashes != 0) clash = true;
  return frame;
}

Frame difference(Frame frame, const Frame& background, Pixel key) {
  std::ranges::transform(frame.pixels, background.pixels, frame.pixels.begin(),
                         [key](Pixel own, Pixel behind) { return own == behind ? key : own; });
  const auto drawn = [key](Pixel pixel) { return pixel != key; };
  Rect content{frame.size.width, frame.size.height, -1, -1};
  for (int y = 0; y < frame.size.height; ++y) {
    const auto row = frame.row(y);
    Pixel any = 0;
    for (const Pixel pixel : row) any |= pixel ^ key;
    if (any == 0) continue;
    const auto left = std::find_if(row.begin(), row.begin() + content.left, drawn) - row.begin();
    const auto right =
        row.rend() - std::find_if(row.rbegin(), row.rend() - content.right - 1, drawn) - 1;
    content = {static_cast<int>(left), std::min(content.top, y), static_cast<int>(right), y};
  }
  // What the vendor stores for a frame that equals the background is assumed.
  return content.empty() ? Frame::filled({1, 1}, key) : frame.cropped(content);
}

Pixel unused_colour(std::size_t count, const std::function<Picture(std::size_t)>& load) {
  std::vector<bool> used(kRgb565Count);
  for (std::size_t n = 0; n < count; ++n) {
    const Picture picture = load(n);
    for (const Rgba colour : picture.colours()) {
      if (colour.a >= kAlphaThreshold) used[bits(to_rgb565(colour))] = true;
    }
  }
  return free_colour(used);
}

}  // namespace

Instrument make_instrument(std::size_t count, const std::function<Picture(std::size_t)>& load) {
  Sprite sprite{.depth = 16, .frames = std::vector<Frame>(count)};
  std::atomic<bool> clash = false;
  const auto convert_all = [&](Pixel key) {
    sprite.transparent = key;
    const Frame& background = sprite.frames[0] = to_frame(load(0), key, clash);
    check_totals(count, count * area(background.size));
    parallel_for(count - 1, [&](std::size_t i) {
      sprite.frames[i + 1] = difference(to_frame(load(i + 1), key, clash), background, key);
    });
  };
  convert_all(kUsualTransparentColour);
  if (clash) convert_all(unused_colour(count, load));
  const Size size = sprite.frames[0].size;
  return {.sprite = std::move(sprite), .pivot = {size.width / 2, size.height / 2}};
}

std::vector<Picture> instrument_views(const Instrument& instrument) {
  const Sprite& sprite = instrument.sprite;
  const Frame& background = sprite.frames[0];
  check_totals(sprite.frames.size(), sprite.frames.size() * area(background.size));
  std::vector<Picture> views;
  for (const Frame& frame : sprite.frames) {
    Frame view = background;
    const Rect visible = Rect::at(frame.offset, frame.size).intersection(Rect::at({}, view.size));
    for (int y = visible.top; y <= visible.bottom; ++y) {
      for (int x = visible.left; x <= visible.right; ++x) {
        const Pixel pixel = frame.at(x - frame.offset.x, y - frame.offset.y);
        if (pixel != instrument.overlay_key()) view.at(x, y) = pixel;
      }
    }
    views.push_back(to_picture(sprite, view));
  }
  return views;
}

double share_at(const Instrument& instrument, Point place) {
  const auto within_turn = [](double degrees) { return degrees - 360 * std::floor(degrees / 360); };
  const auto start = static_cast<std::int16_t>(instrument.start_angle);
  const double finger = std::atan2(instrument.pivot.y - place.y, place.x - instrument.pivot.x) *
                        180 / std::numbers::pi;
  const double sweep = 360 - within_turn(static_cast<std::int16_t>(instrument.end_angle) - start);
  const double along = within_turn(start - finger);
  // Between the scale's ends, the nearer one counts.
  return along <= sweep ? along / sweep : along - sweep < 360 - along ? 1 : 0;
}

}  // namespace edipc
