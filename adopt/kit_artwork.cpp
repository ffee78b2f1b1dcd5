#include "adopt/kit_artwork.h"

#include <random>

#include "assets/formats/fxt.h"

namespace edipc::adopt {
namespace {

Frame scattered_frame(const Artwork& artwork, std::minstd_rand& random) {
  constexpr unsigned kShortestBand = 24;
  constexpr unsigned kLongestBand = 96;
  Frame frame{.size = artwork.size};
  while (frame.pixels.size() < area(artwork.size)) {
    const auto pixel = static_cast<Pixel>((random() >> 8) % (1U << artwork.depth));
    const std::size_t band = kShortestBand + random() % (kLongestBand - kShortestBand);
    frame.pixels.insert(frame.pixels.end(), artwork.texture == Texture::kBands ? band : 1, pixel);
  }
  frame.pixels.resize(area(artwork.size));
  return frame;
}

/// Black and white, or the eight pure colours, dark and bright.
std::vector<Rgba> kit_palette(const Artwork& artwork) {
  constexpr int kDark = 0x80;
  constexpr int kLightGrey = 0xC0;
  if (artwork.depth == 1) return {kBlack, kWhite};
  std::vector<Rgba> palette;
  for (const int level : {kDark, 0xFF}) {
    for (int channels = 0; channels < 8; ++channels) {
      palette.push_back(
          rgba((channels & 1) * level, (channels >> 1 & 1) * level, (channels >> 2) * level));
    }
  }
  palette[8] = rgba(kLightGrey, kLightGrey, kLightGrey);
  if (artwork.seed % 2 == 1) std::ranges::reverse(palette);
  return palette;
}

}  // namespace

Bytes kit_bmp(const Artwork& artwork) {
  constexpr std::size_t kFileHeaderBytes = 14;
  constexpr int kInfoBytes = 40;
  std::minstd_rand random(artwork.seed + 1);
  const Frame frame = scattered_frame(artwork, random);

  Bytes body;
  for (const int field : {kInfoBytes, frame.size.width, frame.size.height})
    append_le(body, field, 4);
  for (const int field : {1, artwork.depth}) append_le(body, field, 2);
  body.resize(kInfoBytes);
  for (const Rgba colour : kit_palette(artwork)) append_le(body, to_rgb24(colour), 4);
  const std::size_t rows_start = body.size();
  for (int y = frame.size.height - 1; y >= 0; --y) {
    append_row(body, frame.row(y), artwork.depth);
    body.resize((body.size() + 3) / 4 * 4);
  }

  Bytes file = to_bytes("BM");
  append_le(file, kFileHeaderBytes + body.size(), 8);
  append_le(file, kFileHeaderBytes + rows_start, 4);
  append(file, body);
  return file;
}

Bytes kit_fxt(const Artwork& artwork, Range codes) {
  std::minstd_rand random(artwork.seed + 1);
  Sprite font{.first = codes.min};
  while (font.last() < codes.max) font.frames.push_back(scattered_frame(artwork, random));
  return to_bytes(write_fxt(font));
}

}  // namespace edipc::adopt
