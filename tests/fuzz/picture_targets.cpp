// The fuzz targets for pictures and gauges.
#include <libdeflate.h>

#include "assets/formats/g16_i16.h"
#include "assets/formats/instrument.h"
#include "assets/gauges/render.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/files/png_chunks.h"
#include "tests/fuzz/helpers.h"

namespace edipc::fuzz {
namespace {

void convert(ByteView input, const std::vector<Picture>& pictures) {
  if (pictures.size() * area(pictures[0].size) > kSmall) return;
  const int salt = input.back();
  const PictureOptions options{.max_size = Size{9, 7},
                               .max_depth = std::array{1, 4, 8, 16}[salt & 3],
                               .dithering = static_cast<Dithering>(salt >> 2 & 3),
                               .make_transparent = salt >> 4 & 1,
                               .margin = static_cast<Margin>(salt % 5),
                               .differences = salt > 127};
  for (const PictureOptions& chosen : {options, PictureOptions()}) {
    const Bytes record =
        convert_asset(AssetFormat::kG16Animation, {{"fuzz", to_bytes(input)}}, chosen).record;
    require(optimize_asset(AssetFormat::kG16Animation, record).size() <= record.size(),
            "optimising made it larger");
  }
}

void bmp(ByteView input) { convert(input, {read_bmp(input)}); }

void tga(ByteView input) { convert(input, {read_tga(input)}); }

void picture(ByteView input) { convert(input, read_pictures(input)); }

void g16(ByteView input) {
  const Sprite sprite = decode_g16(input);
  if (sprite.frames.size() * area(sprite.extent()) > kSmall) return;
  require(decode_g16(encode_g16(sprite)) == sprite, "the G16 does not come back");
  convert(input, to_pictures(sprite));
}

void i16(ByteView input) {
  const Instrument instrument = decode_i16(i16_record(input));
  if (instrument.sprite.frames.size() * area(instrument.sprite.extent()) > kSmall) return;
  require(decode_i16(encode_i16(instrument)).sprite == instrument.sprite,
          "the I16 does not come back");
  instrument_views(instrument);
}

void gauge(ByteView input) {
  const gauges::Gauge read = gauges::read_gauge(input, "/no-such-folder");
  // Only small ones are drawn, and none that would read a file.
  if (!read.size || area(*read.size) * read.steps > kSmall || (read.scale && read.scale->labels) ||
      !read.files().empty())
    return;
  const Instrument instrument = gauges::render_gauge(read, {}, {}).instrument;
  require(decode_i16(encode_i16(instrument, RleMode::kShortest)).sprite.frames ==
              instrument.sprite.frames,
          "a gauge's frames changed");
}

// Checksums would keep a fuzzer from the filters, so the input is a kind, a width and bare rows.
void png_rows(ByteView input) {
  struct Kind {
    std::uint8_t depth, type, channels;
  };
  constexpr auto kKinds = std::to_array<Kind>(
      {{1, 0, 1}, {2, 0, 1}, {4, 0, 1}, {8, 0, 1}, {8, 2, 3}, {8, 4, 2}, {8, 6, 4}});
  ByteReader reader(input);
  const Kind kind = kKinds[reader.u8() % kKinds.size()];
  const auto width = static_cast<std::uint8_t>(1 + reader.u8() % 40);
  const std::size_t stride = 1 + (width * kind.depth * kind.channels + 7) / 8;
  const auto height =
      static_cast<std::uint8_t>(std::clamp<std::size_t>(reader.remaining() / stride, 1, 255));
  Bytes rows = to_bytes(reader.take(height * stride));
  for (std::size_t at = 0; at < rows.size(); at += stride) rows[at] %= 5;
  const auto read = [&] {
    Bytes packed(2 * rows.size() + 100);
    libdeflate_compressor* packer = libdeflate_alloc_compressor(0);
    packed.resize(
        libdeflate_zlib_compress(packer, rows.data(), rows.size(), packed.data(), packed.size()));
    libdeflate_free_compressor(packer);
    Bytes png = to_bytes("\x89PNG\r\n\x1A\n");
    append_chunk(png, "IHDR",
                 Bytes{0, 0, 0, width, 0, 0, 0, height, kind.depth, kind.type, 0, 0, 0});
    append_chunk(png, "IDAT", packed);
    append_chunk(png, "IEND", {});
    return read_png(png);
  };
  const Picture ours = read();
  // A byte too many leaves the file to libpng.
  rows.push_back(0);
  const Picture theirs = read();
  require(ours.pixels == theirs.pixels && ours.indices == theirs.indices,
          "libpng reads other pixels");
}

constexpr auto kPictureTargets = std::to_array<Target>({
    {"bmp", bmp},
    {"tga", tga},
    {"picture", picture},
    {"g16", g16},
    {"i16", i16},
    {"gauge", gauge},
    {"png_rows", png_rows},
});

}  // namespace

std::span<const Target> picture_targets() { return kPictureTargets; }

}  // namespace edipc::fuzz
