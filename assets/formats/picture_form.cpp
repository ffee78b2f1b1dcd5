#include "assets/formats/picture_form.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/formats/rle.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr int kBitsInAByte = 8;
constexpr std::size_t kMostFormedColours = 16;

int shift_of_dot(int x, const RowForm& form) {
  const int from_left = x * form.bits % kBitsInAByte;
  return form.order == DotOrder::kLowBitsLeft ? from_left : kBitsInAByte - form.bits - from_left;
}

std::size_t palette_entries(const PictureForm& form) { return std::size_t{1} << form.rows.bits; }

[[noreturn]] void refuse_colour(Rgb565 colour) {
  throw InputError(fmt::format("no adopted file shows the colour ${:06X} in such a picture",
                               to_rgb24(to_rgba(colour))));
}

int code_of_pixel(const PictureForm& form, const Sprite& sprite, Pixel pixel) {
  if (form.palette) {
    if (pixel >= palette_entries(form)) refuse_colour(sprite.colour(pixel));
    return pixel;
  }
  const auto code = form.codes.find(sprite.colour(pixel));
  if (code == form.codes.end()) refuse_colour(sprite.colour(pixel));
  return code->second;
}

/// The frame's plain bytes, as a frame of 8 bits a dot.
Frame coded_rows(const PictureForm& form, const Sprite& sprite, const Frame& frame) {
  const int stride = static_cast<int>(row_bytes(frame.size.width, form.rows.bits));
  const int padded_width = stride * kBitsInAByte / form.rows.bits;
  if (padded_width > frame.size.width && !form.padding) {
    throw InputError("no adopted file shows a picture whose rows end inside a byte");
  }
  Frame bytes = Frame::filled({stride, frame.size.height}, 0);
  for (int y = 0; y < frame.size.height; ++y) {
    for (int x = 0; x < padded_width; ++x) {
      const bool is_padding = x >= frame.size.width;
      const int code =
          is_padding ? form.padding.value_or(0) : code_of_pixel(form, sprite, frame.at(x, y));
      Pixel& byte = bytes.at(x * form.rows.bits / kBitsInAByte, y);
      byte = static_cast<Pixel>(byte | code << shift_of_dot(x, form.rows));
    }
  }
  return bytes;
}

void require_seen_shape(const PictureForm& form, const Sprite& sprite) {
  const std::size_t frames = sprite.frames.size();
  if (!form.frame_counts.contains(static_cast<int>(frames))) {
    throw InputError(fmt::format("no adopted file shows a picture of {} frame{}", frames,
                                 frames == 1 ? "" : "s"));
  }
  const Size size = sprite.extent();
  const bool width_fits = form.only_size.width == 0 || form.only_size.width == size.width;
  const bool height_fits = form.only_size.height == 0 || form.only_size.height == size.height;
  if (!width_fits || !height_fits) {
    throw InputError(fmt::format("no adopted file shows how a size of {}x{} is stored", size.width,
                                 size.height));
  }
}

bool is_last_byte_of_field(const PictureForm& form, std::size_t offset, Reading reading) {
  ++reading.byte;
  return offset + 1 == form.header.size() ||
         std::ranges::count(form.header[offset + 1], reading) == 0;
}

std::uint8_t header_byte(const PictureForm& form, std::size_t offset,
                         const PictureFigures& figures) {
  const std::vector<Reading>& readings = form.header[offset];
  if (readings.empty()) return 0;
  const std::uint8_t byte = figures.byte_of(readings.front());
  for (const Reading& reading : readings) {
    if (figures.byte_of(reading) != byte) {
      throw InputError(
          fmt::format("the adopted files leave open what byte {} of the header is for {}x{} dots",
                      offset, figures.size.width, figures.size.height));
    }
    const std::int64_t value = figures.value_of(reading);
    const bool overflows = value >> (kBitsInAByte * (reading.byte + 1)) != 0;
    if (overflows && is_last_byte_of_field(form, offset, reading)) {
      throw InputError(
          fmt::format("{} overflows the field that ends at byte {} of the header", value, offset));
    }
  }
  return byte;
}

void store_palette(const PaletteForm& palette, std::size_t entries, const Sprite& sprite,
                   Bytes& header) {
  const std::size_t own_entries = sprite.depth == 1 ? 2 : sprite.palette.size();
  for (std::size_t index = 0; index < entries; ++index) {
    const Rgb565 colour = index < own_entries ? sprite.colour(static_cast<Pixel>(index)) : Rgb565{};
    const auto entry = palette.entries.find(colour);
    if (entry == palette.entries.end()) refuse_colour(colour);
    std::ranges::copy(entry->second, &header[palette.offset + index * palette.entry_bytes]);
  }
}

/// From the first field that can hold it.
std::optional<int> read_figure(const PictureForm& form, ByteView header, Figure figure) {
  constexpr std::size_t kMostBytesRead = 3;
  for (std::size_t offset = 0; offset < form.header.size(); ++offset) {
    for (Reading reading : form.header[offset]) {
      if (reading.figure != figure || reading.byte != 0) continue;
      std::size_t width = 1;
      for (; !is_last_byte_of_field(form, offset + width - 1, reading); ++width) ++reading.byte;
      const auto field = ByteReader(header, offset).le(std::min(width, kMostBytesRead));
      return static_cast<int>(field) - reading.addend;
    }
  }
  return std::nullopt;
}

/// The colour of each code that has one.
std::map<int, Rgb565> colours_by_code(const PictureForm& form, ByteView header) {
  std::map<int, Rgb565> colours;
  for (const auto& [colour, code] : form.codes) colours.emplace(code, colour);
  if (!form.palette) return colours;
  const PaletteForm& palette = *form.palette;
  for (std::size_t index = 0; index < palette_entries(form); ++index) {
    const ByteView entry =
        header.subspan(palette.offset + index * palette.entry_bytes, palette.entry_bytes);
    for (const auto& [colour, bytes] : palette.entries) {
      if (std::ranges::equal(bytes, entry)) colours.emplace(static_cast<int>(index), colour);
    }
  }
  return colours;
}

/// An empty sprite with these colours, and its pixel for each code.
std::map<int, Pixel> choose_pixels(const PictureForm& form, const std::map<int, Rgb565>& colours,
                                   Sprite& sprite) {
  std::map<int, Pixel> pixels;
  sprite.depth = form.depths == std::set{1} ? 1 : 4;
  for (const auto& [code, colour] : colours) {
    if (sprite.depth == 1) {
      pixels[code] = colour == to_rgb565(kBlack) ? 1 : 0;
    } else if (sprite.palette.size() < kMostFormedColours) {
      pixels[code] = static_cast<Pixel>(sprite.palette.size());
      sprite.palette.push_back(colour);
    }
  }
  return pixels;
}

Frame decoded_rows(const Frame& bytes, int width, const RowForm& form,
                   const std::map<int, Pixel>& pixels) {
  Frame frame = Frame::filled({width, bytes.size.height}, 0);
  for (int y = 0; y < frame.size.height; ++y) {
    const Bytes row(bytes.row(y).begin(), bytes.row(y).end());
    for (int x = 0; x < width; ++x) {
      const auto pixel = pixels.find(code_at(row, x, form));
      if (pixel == pixels.end()) throw InputError("it has a colour that no adopted file explains");
      frame.at(x, y) = pixel->second;
    }
  }
  return frame;
}

enum class RowStorage { kPlain, kRuns };

FormedPicture decode_packed_as(RowStorage packing, const PictureForm& form, ByteView record) {
  ByteReader reader(record);
  const ByteView header = reader.take(form.header.size());
  const int width = read_figure(form, header, Figure::kWidth).value_or(form.only_size.width);
  const int height = read_figure(form, header, Figure::kHeight).value_or(form.only_size.height);
  const int frames = form.frame_counts.size() == 1
                         ? *form.frame_counts.begin()
                         : read_figure(form, header, Figure::kFrames).value_or(0);
  if (width <= 0 || height <= 0 || !form.frame_counts.contains(frames)) {
    throw InputError("its header is not that of the adopted pictures");
  }
  PictureFigures figures{.size = checked_size(width, height),
                         .frames = static_cast<std::size_t>(frames),
                         .row_bytes = row_bytes(width, form.rows.bits),
                         .packed = packing == RowStorage::kRuns};
  check_totals(figures.frames, figures.frames * area(figures.size));

  FormedPicture picture;
  const auto pixels = choose_pixels(form, colours_by_code(form, header), picture.sprite);
  const Size in_bytes{static_cast<int>(figures.row_bytes), height};
  for (int frame = 0; frame < frames; ++frame) {
    const Frame bytes = figures.packed ? read_rle_rows(reader, in_bytes, kBitsInAByte)
                                       : read_rows(reader, in_bytes, kBitsInAByte);
    picture.sprite.frames.push_back(decoded_rows(bytes, width, form.rows, pixels));
    if (frame == 0) figures.first_frame_bytes = reader.offset() - header.size();
  }
  figures.all_frame_bytes = reader.offset() - header.size();
  picture.record_bytes = reader.offset();

  for (std::size_t offset = 0; offset < header.size(); ++offset) {
    const auto fits = [&](const Reading& reading) {
      return figures.byte_of(reading) == header[offset];
    };
    if (!form.header[offset].empty() && std::ranges::none_of(form.header[offset], fits)) {
      throw InputError(fmt::format("byte {} of its header is unlike the adopted ones", offset));
    }
  }
  return picture;
}

}  // namespace

std::int64_t PictureFigures::value_of(const Reading& reading) const {
  const auto plus_addend = [&](auto figure) {
    return static_cast<std::int64_t>(figure) + reading.addend;
  };
  switch (reading.figure) {
    case Figure::kWidth:
      return plus_addend(size.width);
    case Figure::kHeight:
      return plus_addend(size.height);
    case Figure::kFrames:
      return plus_addend(frames);
    case Figure::kRowBytes:
      return plus_addend(row_bytes);
    case Figure::kFrameBytes:
      return plus_addend(first_frame_bytes);
    case Figure::kAllFrameBytes:
      return plus_addend(all_frame_bytes);
    case Figure::kSecondFrameOffset:
      return frames > 1 ? plus_addend(first_frame_bytes) : 0;
    case Figure::kPacked:
      return plus_addend(packed ? 1 : 0);
    case Figure::kPackedHighBit:
      return plus_addend(packed ? 0x80 : 0);
    default:
      return reading.addend;
  }
}

std::uint8_t PictureFigures::byte_of(const Reading& reading) const {
  return static_cast<std::uint8_t>(value_of(reading) >> (kBitsInAByte * reading.byte));
}

int code_at(ByteView row, int x, const RowForm& form) {
  const int mask = (1 << form.bits) - 1;
  return row[x * form.bits / kBitsInAByte] >> shift_of_dot(x, form) & mask;
}

Bytes encode_by_form(const PictureForm& form, const Sprite& sprite) {
  require_seen_shape(form, sprite);
  PictureFigures figures{.size = sprite.extent(),
                         .frames = sprite.frames.size(),
                         .row_bytes = row_bytes(sprite.extent().width, form.rows.bits)};
  Bytes rows;
  for (const Frame& frame : sprite.frames) {
    const PackedFrame packed =
        pack_frame(coded_rows(form, sprite, frame), kBitsInAByte, form.rows.rle);
    if (rows.empty()) {
      figures.first_frame_bytes = packed.bytes.size();
      figures.packed = packed.rle;
    }
    if (packed.rle != figures.packed) {
      throw InputError("no adopted file shows a picture of which only one frame is compressed");
    }
    append(rows, packed.bytes);
  }
  figures.all_frame_bytes = rows.size();

  Bytes record(form.header.size());
  for (std::size_t offset = 0; offset < record.size(); ++offset) {
    record[offset] = header_byte(form, offset, figures);
  }
  if (form.palette) store_palette(*form.palette, palette_entries(form), sprite, record);
  append(record, rows);
  return record;
}

FormedPicture decode_by_form(const PictureForm& form, ByteView record) {
  if (form.rows.rle == RleMode::kNever) return decode_packed_as(RowStorage::kPlain, form, record);
  if (form.rows.rle == RleMode::kAlways) return decode_packed_as(RowStorage::kRuns, form, record);
  try {
    return decode_packed_as(RowStorage::kRuns, form, record);
  } catch (const InputError&) {
    return decode_packed_as(RowStorage::kPlain, form, record);
  }
}

}  // namespace edipc
