#include "assets/pictures/transform.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "assets/pictures/dither.h"
#include "assets/pictures/matte.h"

namespace edipc {
namespace {

/// The source pixels that one new pixel covers along an axis, and the share of each.
struct Coverage {
  int first = 0;
  std::vector<float> shares;
};

std::vector<Coverage> coverages(std::int64_t from, std::int64_t to) {
  std::vector<Coverage> all(to);
  for (std::int64_t i = 0; i < to; ++i) {
    all[i].first = static_cast<int>(i * from / to);
    for (std::int64_t source = all[i].first; source * to < (i + 1) * from; ++source) {
      const auto overlap =
          std::min((source + 1) * to, (i + 1) * from) - std::max(source * to, i * from);
      all[i].shares.push_back(static_cast<float>(overlap) / static_cast<float>(from));
    }
  }
  return all;
}

/// All of a picture but its pixels.
Picture blank_like(const Picture& picture, Size size) {
  return {.size = size,
          .depth = picture.depth,
          .palette = picture.palette,
          .delay = picture.delay,
          .milliseconds = picture.milliseconds,
          .grey = picture.grey,
          .profile = picture.profile,
          .from_inks = picture.from_inks};
}

Picture crop(const Picture& picture, const Rect& rect) {
  Picture part = blank_like(picture, rect.size());
  const auto copy = [&](const auto& from, auto& to) {
    for (int y = rect.top; y <= rect.bottom; ++y) {
      const auto row = from.begin() + static_cast<std::ptrdiff_t>(y) * picture.size.width;
      to.insert(to.end(), row + rect.left, row + rect.right + 1);
    }
  };
  if (picture.indexed()) {
    copy(picture.indices, part.indices);
  } else {
    copy(picture.pixels, part.pixels);
  }
  return part;
}

void make_transparent(Picture& picture, int position) {
  const auto [width, height] = picture.size;
  const std::array columns = {0, width / 2, width - 1};
  const std::array rows = {0, height / 2, height - 1};
  const Rgba key = picture.at(columns[(position - 1) % 3], rows[(position - 1) / 3]);
  for (Rgba& colour : picture.colours()) {
    if (colour == key) colour.a = 0;
  }
}

void cut_margin(Picture& picture, const PictureOptions& options, int threshold) {
  const Margin margin = options.margin;
  const bool shrinking = options.fitted(picture.size) != picture.size;
  const bool plain = margin == Margin::kCutPlain || margin == Margin::kCutPlainIfShrinking;
  const bool always = margin == Margin::kCutPlain || margin == Margin::kCutClear;
  if (margin == Margin::kKeep || !(always || shrinking)) return;
  const Rgba corner = picture.at(0, 0);
  const bool clear = !plain || corner.a < threshold;
  if (clear && !picture.has_transparency()) return;

  Rect content{picture.size.width, picture.size.height, -1, -1};
  for (int y = 0; y < picture.size.height; ++y) {
    for (int x = 0; x < picture.size.width; ++x) {
      const Rgba colour = picture.at(x, y);
      if (clear ? colour.a < threshold : colour == corner) continue;
      content = {std::min(content.left, x), std::min(content.top, y), std::max(content.right, x),
                 y};
    }
  }
  if (!content.empty()) picture = crop(picture, content);
}

/// Alpha below this is transparent.
int threshold_of(const PictureOptions& options) {
  if (options.matte) return 1;
  return options.alpha_threshold > 0 ? options.alpha_threshold : 128;
}

/// All frames are blended alike, or what stands still in them would flicker.
void blend_frames(std::vector<Picture>& frames, Rgba matte, Dithering dithering) {
  const bool shaded = std::ranges::any_of(frames, [&](const Picture& picture) {
    return needs_dithering(picture, dithering) && has_alpha_shading(picture);
  });
  for (Picture& picture : frames) {
    for (Rgba& colour : picture.colours())
      colour = shaded ? shade_onto_matte(colour, matte) : blend_onto_matte(colour, matte);
  }
}

}  // namespace

Size PictureOptions::fitted(Size size) const {
  if (!max_size || (size.width <= max_size->width && size.height <= max_size->height)) return size;
  if (!keep_proportions) return *max_size;
  const double scale = std::min(static_cast<double>(max_size->width) / size.width,
                                static_cast<double>(max_size->height) / size.height);
  const auto scaled = [&](int side) {
    return std::max(1, static_cast<int>(std::lround(side * scale)));
  };
  return {scaled(size.width), scaled(size.height)};
}

Picture resample(Picture picture, Size size) {
  using Sum = std::array<float, 4>;
  checked_size(size.width, size.height);
  picture.drop_palette();
  Picture result = blank_like(picture, size);
  result.pixels.reserve(area(size));
  const std::vector<Coverage> columns = coverages(picture.size.width, size.width);
  std::vector<Sum> sums(picture.size.width);
  for (const Coverage& rows : coverages(picture.size.height, size.height)) {
    std::ranges::fill(sums, Sum{});
    const Rgba* source = &picture.pixels[area({picture.size.width, rows.first})];
    for (const float share : rows.shares) {
      for (Sum& sum : sums) {
        const Rgba c = *source++;
        const float weight = share * static_cast<float>(c.a);
        const Sum term{static_cast<float>(c.r), static_cast<float>(c.g), static_cast<float>(c.b),
                       1};
        for (int i = 0; i < 4; ++i) sum[i] += weight * term[i];
      }
    }
    for (const Coverage& column : columns) {
      Sum total{};
      const Sum* sum = &sums[column.first];
      for (const float share : column.shares) {
        for (int i = 0; i < 4; ++i) total[i] += share * (*sum)[i];
        ++sum;
      }
      const float scale = total[3] > 0 ? 1 / total[3] : 0;
      const auto level = [](float value) {
        return std::min(static_cast<int>(value * 2 + 1) / 2, 255);
      };
      result.pixels.push_back(rgba(level(total[0] * scale), level(total[1] * scale),
                                   level(total[2] * scale), level(total[3])));
    }
  }
  return result;
}

bool prepare(std::vector<Picture>& frames, const PictureOptions& options) {
  const int threshold = threshold_of(options);
  for (Picture& picture : frames) {
    if (options.alpha_threshold == 0) {
      for (Rgba& colour : picture.colours()) colour.a = 255;
    }
    if (options.make_transparent > 0 && !picture.has_transparency()) {
      make_transparent(picture, options.make_transparent);
    }
    // The frames of a button or an animation must stay in register, so they keep their margin.
    if (frames.size() == 1) cut_margin(picture, options, threshold);
    if (const Size size = options.fitted(picture.size); size != picture.size) {
      picture = resample(std::move(picture), size);
    }
  }
  if (options.matte) blend_frames(frames, *options.matte, options.dithering);
  std::size_t visible = 0;
  std::size_t dropped = 0;
  for (Picture& picture : frames) {
    if (!picture.has_transparency()) continue;
    for (std::size_t i = 0; i < area(picture.size); ++i) {
      const int alpha = picture.at(i).a;
      visible += alpha;
      dropped += alpha < threshold ? alpha : 0;
    }
    for (Rgba& colour : picture.colours()) colour.a = colour.a < threshold ? 0 : 255;
  }
  return 2 * dropped > visible;
}

}  // namespace edipc
