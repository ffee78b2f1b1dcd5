#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

// This needs <cstdio> before it.
#include <jpeglib.h>

// This needs jpeglib.h before it.
#include <jerror.h>

#include "assets/pictures/colour_profile.h"
#include "assets/pictures/files/c_errors.h"
#include "assets/pictures/files/orientation.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/transform.h"
#include "support/limits.h"

namespace edipc {
namespace {

constexpr int kExifMarker = JPEG_APP0 + 1;
constexpr int kProfileMarker = JPEG_APP0 + 2;
constexpr int kMostScans = 200;
constexpr unsigned kScaleSteps = 8;

struct Client {
  CErrors& errors;
  ByteView file;
};

CErrors& errors_of(j_common_ptr jpeg) { return static_cast<Client*>(jpeg->client_data)->errors; }

void on_error(j_common_ptr jpeg) {
  std::array<char, JMSG_LENGTH_MAX> message{};
  jpeg->err->format_message(jpeg, message.data());
  errors_of(jpeg).fail(message.data());
}

/// Cameras and mail programs fill up to a round size; what damage leaves over is never so even.
bool skipped_only_padding(j_common_ptr jpeg) {
  const auto count = static_cast<std::size_t>(jpeg->err->msg_parm.i[0]);
  const JOCTET* end = reinterpret_cast<j_decompress_ptr>(jpeg)->src->next_input_byte;
  const ByteView file = static_cast<Client*>(jpeg->client_data)->file;
  if (end < file.data() || end > file.data() + file.size() ||
      count > static_cast<std::size_t>(end - file.data()))
    return false;
  const ByteView skipped(end - count, count);
  return count > 0 && (count > 3 || skipped[0] == 0) &&
         std::ranges::count(skipped, skipped[0]) == std::ssize(skipped);
}

// libjpeg only warns about damaged data, and fills the gap with grey.
void on_message(j_common_ptr jpeg, int level) {
  const int code = jpeg->err->msg_code;
  const bool before_pixels = reinterpret_cast<j_decompress_ptr>(jpeg)->input_scan_number == 0;
  const bool harmless =
      code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM || code == JWRN_NOT_SEQUENTIAL ||
      (code == JWRN_EXTRANEOUS_DATA && (before_pixels || skipped_only_padding(jpeg)));
  if (level < 0 && !harmless) on_error(jpeg);
}

void on_progress(j_common_ptr jpeg) {
  if (reinterpret_cast<j_decompress_ptr>(jpeg)->input_scan_number > kMostScans) {
    errors_of(jpeg).fail("it has more than 200 progressive scans");
  }
}

struct JpegDecoder {
  CErrors errors{"damaged JPEG"};
  jpeg_error_mgr handlers{};
  jpeg_progress_mgr progress{};
  jpeg_decompress_struct jpeg{};
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg); }
};

/// The data of all markers of a kind, in order, each without its signature and `skip` more bytes.
Bytes marker_data(const jpeg_decompress_struct& jpeg, std::string_view signature,
                  std::size_t skip) {
  Bytes all;
  for (const auto* marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const ByteView data(marker->data, marker->data_length);
    if (as_text(data).starts_with(signature) && data.size() > signature.size() + skip)
      append(all, data.subspan(signature.size() + skip));
  }
  return all;
}

void invert_inks(Picture& picture) {
  for (Rgba& c : picture.pixels) c = rgba(255 - c.r, 255 - c.g, 255 - c.b, 255 - c.a);
}

/// The pixels have 255 for no ink.
void cmyk_to_rgb(Picture& picture, const PictureOptions& options) {
  if (options.convert_profile && convert_inks_to_srgb(picture)) return;
  for (Rgba& c : picture.pixels) c = rgba(c.r * c.a / 255, c.g * c.a / 255, c.b * c.a / 255);
}

/// A phone's photo may be past the usual limit, since it is decoded at a fraction of its size.
void check_full_size(Size size, std::size_t file_bytes) {
  constexpr std::size_t kMostPixelsPerByte = 2048;
  if (area(size) > limits::kShrunkJpegPixels) {
    throw InputError(fmt::format("{}x{} pixels is past the limit of {} megapixels for a JPEG",
                                 size.width, size.height, limits::kShrunkJpegPixels / 1'000'000));
  }
  if (area(size) / kMostPixelsPerByte > file_bytes) checked_size(size.width, size.height);
}

}  // namespace

Picture read_jpeg(ByteView file, const PictureOptions& options) {
  JpegDecoder decoder;
  jpeg_decompress_struct& jpeg = decoder.jpeg;
  jpeg.err = jpeg_std_error(&decoder.handlers);
  Client client{decoder.errors, file};
  jpeg.client_data = &client;
  decoder.handlers.error_exit = on_error;
  decoder.handlers.emit_message = on_message;
  decoder.progress.progress_monitor = on_progress;
  decoder.errors.guard([&] {
    jpeg_create_decompress(&jpeg);
    jpeg.progress = &decoder.progress;
    jpeg_mem_src(&jpeg, file.data(), static_cast<std::uint32_t>(file.size()));
    jpeg_save_markers(&jpeg, kExifMarker, 0xFFFF);
    jpeg_save_markers(&jpeg, kProfileMarker, 0xFFFF);
    jpeg_read_header(&jpeg, TRUE);
  });
  const Size full{static_cast<int>(jpeg.image_width), static_cast<int>(jpeg.image_height)};
  check_full_size(full, file.size());
  const int orientation = exif_orientation(marker_data(jpeg, "Exif", 2));
  Bytes profile = marker_data(jpeg, "ICC_PROFILE", 3);
  const auto turn = [&](Size s) { return orientation >= 5 ? Size{s.height, s.width} : s; };

  // Decoding at a fraction of the size is far quicker, unless an option looks at exact colours.
  const bool exact = options.make_transparent != 0 || options.margin == Margin::kCutPlain ||
                     options.margin == Margin::kCutPlainIfShrinking;
  const Size wanted =
      exact && area(full) <= limits::kPixels ? full : turn(options.fitted(turn(full)));
  if (area(wanted) > limits::kPixels) {
    throw InputError(fmt::format("{}x{} pixels is past the limit of {} megapixels", full.width,
                                 full.height, limits::kPixels / 1'000'000),
                     "shrink it with MaxSize or --max-size");
  }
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
  picture.profile = std::move(profile);
  picture.from_inks = inks;
  // Adobe's programs store the inks inverted already.
  if (inks && jpeg.saw_Adobe_marker == 0) invert_inks(picture);
  if (inks) cmyk_to_rgb(picture, options);
  if (picture.size != wanted) picture = resample(std::move(picture), wanted);
  return upright(std::move(picture), orientation);
}

}  // namespace edipc
