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
std::uint32_t load_word(const std::uint8_t* pixel) {
  std::uint32_t word = 0;
  std::memcpy(&word, pixel, kStep);
  return word;
}

/// There is room for two pixels.
Lanes to_lanes(std::uint32_t first, std::uint32_t second = 0) {
  return std::bit_cast<Lanes>(
      __builtin_shufflevector(std::bit_cast<NarrowLanes>(WordLanes{first, second}), NarrowLanes{},
                              0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
}

std::array<std::uint32_t, 2> to_words(Lanes lanes) {
  using Packed [[gnu::vector_size(8)]] = std::uint8_t;
  return std::bit_cast<std::array<std::uint32_t, 2>>(__builtin_convertvector(lanes, Packed));
}

/// A sum of bytes wraps round by itself.
Lanes add_bytes(Lanes a, Lanes b) {
  return std::bit_cast<Lanes>(std::bit_cast<NarrowLanes>(a) + std::bit_cast<NarrowLanes>(b));
}

Lanes average(Lanes left, Lanes above, Lanes /*corner*/) { return (left + above) >> 1; }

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
      const Lanes up = to_lanes(load_word<kStep>(above + at));
      left = add_bytes(to_lanes(load_word<kStep>(row + at)), predict(left, up, corner));
      corner = up;
      std::memcpy(row + at, to_words(left).data(), kStep);
    }
  };
  if (filter == kSub) add([](Lanes left, Lanes /*up*/, Lanes /*corner*/) { return left; });
  if (filter == kAverage)
    add([](Lanes left, Lanes up, Lanes corner) { return average(left, up, corner); });
  if (filter == kPaeth)
    add([](Lanes left, Lanes up, Lanes corner) { return paeth(left, up, corner); });
  if (filter == kUp) std::transform(row, row + size, above, row, std::plus<std::uint8_t>());
}

/// Two rows of four channels that follow each other in memory. Each pixel waits for the one on its
/// left, so the lower row, one pixel behind, takes next to no further time.
template <Lanes (*kPredict)(Lanes, Lanes, Lanes)>
void unfilter_pair(std::uint8_t* upper, const std::uint8_t* above, std::size_t size) {
  std::uint8_t* const lower = upper + size;
  Lanes left{};
  Lanes corner{};
  const auto step = [&](std::uint32_t in_above, std::uint32_t in_upper, std::uint32_t in_lower) {
    const Lanes up = __builtin_shufflevector(to_lanes(in_above), left, 0, 1, 2, 3, 8, 9, 10, 11);
    left = add_bytes(to_lanes(in_upper, in_lower), kPredict(left, up, corner));
    corner = up;
    return to_words(left);
  };
  const auto first = step(load_word<4>(above), load_word<4>(upper), 0);
  std::memcpy(upper, first.data(), 4);
  for (std::size_t at = 4; at < size; at += 4) {
    const auto [of_upper, of_lower] =
        step(load_word<4>(above + at), load_word<4>(upper + at), load_word<4>(lower + at - 4));
    std::memcpy(upper + at, &of_upper, 4);
    std::memcpy(lower + at - 4, &of_lower, 4);
  }
  const auto last = step(0, 0, load_word<4>(lower + size - 4));
  std::memcpy(lower + size - 4, &last[1], 4);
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

/// A picture's inflated data: each row has its filter's number, and then `length` bytes.
struct FilteredRows {
  std::uint8_t* data;
  std::size_t length;
  std::size_t count;

  [[nodiscard]] RowFilter filter(std::size_t y) const { return RowFilter{data[y * (1 + length)]}; }
  [[nodiscard]] std::uint8_t* row(std::size_t y) const { return data + y * (1 + length) + 1; }
};

void read_indices(const FilteredRows& rows, int depth, Picture& picture) {
  const std::size_t width = picture.size.width;
  const Bytes nothing(rows.length);
  for (std::size_t y = 0; y < rows.count; ++y) {
    std::uint8_t* row = rows.row(y);
    unfilter<1>(rows.filter(y), row, y > 0 ? rows.row(y - 1) : nothing.data(), rows.length);
    std::uint8_t* out = &picture.indices[y * width];
    if (depth == 8) std::memcpy(out, row, width);
    for (int x = 0; depth < 8 && x < picture.size.width; ++x)
      out[x] = packed_pixel({row, rows.length}, x, depth);
  }
}

void read_colours(const FilteredRows& rows, std::size_t channels, Picture& picture) {
  const std::size_t width = picture.size.width;
  const std::size_t size = 4 * width;
  const Bytes nothing(size);
  for (std::size_t y = 0; y < rows.count;) {
    const RowFilter filter = rows.filter(y);
    const bool is_pair = filter >= kAverage && y + 1 < rows.count && rows.filter(y + 1) == filter;
    const std::span<Rgba> pixels(&picture.pixels[y * width], is_pair ? 2 * width : width);
    auto* out = reinterpret_cast<std::uint8_t*>(pixels.data());
    const std::uint8_t* above = y > 0 ? out - size : nothing.data();
    widen_row(rows.row(y), channels, width, out);
    if (is_pair) {
      widen_row(rows.row(y + 1), channels, width, out + size);
      if (filter == kAverage) unfilter_pair<average>(out, above, size);
      if (filter == kPaeth) unfilter_pair<paeth>(out, above, size);
    } else {
      unfilter<4>(filter, out, above, size);
    }
    y += is_pair ? 2 : 1;
    if (channels != 3) continue;
    for (Rgba& pixel : pixels) pixel = std::bit_cast<Rgba>(word_of(pixel) | 0xFF000000);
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
  const FilteredRows filtered{rows.get(), length, static_cast<std::size_t>(picture.size.height)};
  for (std::size_t y = 0; y < filtered.count; ++y) {
    if (filtered.filter(y) > kPaeth) return false;
  }
  if (picture.indexed()) {
    read_indices(filtered, depth, picture);
  } else {
    read_colours(filtered, channels, picture);
  }
  return true;
} catch (const TruncatedError&) {
  return false;
}

}  // namespace edipc
