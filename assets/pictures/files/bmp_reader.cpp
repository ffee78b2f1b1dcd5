#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "assets/pictures/files/picture_files.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kFileHeaderBytes = 14;
constexpr std::size_t kDataOffsetField = 10;
constexpr std::size_t kMasksField = 54;
constexpr std::size_t kColourSpaceField = 70;
constexpr std::size_t kProfileField = 126;
constexpr std::uint32_t kOs2CoreHeader = 12;
constexpr std::uint32_t kWindowsHeader = 40;
constexpr std::uint32_t kHeaderWithAlpha = 56;
constexpr std::uint32_t kHeaderWithProfile = 124;

enum Compression : std::uint32_t {
  kUncompressed,
  kRle8,
  kRle4,
  kBitFields,
  kJpeg,
  kPng,
  kAlphaBitFields
};
// OS/2 gave two of the numbers other meanings.
constexpr std::uint32_t kOs2Huffman = kBitFields;
constexpr std::uint32_t kOs2Rle24 = kJpeg;

struct Header {
  std::uint32_t data_offset = 0;
  std::uint32_t length = 0;
  Size size;
  bool top_down = false;
  int depth = 0;
  std::uint32_t compression = kUncompressed;
  std::uint32_t colours = 0;

  [[nodiscard]] std::size_t row_start(int stored_row) const {
    return area({size.width, top_down ? stored_row : size.height - 1 - stored_row});
  }
};

Header read_header(ByteView file) {
  ByteReader reader(file, kDataOffsetField);
  Header header;
  header.data_offset = reader.u32();
  header.length = reader.u32();
  if (header.length < kOs2CoreHeader || header.length > kHeaderWithProfile) {
    throw InputError(fmt::format("no kind of BMP has a header of {} bytes", header.length));
  }
  const std::size_t side = header.length == kOs2CoreHeader ? 2 : 4;
  const auto width = static_cast<std::int32_t>(reader.le(side));
  const std::int64_t height = static_cast<std::int32_t>(reader.le(side));
  header.size = checked_size(width, std::abs(height));
  header.top_down = height < 0;
  reader.u16();
  header.depth = reader.u16();
  if (header.length >= 20) header.compression = reader.u32();
  if (header.length >= 36) {
    reader.take(12);
    header.colours = reader.u32();
  }
  return header;
}

ByteView embedded_profile(ByteView file, const Header& header) {
  if (header.length < kHeaderWithProfile ||
      as_text(ByteReader(file, kColourSpaceField).take(4)) != "DEBM")
    return {};
  return file.subspan(
      std::min(kFileHeaderBytes + ByteReader(file, kProfileField).u32(), file.size()));
}

// Such a picture would not just be a little off without its profile.
void refuse_channel_swapping_profile(ByteView profile) {
  const std::size_t red_tag = as_text(profile).find("rXYZ");
  if (red_tag == std::string_view::npos) return;
  const auto big_endian = [&](std::size_t at) { return ByteReader(profile, at).be(4); };
  const std::size_t red = big_endian(red_tag + 4);
  if (big_endian(red + 8) < big_endian(red + 12)) {
    throw InputError("its embedded colour profile swaps the channels",
                     "convert the picture to sRGB");
  }
}

std::vector<Rgba> read_palette(ByteView file, const Header& header) {
  const std::size_t start = kFileHeaderBytes + header.length;
  const std::size_t entry_bytes = header.length == kOs2CoreHeader ? 3 : 4;
  std::size_t count = std::size_t{1} << header.depth;
  if (header.colours != 0) count = std::min<std::size_t>(count, header.colours);
  if (header.data_offset < start + entry_bytes) throw InputError("the BMP has no palette");
  count = std::min(count, (header.data_offset - start) / entry_bytes);
  ByteReader reader(file, start);
  std::vector<Rgba> palette(count);
  for (Rgba& colour : palette) {
    const ByteView entry = reader.take(entry_bytes);
    colour = {entry[2], entry[1], entry[0]};
  }
  return palette;
}

class Channel {
 public:
  explicit Channel(std::uint32_t mask = 0)
      : mask_(mask), shift_(mask != 0 ? std::countr_zero(mask) : 0) {}

  [[nodiscard]] std::uint8_t of(std::uint32_t pixel, std::uint8_t absent) const {
    const std::uint64_t highest = mask_ >> shift_;
    const std::uint64_t value = (pixel & mask_) >> shift_;
    if (highest == 0) return absent;
    return static_cast<std::uint8_t>(highest == 255 ? value
                                                    : (value * 255 + highest / 2) / highest);
  }

 private:
  std::uint32_t mask_;
  int shift_;
};

std::array<Channel, 4> read_channels(ByteView file, const Header& header) {
  if (header.compression == kUncompressed) {
    if (header.depth == 16) return {Channel(0x7C00), Channel(0x3E0), Channel(0x1F), Channel()};
    return {Channel(0xFF0000), Channel(0xFF00), Channel(0xFF), Channel()};
  }
  const bool alpha = header.compression == kAlphaBitFields || header.length >= kHeaderWithAlpha;
  ByteReader reader(file, kMasksField);
  std::array<Channel, 4> channels{Channel(), Channel(), Channel(), Channel()};
  for (int i = 0; i < (alpha ? 4 : 3); ++i) channels[i] = Channel(reader.u32());
  return channels;
}

void allocate(Picture& picture) {
  if (picture.indexed()) {
    picture.indices.resize(area(picture.size));
  } else {
    picture.pixels.resize(area(picture.size));
  }
}

void read_plain_rows(ByteView file, const Header& header, Picture& picture) {
  const int width = header.size.width;
  const std::size_t used = (static_cast<std::size_t>(width) * header.depth + 7) / 8;
  const std::size_t stride = (used + 3) / 4 * 4;
  // Some writers leave out the last row's padding.
  const ByteView rows =
      ByteReader(file, header.data_offset).take(stride * (header.size.height - 1) + used);
  allocate(picture);
  const auto [red, green, blue, alpha] = read_channels(file, header);
  for (int y = 0; y < header.size.height; ++y) {
    const ByteView row = rows.subspan(y * stride, used);
    const std::size_t start = header.row_start(y);
    ByteReader reader(row);
    for (int x = 0; x < width; ++x) {
      if (picture.indexed()) {
        picture.indices[start + x] = packed_pixel(row, x, header.depth);
      } else if (header.depth == 24) {
        picture.pixels[start + x] = {row[3 * x + 2], row[3 * x + 1], row[3 * x]};
      } else {
        const std::uint32_t value = reader.le(header.depth / 8);
        picture.pixels[start + x] = {red.of(value, 0), green.of(value, 0), blue.of(value, 0),
                                     alpha.of(value, 255)};
      }
    }
  }
}

// Pixels that the data skips keep colour 0, as on Windows.
void read_rle_rows(ByteView file, const Header& header, Picture& picture) {
  enum Escape { kEndOfLine, kEndOfPicture, kSkip };
  ByteReader reader(file, header.data_offset);
  allocate(picture);
  const int width = header.size.width;
  int x = 0;
  int y = 0;
  const auto put = [&](ByteView source, int i) {
    if (x >= width + 4) {
      throw InputError(fmt::format("the RLE data at offset {} overruns its row", reader.offset()));
    }
    if (x < width && header.depth == 24) {
      picture.pixels[header.row_start(y) + x] = {source[3 * i + 2], source[3 * i + 1],
                                                 source[3 * i]};
    } else if (x < width) {
      picture.indices[header.row_start(y) + x] = packed_pixel(source, i, header.depth);
    }
    ++x;
  };
  while (y < header.size.height) {
    if (const int repeats = reader.u8(); repeats > 0) {
      const ByteView value = reader.take(header.depth == 24 ? 3 : 1);
      for (int i = 0; i < repeats; ++i) put(value, header.depth == 4 ? i % 2 : 0);
      continue;
    }
    const int code = reader.u8();
    if (code == kEndOfPicture) return;
    if (code == kEndOfLine) {
      x = 0;
      ++y;
    } else if (code == kSkip) {
      x = std::min(x + reader.u8(), width);
      y += reader.u8();
    } else {
      const ByteView values = reader.take((code * header.depth + 15) / 16 * 2);
      for (int i = 0; i < code; ++i) put(values, i);
    }
  }
}

}  // namespace

Picture read_bmp(ByteView file) {
  const Header header = read_header(file);
  const int depth = header.depth;
  const std::uint32_t compression = header.compression;
  if (depth == 0 && (compression == kJpeg || compression == kPng)) {
    const ByteView inner = file.subspan(ByteReader(file, header.data_offset).offset());
    return compression == kJpeg ? read_jpeg(inner) : read_png(inner);
  }
  if (depth == 1 && compression == kOs2Huffman) {
    throw InputError("BMPs with OS/2 Huffman compression are not supported", "save it as PNG");
  }
  if (depth != 24 && (depth > 32 || !std::has_single_bit(static_cast<unsigned>(depth)))) {
    throw InputError(fmt::format("BMPs of {} bits a pixel are not supported", depth),
                     "save it with 32 bits or fewer");
  }
  const ByteView profile = embedded_profile(file, header);
  refuse_channel_swapping_profile(profile);

  Picture picture{
      .size = header.size, .depth = depth == 16 ? 16 : 24, .profile = to_bytes(profile)};
  if (depth <= 8) {
    picture.depth = indexed_depth(depth);
    picture.palette = read_palette(file, header);
  }
  const bool bit_fields = compression == kBitFields || compression == kAlphaBitFields;
  if (compression == kUncompressed ||
      (bit_fields && header.length >= kWindowsHeader && depth % 16 == 0)) {
    read_plain_rows(file, header, picture);
  } else if ((compression == kRle8 && depth == 8) || (compression == kRle4 && depth == 4) ||
             (compression == kOs2Rle24 && depth == 24)) {
    read_rle_rows(file, header, picture);
  } else {
    throw InputError(fmt::format("no BMP of {} bits has compression {}", depth, compression));
  }
  if (picture.indexed()) check_indices(picture);
  return picture;
}

}  // namespace edipc
