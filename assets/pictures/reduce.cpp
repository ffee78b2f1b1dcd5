#include "assets/pictures/reduce.h"

#include <algorithm>

#include "assets/pictures/dither.h"
#include "assets/pictures/flat_areas.h"

namespace edipc {
namespace {

using Pictures = std::vector<Picture>;

int depth_for(std::size_t entries) { return entries <= 16 ? 4 : 8; }

bool is_black_and_white(const Picture& picture) {
  return picture.depth == 1 && std::ranges::all_of(picture.colours(), [&](Rgba c) {
           // Shrinking leaves greys.
           return picture.indexed() ? c == kBlack || c == kWhite
                                    : c.a == 255 && c.r == c.g && c.g == c.b;
         });
}

bool has_display_colours(const Picture& picture) {
  return std::ranges::all_of(picture.palette,
                             [](Rgba c) { return c.a == 0 || c == to_rgba(to_rgb565(c)); });
}

/// The first picture's palette, with the colours that the others add; nothing past 256 entries.
std::optional<Sprite> share_palette(const Pictures& pictures) {
  std::vector<Rgba> palette = pictures[0].palette;
  const auto slot_for = [&](std::size_t index, Rgba colour) -> std::size_t {
    if (colour.a != 0 && index < palette.size() && palette[index] == colour) return index;
    const auto found = std::ranges::find_if(
        palette, [&](Rgba entry) { return colour.a == 0 ? entry.a == 0 : entry == colour; });
    if (found != palette.end()) return found - palette.begin();
    palette.push_back(colour);
    return palette.size() - 1;
  };
  Sprite sprite;
  for (const Picture& picture : pictures) {
    std::vector<int> slots(picture.palette.size(), -1);
    Frame& frame = sprite.frames.emplace_back(Frame{.size = picture.size});
    frame.pixels.reserve(picture.indices.size());
    for (const std::uint8_t index : picture.indices) {
      if (slots[index] < 0)
        slots[index] = static_cast<int>(slot_for(index, picture.palette[index]));
      frame.pixels.push_back(static_cast<Pixel>(slots[index]));
    }
    if (palette.size() > 256) return std::nullopt;
  }
  for (const Rgba colour : palette) {
    if (colour.a == 0 && !sprite.transparent) {
      sprite.transparent = static_cast<Pixel>(sprite.palette.size());
    }
    sprite.palette.push_back(to_rgb565(colour));
  }
  sprite.depth = depth_for(palette.size());
  return sprite;
}

Sprite high_colour(const Pictures& pictures, Dithering dithering) {
  Sprite sprite{.depth = 16};
  for (const Picture& picture : pictures)
    sprite.frames.push_back(to_high_colour(picture, dithering));
  if (std::ranges::none_of(pictures, &Picture::has_transparency)) return sprite;
  const auto for_each_pixel = [&](const auto& visit) {
    for (std::size_t n = 0; n < pictures.size(); ++n) {
      for (std::size_t i = 0; i < pictures[n].pixels.size(); ++i) {
        visit(sprite.frames[n].pixels[i], pictures[n].pixels[i].a != 0);
      }
    }
  };
  std::vector<bool> used(kRgb565Count);
  for_each_pixel([&](Pixel pixel, bool opaque) { used[pixel] = used[pixel] || opaque; });
  const Pixel key = free_colour(used);
  for_each_pixel([&](Pixel& pixel, bool opaque) { pixel = opaque ? pixel : key; });
  sprite.transparent = key;
  return sprite;
}

/// Moves the nearest entry onto each of the largest flat areas' colours.
void snap_to_flat_colours(std::vector<Rgb565>& palette, const std::vector<FlatAreas>& areas) {
  std::size_t snapped = 0;
  for (const FlatAreas& flat : areas) {
    for (const Rgba colour : flat.colours) {
      const auto free = palette.begin() + static_cast<std::ptrdiff_t>(snapped);
      if (2 * snapped >= palette.size() ||
          std::find(palette.begin(), free, to_rgb565(colour)) != free)
        continue;
      std::iter_swap(free, std::ranges::min_element(free, palette.end(), {}, [&](Rgb565 entry) {
                       return squared_distance(to_rgba(entry), to_rgba(to_rgb565(colour)));
                     }));
      palette[snapped++] = to_rgb565(colour);
    }
  }
}

Sprite quantised(Pictures& pictures, int depth, Dithering dithering) {
  std::vector<FlatAreas> areas(pictures.size());
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    if (needs_dithering(pictures[i], dithering)) areas[i] = find_flat_areas(pictures[i]);
    for (const auto& [index, colour] : areas[i].shades) pictures[i].pixels[index] = colour;
  }
  const bool transparent = std::ranges::any_of(pictures, &Picture::has_transparency);
  Sprite sprite{.depth = depth};
  sprite.palette = choose_palette(pictures, (std::size_t{1} << depth) - (transparent ? 1 : 0));
  snap_to_flat_colours(sprite.palette, areas);
  PaletteMapper mapper(sprite.palette, dithering);
  for (std::size_t i = 0; i < pictures.size(); ++i)
    sprite.frames.push_back(mapper.map(pictures[i], areas[i].mask));
  if (transparent) {
    sprite.transparent = static_cast<Pixel>(sprite.palette.size());
    sprite.palette.push_back(Rgb565{kUsualTransparentColour});
  }
  return sprite;
}

Sprite reduce_colours(Pictures& pictures, int max_depth, Dithering dithering) {
  const bool monochrome = max_depth == 1 || std::ranges::all_of(pictures, is_black_and_white);
  const int source_depth = std::ranges::max_element(pictures, {}, &Picture::depth)->depth;
  const int depth = std::min(max_depth, std::clamp(source_depth, 4, 16));
  const auto fits = [&](std::optional<Sprite>& sprite, int limit) {
    if (!sprite || sprite->depth > limit) return false;
    sprite->depth = std::max(sprite->depth, depth);
    return true;
  };

  const bool indexed = !monochrome && std::ranges::all_of(pictures, &Picture::indexed);
  std::optional<Sprite> shared = indexed ? share_palette(pictures) : std::nullopt;
  const bool grey = pictures[0].grey && needs_dithering(pictures[0], dithering);
  const bool dither_palette = indexed && needs_dithering(pictures[0], dithering) &&
                              !std::ranges::all_of(pictures, has_display_colours);
  if (!dither_palette && fits(shared, max_depth)) return std::move(*shared);

  for (Picture& picture : pictures) picture.drop_palette();
  if (monochrome) {
    Sprite sprite;
    for (const Picture& picture : pictures) {
      sprite.frames.push_back(to_monochrome(picture, dithering));
    }
    return sprite;
  }
  if (depth == 16) return high_colour(pictures, dithering);
  if (grey || (!indexed && needs_dithering(pictures[0], dithering))) {
    std::optional<Sprite> shades = with_palette(high_colour(pictures, dithering));
    // A gradient has few shades, and would show bands. A photo with many is closer without.
    constexpr std::size_t kMostGradientShades = 128;
    if (fits(shades, depth) && (grey || shades->palette.size() <= kMostGradientShades))
      return std::move(*shades);
  }
  if (dither_palette && shared) {
    // The dithered shades join the palette at its end, if they fit.
    Sprite shades = high_colour(pictures, dithering);
    std::optional<Sprite> extended = with_palette(shades, shared->palette);
    if (fits(extended, max_depth)) return std::move(*extended);
    if (max_depth == 16) return shades;
  }
  Sprite plain = high_colour(pictures, Dithering::kNone);
  std::optional<Sprite> exact = with_palette(plain);
  if (fits(exact, indexed ? max_depth : depth)) return std::move(*exact);
  return indexed && max_depth == 16 ? plain : quantised(pictures, depth, dithering);
}

}  // namespace

Sprite reduce(std::vector<Picture> pictures, int max_depth, Dithering dithering) {
  Sprite sprite = reduce_colours(pictures, max_depth, dithering);
  for (std::size_t i = 0; i < pictures.size(); ++i) sprite.frames[i].delay = pictures[i].delay;
  return sprite;
}

std::optional<Sprite> with_palette(const Sprite& sprite, std::vector<Rgb565> palette) {
  std::vector<int> slots(kRgb565Count, -1);
  for (int i = static_cast<int>(palette.size()); i-- > 0;) slots[bits(palette[i])] = i;
  Sprite result = sprite;
  for (Frame& frame : result.frames) {
    for (Pixel& pixel : frame.pixels) {
      if (slots[pixel] < 0) {
        if (palette.size() == 256) return std::nullopt;
        slots[pixel] = static_cast<int>(palette.size());
        palette.push_back(Rgb565{pixel});
      }
      pixel = static_cast<Pixel>(slots[pixel]);
    }
  }
  if (palette.empty()) return std::nullopt;
  result.transparent.reset();
  if (sprite.transparent && slots[*sprite.transparent] >= 0) {
    result.transparent = static_cast<Pixel>(slots[*sprite.transparent]);
  }
  result.depth = depth_for(palette.size());
  result.palette = std::move(palette);
  return result;
}

Sprite without_palette(const Sprite& sprite) {
  std::vector<Pixel> colours;
  std::vector<bool> used(kRgb565Count);
  for (const Rgb565 colour : sprite.palette) {
    if (colours.size() != sprite.transparent) used[bits(colour)] = true;
    colours.push_back(bits(colour));
  }
  Sprite result{.depth = 16, .first = sprite.first, .frames = sprite.frames};
  if (sprite.transparent) result.transparent = colours[*sprite.transparent] = free_colour(used);
  for (Frame& frame : result.frames) {
    for (Pixel& pixel : frame.pixels) pixel = colours[pixel];
  }
  return result;
}

void keep_only_differences(Sprite& sprite) {
  if (sprite.depth == 1 || sprite.frames.size() < 2) return;
  if (!sprite.transparent && sprite.palette.size() == 256) sprite = without_palette(sprite);
  if (!sprite.transparent && sprite.depth == 16) {
    std::vector<bool> used(kRgb565Count);
    for (const Frame& frame : sprite.frames) {
      for (const Pixel pixel : frame.pixels) used[pixel] = true;
    }
    sprite.transparent = free_colour(used);
  } else if (!sprite.transparent) {
    sprite.transparent = static_cast<Pixel>(sprite.palette.size());
    sprite.palette.push_back(Rgb565{kUsualTransparentColour});
    sprite.depth = std::max(sprite.depth, depth_for(sprite.palette.size()));
  }
  for (std::size_t n = sprite.frames.size() - 1; n > 0; --n) {
    Frame& frame = sprite.frames[n];
    const Frame& before = sprite.frames[n - 1];
    for (std::size_t i = 0; frame.size == before.size && i < frame.pixels.size(); ++i) {
      if (frame.pixels[i] == before.pixels[i]) frame.pixels[i] = *sprite.transparent;
    }
  }
}

}  // namespace edipc
