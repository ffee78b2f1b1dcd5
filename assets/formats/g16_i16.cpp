#include "assets/formats/g16_i16.h"

#include <fmt/core.h>

#include "assets/formats/rle.h"
#include "support/error.h"
#include "support/parallel.h"

namespace edipc {
namespace {

constexpr std::uint8_t kRleFlag = 0x80;
constexpr int kEquallyWide = 1;
constexpr int kEquallyHigh = 2;
constexpr std::size_t kFarthestOffset = 0xFFFFFF;
constexpr std::size_t kLengthFieldBytes = 4;

constexpr std::size_t kKeyField = 12;

enum class Flavour { kG16, kI16 };

Bytes encode_header(const Sprite& sprite, Flavour flavour) {
  if (sprite.last() > 255) {
    throw InputError(fmt::format("it has {} frames, but the display counts only up to 255",
                                 sprite.frames.size()));
  }
  Bytes out = to_bytes(kDrawPrefix);
  append(out, flavour == Flavour::kG16 ? "G16" : "I16");
  append_le(out, sprite.depth, 1);
  append_le(out, sprite.transparent ? 1 : 0, 1);
  append_le(out, sprite.transparent.value_or(0) | sprite.palette.size() << 8, 2);
  append_le(out, 0, 1);
  const int shape =
      (sprite.equally_wide() ? kEquallyWide : 0) | (sprite.equally_high() ? kEquallyHigh : 0);
  append_le(out, flavour == Flavour::kG16 ? shape : 0, 1);
  append_le(out, sprite.first, 1);
  append_le(out, sprite.last(), 1);
  append_le(out, sprite.extent().width, 2);
  append_le(out, sprite.extent().height, 2);
  for (const Rgb565 colour : sprite.palette) append_le(out, bits(colour), 2);
  return out;
}

void append_frames(Bytes& out, const Sprite& sprite, Flavour flavour, RleMode rle) {
  std::vector<PackedFrame> packed(sprite.frames.size());
  const auto pack = [&](std::size_t i) {
    const bool background = flavour == Flavour::kI16 && i == 0;
    packed[i] = pack_frame(sprite.frames[i], sprite.depth, background ? RleMode::kNever : rle);
  };
  if (flavour == Flavour::kI16) {
    parallel_for(packed.size(), pack);
  } else {
    for (std::size_t i = 0; i < packed.size(); ++i) pack(i);
  }

  std::size_t offset = out.size() + packed.size() * (flavour == Flavour::kG16 ? 8 : 12);
  for (std::size_t i = 0; i < packed.size(); ++i) {
    const Frame& frame = sprite.frames[i];
    if (offset > kFarthestOffset) throw InputError("its frames take more than the format's 16 MB");
    append_le(out, frame.size.width, 2);
    append_le(out, frame.size.height, 2);
    append_le(out, frame.pixels.empty() ? 0 : offset, 3);
    append_le(out, (packed[i].rle ? kRleFlag : 0) | frame.delay, 1);
    if (flavour == Flavour::kI16) {
      append_le(out, frame.offset.x, 2);
      append_le(out, frame.offset.y, 2);
    }
    offset += packed[i].bytes.size();
  }
  out.reserve(offset);
  for (const PackedFrame& frame : packed) append(out, frame.bytes);
}

/// Gives the sprite with as many empty frames as the header counts.
Sprite read_header(ByteReader& reader, std::string_view signature) {
  if (as_text(reader.take(signature.size())) != signature) {
    throw InputError(fmt::format("the {} signature is missing at offset {}", signature,
                                 reader.offset() - signature.size()));
  }
  Sprite sprite{.depth = reader.u8()};
  if (sprite.depth != 1 && sprite.depth != 4 && sprite.depth != 8 && sprite.depth != 16) {
    throw InputError(fmt::format("offset {} gives {} bits a pixel; {} has 1, 4, 8 or 16",
                                 reader.offset() - 1, sprite.depth, signature));
  }
  const bool transparent = reader.u8() != 0;
  const Pixel key = reader.u16();
  reader.take(2);
  sprite.first = reader.u8();
  const int last = reader.u8();
  if (last < sprite.first) {
    throw InputError(fmt::format("the last frame number, at offset {}, is below the first",
                                 reader.offset() - 1));
  }
  reader.take(4);
  sprite.frames.resize(last - sprite.first + 1);
  if (sprite.depth == 16 && transparent) sprite.transparent = key;
  if (sprite.depth == 4 || sprite.depth == 8) {
    if (transparent) sprite.transparent = key & 0xFF;
    sprite.palette.resize(key >> 8 == 0 ? 256 : key >> 8);
    for (Rgb565& colour : sprite.palette) colour = Rgb565{reader.u16()};
  }
  return sprite;
}

/// Frame offsets count from the draw prefix, which lies just before `signature_at`.
void read_frames(ByteReader& reader, std::size_t signature_at, Sprite& sprite, Flavour flavour) {
  std::size_t pixels = 0;
  std::size_t end = 0;
  for (Frame& frame : sprite.frames) {
    const Size size{reader.u16(), reader.u16()};
    const std::size_t offset = reader.u24();
    const std::uint8_t flags = reader.u8();
    Point place;
    if (flavour == Flavour::kI16) place = {reader.u16(), reader.u16()};
    if (area(size) == 0) continue;
    pixels += area(checked_size(size.width, size.height));
    check_totals(1, pixels);
    if (offset < kDrawPrefix.size()) {
      throw InputError(fmt::format("the frame before offset {} has no data", reader.offset()));
    }
    ByteReader data = reader;
    data.seek(signature_at + offset - kDrawPrefix.size());
    frame = (flags & kRleFlag) != 0 ? read_rle_rows(data, size, sprite.depth)
                                    : read_rows(data, size, sprite.depth);
    frame.offset = place;
    frame.delay = flags & ~kRleFlag;
    end = std::max(end, data.offset());
  }
  reader.seek(std::max(end, reader.offset()));
  check_palette(sprite);
}

}  // namespace

bool has_signature(ByteView bytes, std::string_view signature) {
  const std::string_view text = as_text(bytes);
  return text.size() > kDrawPrefix.size() && text.starts_with(kDrawPrefix.substr(0, 3)) &&
         text.substr(kDrawPrefix.size()).starts_with(signature);
}

Bytes encode_g16(const Sprite& sprite, RleMode rle) {
  Bytes out = encode_header(sprite, Flavour::kG16);
  append_frames(out, sprite, Flavour::kG16, rle);
  return out;
}

Sprite read_g16_body(ByteReader& reader) {
  const std::size_t start = reader.offset();
  Sprite sprite = read_header(reader, "G16");
  read_frames(reader, start, sprite, Flavour::kG16);
  return sprite;
}

Sprite decode_g16(ByteView bytes) {
  ByteReader reader(bytes, kDrawPrefix.size());
  return read_g16_body(reader);
}

Bytes encode_i16(const Instrument& instrument, RleMode rle) {
  Bytes out = encode_header(instrument.sprite, Flavour::kI16);
  store_le(out, kKeyField, instrument.overlay_key(), 2);
  for (const int field :
       {instrument.pivot.x, instrument.pivot.y, instrument.start_angle, instrument.end_angle}) {
    append_le(out, field, 2);
  }
  append_le(out, instrument.extra, 4);
  append_frames(out, instrument.sprite, Flavour::kI16, rle);
  return out;
}

Instrument decode_i16(ByteView record) {
  ByteReader reader(record, kDrawPrefix.size());
  Instrument instrument{.sprite = read_header(reader, "I16")};
  if (instrument.sprite.depth != 16) throw InputError("an instrument must have 16 bits a pixel");
  instrument.unflagged_colour = ByteReader(record, kKeyField).u16();
  instrument.pivot = {static_cast<std::int16_t>(reader.u16()),
                      static_cast<std::int16_t>(reader.u16())};
  instrument.start_angle = reader.u16();
  instrument.end_angle = reader.u16();
  instrument.extra = reader.u32();
  read_frames(reader, kDrawPrefix.size(), instrument.sprite, Flavour::kI16);
  if (instrument.sprite.frames[0].pixels.empty()) throw InputError("its background is missing");
  return instrument;
}

bool is_i16_file(ByteView file) {
  return file.size() > kLengthFieldBytes && has_signature(file.subspan(kLengthFieldBytes), "I16");
}

ByteView i16_record(ByteView file) {
  ByteReader reader(file);
  return reader.take(reader.u32());
}

Bytes i16_file(ByteView record) {
  Bytes file;
  append_le(file, record.size(), kLengthFieldBytes);
  append(file, record);
  return file;
}

}  // namespace edipc
