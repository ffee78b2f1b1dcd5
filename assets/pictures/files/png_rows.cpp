#include "assets/pictures/files/png_rows.h"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <memory>

#include "assets/pictures/files/png_chunks.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kMostPlainBytes = 16 << 20;

enum RowFilter : std::uint8_t { kNoFilter, kSub, kUp, kAverage, kPaeth };

/// The channels of a pixel, side by side in one register. A filter treats each on its own.
using Lanes [[gnu::vector_size(16)]] = std::int16_t;
using NarrowLanes [[gnu::vector_size(16)]] = std::uint8_t;
using WordLanes [[gnu::vector_size(16)]] = std::uint32_t;

template <std::size_t kStep>
Lanes load_lanes(const std::uint8_t* pixel) {
  std::uint32_t word = 0;
  std::memcpy(&word, pixel, kStep);
  return std::bit_cast<Lanes>(__builtin_shufflevector(std::bit_cast<NarrowLanes>(WordLanes{word}),
                                                      NarrowLanes{}, 0, 16, 1, 17, 2, 18, 3, 19, 4,
                                                      20, 5, 21, 6, 22, 7, 23));
}

template <std::size_t kStep>
void store_lanes(std::uint8_t* pixel, Lanes lanes) {
  using Packed [[gnu::vector_size(8)]] = std::uint8_t;
  const Packed packed = __builtin_convertvector(lanes, Packed);
  std::memcpy(pixel, &packed, kStep);
}

/// The neighbour nearest to left + above - corner, in a form with few steps that wait for `left`.
Lanes paeth(Lanes left, Lanes above, Lanes corner) {
  const Lanes low = left < above ? left : above;
  const Lanes high = left < above ? above : left;
  const Lanes turning_point = 3 * corner - above - left;
  return turning_point > low ? (high > turning_point ? corner : low) : high;
}

/// In place, with `kStep` bytes a pixel.
template <std::size_t kStep>
void unfilter(RowFilter filter, std::uint8_t* row, const std::uint8_t* above, std::size_t size) {
  const auto add = [=](auto predict) {
    Lanes left{};
    Lanes corner{};
    for (std::size_t at = 0; at < size; at += kStep) {
      const Lanes up = load_lanes<kStep>(above + at);
      // A sum of bytes wraps round by itself.
      left = std::bit_cast<Lanes>(std::bit_cast<NarrowLanes>(load_lanes<kStep>(row + at)) +
                                  std::bit_cast<NarrowLanes>(predict(left, up, corner)));
      corner = up;
      store_lanes<kStep>(row + at, left);
    }
  };
  if (filter == kSub) add([](Lanes left, Lanes /*up*/, Lanes /*corner*/) { return left; });
  if (filter == kAverage)
    add([](Lanes left, Lanes up, Lanes /*corner*/) { return (left + up) >> 1; });
  if (filter == kPaeth)
    add([](Lanes left, Lanes up, Lanes corner) { return paeth(left, up, corner); });
  if (filter == kUp) std::transform(row, row + size, above, row, std::plus<std::uint8_t>());
}

/// To four channels, which may be done before the filter is undone. RGB gets a stray fourth.
void widen_row(const std::uint8_t* row, std::size_t channels, std::size_t width,
               std::uint8_t* out) {
  if (channels == 4) std::memcpy(out, row, 4 * width);
  for (std::size_t x = 0; channels == 3 && x < width; ++x) std::memcpy(out + 4 * x, row + 3 * x, 4);
  for (std::size_t x = 0; channels == 2 && x < width; ++x) {
    std::uint16_t pair = 0;
    std::memcpy(&pair, row + 2 * x, 2);
    const std::uint32_t pixel = (pair & 0xFFU) * 0x0101U | std::uint32_t{pair} << 16;
    std::memcpy(out + 4 * x, &pixel, 4);
  }
}

/// Whether each checksum holds, the data is in one piece, and nothing follows that libpng refuses.
bool is_in_order(const std::vector<PngChunk>& chunks) {
  bool had_data = false;
  std::string_view previous;
  for (const auto& [name, data, crc] : chunks) {
    if (libdeflate_crc32(0, name.data(), name.size() + data.size()) != crc) return false;
    const bool optional = name[0] >= 'a' && name[0] <= 'z';
    if (had_data && !optional && name != "IEND" && (name != "IDAT" || previous != name))
      return false;
    had_data |= name == "IDAT";
    previous = name;
  }
  return true;
}

bool inflate_rows(const std::vector<PngChunk>& chunks, std::uint8_t* rows, std::size_t size) {
  Bytes packed;
  packed.reserve(chunks.back().data.data() - chunks.front().data.data());
  for (const PngChunk& chunk : chunks) {
    if (chunk.name == "IDAT") append(packed, chunk.data);
  }
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  return inflater && libdeflate_zlib_decompress(inflater.get(), packed.data(), packed.size(), rows,
                                                size, nullptr) == LIBDEFLATE_SUCCESS;
}

}  // namespace

bool read_plain_rows(ByteView file, Picture& picture) try {
  constexpr std::array<std::size_t, 7> kChannelsOfType = {1, 0, 3, 1, 2, 0, 4};
  const std::vector<PngChunk> chunks = chunks_of(file);
  if (chunks[0].name != "IHDR") return false;
  const auto [depth, type, interlaced] =
      std::array{chunks[0].data[8], chunks[0].data[9], chunks[0].data[12]};
  const std::size_t channels = kChannelsOfType[type];
  const std::size_t width = picture.size.width;
  const std::size_t length = (width * depth * channels + 7) / 8;
  const std::size_t size = picture.size.height * (1 + length);
  const bool keyed = !picture.indexed() && std::ranges::count(chunks, "tRNS", &PngChunk::name) > 0;
  if (depth > 8 || interlaced != 0 || keyed || size > kMostPlainBytes || !is_in_order(chunks))
    return false;

  // The last RGB pixel's stray channel lies behind the rows.
  const auto rows = std::make_unique_for_overwrite<std::uint8_t[]>(size + 1);
  rows[size] = 0;
  if (!inflate_rows(chunks, rows.get(), size)) return false;
  const Bytes nothing(4 * width);
  const std::uint8_t* above = nothing.data();
  for (std::size_t y = 0; y * (1 + length) < size; ++y) {
    std::uint8_t* row = &rows[y * (1 + length)];
    const RowFilter filter{*row++};
    if (filter > kPaeth) return false;
    if (picture.indexed()) {
      unfilter<1>(filter, row, above, length);
      above = row;
      std::uint8_t* out = &picture.indices[y * width];
      if (depth == 8) std::memcpy(out, row, width);
      for (int x = 0; depth < 8 && x < picture.size.width; ++x)
        out[x] = packed_pixel({row, length}, x, depth);
    } else {
      auto* out = reinterpret_cast<std::uint8_t*>(&picture.pixels[y * width]);
      widen_row(row, channels, width, out);
      unfilter<4>(filter, out, above, 4 * width);
      above = out;
      for (std::size_t x = 0; channels == 3 && x < width; ++x) {
        Rgba& pixel = picture.pixels[y * width + x];
        pixel = std::bit_cast<Rgba>(word_of(pixel) | 0xFF000000);
      }
    }
  }
  return true;
} catch (const TruncatedError&) {
  return false;
}

}  // namespace edipc
