#include "assets/pictures/files/c_errors.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/transform.h"

// jpeglib.h needs <cstdio> before it, and jerror.h needs jpeglib.h.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

namespace edipc {
namespace {

constexpr int kExifMarker = JPEG_APP0 + 1;
constexpr int kMostScans = 200;
constexpr unsigned kScaleSteps = 8;

CErrors& errors_of(j_common_ptr jpeg) { return *static_cast<CErrors*>(jpeg->client_data); }

void on_error(j_common_ptr jpeg) {
  std::array<char, JMSG_LENGTH_MAX> message{};
  jpeg->err->format_message(jpeg, message.data());
  errors_of(jpeg).fail(message.data());
}

// libjpeg only warns about damaged data, and fills the gap with grey.
void on_message(j_common_ptr jpeg, int level) {
  const int code = jpeg->err->msg_code;
  const bool before_pixels = reinterpret_cast<j_decompress_ptr>(jpeg)->input_scan_number == 0;
  const bool harmless = code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
                        code == JWRN_NOT_SEQUENTIAL ||
                        (code == JWRN_EXTRANEOUS_DATA && before_pixels);
  if (level < 0 && !harmless) on_error(jpeg);
}

void on_progress(j_common_ptr jpeg) {
  if (reinterpret_cast<j_decompress_ptr>(jpeg)->input_scan_number > kMostScans) {
    errors_of(jpeg).fail("it has more than 200 progressive scans");
  }
}

struct Decoder {
  CErrors errors{"damaged JPEG"};
  jpeg_error_mgr handlers{};
  jpeg_progress_mgr progress{};
  jpeg_decompress_struct jpeg{};
  ~Decoder() { jpeg_destroy_decompress(&jpeg); }
};

int orientation_in(ByteView tiff) {
  constexpr unsigned kOrientationTag = 0x112;
  constexpr std::size_t kEntryBytes = 12;
  const auto number = [&](std::size_t at, std::size_t width) -> std::size_t {
    if (at + width > tiff.size()) return 0;
    const std::uint32_t value = ByteReader(tiff, at).le(width);
    return tiff[0] == 'M' ? __builtin_bswap32(value) >> (32 - 8 * width) : value;
  };
  const std::size_t directory = number(4, 4);
  for (std::size_t i = 0; i < number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + i * kEntryBytes;
    if (number(entry, 2) == kOrientationTag) return static_cast<int>(number(entry + 8, 2));
  }
  return 1;
}

int exif_orientation(const jpeg_decompress_struct& jpeg) {
  constexpr std::string_view kSignature("Exif\0\0", 6);
  for (const auto* marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const ByteView data(marker->data, marker->data_length);
    if (!as_text(data).starts_with(kSignature)) continue;
    const int orientation = orientation_in(data.subspan(kSignature.size()));
    return orientation >= 1 && orientation <= 8 ? orientation : 1;
  }
  return 1;
}

Picture upright(Picture stored, int orientation) {
  if (orientation == 1) return stored;
  const bool transposed = orientation >= 5;
  const bool mirror_x = orientation == 2 || orientation == 3 || orientation >= 7;
  const bool mirror_y =
      orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  const auto [width, height] = stored.size;
  Picture picture = Picture::filled(transposed ? Size{height, width} : stored.size, kBlack);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      picture.pixels[transposed ? x * height + y : y * width + x] =
          stored.at(mirror_x ? width - 1 - x : x, mirror_y ? height - 1 - y : y);
    }
  }
  return picture;
}

void cmyk_to_rgb(Picture& picture, bool adobe) {
  for (Rgba& c : picture.pixels) {
    // Adobe's programs store the inks inverted.
    const Rgba light = adobe ? c : rgba(255 - c.r, 255 - c.g, 255 - c.b, 255 - c.a);
    c = rgba(light.r * light.a / 255, light.g * light.a / 255, light.b * light.a / 255);
  }
}

}  // namespace

Picture read_jpeg(ByteView file, const PictureOptions& options) {
  Decoder decoder;
  jpeg_decompress_struct& jpeg = decoder.jpeg;
  jpeg.err = jpeg_std_error(&decoder.handlers);
  jpeg.client_data = &decoder.errors;
  decoder.handlers.error_exit = on_error;
  decoder.handlers.emit_message = on_message;
  decoder.progress.progress_monitor = on_progress;
  decoder.errors.guard([&] {
    jpeg_create_decompress(&jpeg);
    jpeg.progress = &decoder.progress;
    jpeg_mem_src(&jpeg, file.data(), file.size());
    jpeg_save_markers(&jpeg, kExifMarker, 0xFFFF);
    jpeg_read_header(&jpeg, TRUE);
  });
  const Size full = checked_size(jpeg.image_width, jpeg.image_height);
  const int orientation = exif_orientation(jpeg);
  const auto turn = [&](Size s) { return orientation >= 5 ? Size{s.height, s.width} : s; };

  // Decoding at a fraction of the size is far quicker, unless an option looks at exact colours.
  const bool exact = options.make_transparent != 0 || options.margin == Margin::kCutPlain ||
                     options.margin == Margin::kCutPlainIfShrinking;
  const Size wanted = exact ? full : turn(options.fitted(turn(full)));
  jpeg.scale_denom = kScaleSteps;
  jpeg.scale_num = 1;
  while (jpeg.image_width * jpeg.scale_num < wanted.width * kScaleSteps ||
         jpeg.image_height * jpeg.scale_num < wanted.height * kScaleSteps) {
    jpeg.scale_num *= 2;
  }
  const bool inks = jpeg.num_components == 4;
  jpeg.out_color_space = inks ? JCS_CMYK : JCS_EXT_RGBA;
  decoder.errors.guard([&] { jpeg_start_decompress(&jpeg); });

  Picture picture = Picture::filled(checked_size(jpeg.output_width, jpeg.output_height), kBlack);
  decoder.errors.guard([&] {
    while (jpeg.output_scanline < jpeg.output_height) {
      auto* row = reinterpret_cast<JSAMPROW>(
          &picture.pixels[std::size_t{jpeg.output_scanline} * jpeg.output_width]);
      jpeg_read_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_decompress(&jpeg);
  });
  if (inks) cmyk_to_rgb(picture, jpeg.saw_Adobe_marker != 0);
  if (picture.size != wanted) picture = resample(std::move(picture), wanted);
  return upright(std::move(picture), orientation);
}

}  // namespace edipc
