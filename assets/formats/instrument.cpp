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
    // to_rgb565 on a whole word, so that the loop is vectorised.
    const std::uint32_t word = word_of(source[i]);
    const auto colour =
        static_cast<Pixel>((word & 0xF8) << 8 | (word & 0xFC00) >> 5 | (word & 0xF80000) >> 19);
    const bool opaque = static_cast<int>(word >> 24) >= kAlphaThreshold;
    clashes |= static_cast<unsigned>(opaque) & static_cast<unsigned>(colour == key);
    out[i] = opaque ? colour : key;
  }
  if (clashes != 0) clash = true;
  return frame;
}

Frame difference(Frame frame, const Frame& background, Pixel key) {
  const int width = frame.size.width;
  Rect content{width, frame.size.height, -1, -1};
  std::vector<Pixel> drawn_in_column(width);
  for (int y = 0; y < frame.size.height; ++y) {
    Pixel* row = &frame.at(0, y);
    const Pixel* behind = background.row(y).data();
    Pixel drawn_in_row = 0;
    for (int x = 0; x < width; ++x) {
      const Pixel pixel = row[x] == behind[x] ? key : row[x];
      row[x] = pixel;
      drawn_in_row |= pixel ^ key;
      drawn_in_column[x] |= pixel ^ key;
    }
    if (drawn_in_row != 0) content = {content.left, std::min(content.top, y), content.right, y};
  }
  for (int x = 0; x < width; ++x) {
    if (drawn_in_column[x] != 0)
      content = {std::min(content.left, x), content.top, x, content.bottom};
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
  if (along <= sweep) return along / sweep;
  // Between the scale's ends, the nearer one counts.
  return along - sweep < 360 - along ? 1 : 0;
}

}  // namespace edipc
