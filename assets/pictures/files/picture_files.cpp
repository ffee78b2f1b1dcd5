#include "assets/pictures/files/picture_files.h"

#include <fmt/core.h>

#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "assets/formats/g16_i16.h"
#include "assets/formats/instrument.h"
#include "support/error.h"

namespace edipc {
namespace {

// A braced list would copy the pixels.
std::vector<Picture> only(Picture picture) {
  std::vector<Picture> pictures;
  pictures.push_back(std::move(picture));
  return pictures;
}

void refuse_known_formats(std::string_view start) {
  const auto refuse = [](std::string_view format, std::string_view command) {
    throw InputError(fmt::format("it is {} file, which edipc does not read", format),
                     fmt::format("convert it with: {}", command));
  };
  const auto has = [&](std::size_t at, std::string_view text) {
    return start.size() > at && start.substr(at).starts_with(text);
  };
  if (has(0, "RIFF") && has(8, "WEBP")) refuse("a WebP", "dwebp in.webp -o out.png");
  if (has(4, "ftypavi")) refuse("an AVIF", "avifdec in.avif out.png");
  if (has(4, "ftyphe") || has(4, "ftypmif1") || has(4, "ftypmsf1"))
    refuse("a HEIC", "heif-convert in.heic out.png");
  if (has(0, "II*") || has(0, std::string_view("MM\0*", 4)))
    refuse("a TIFF", "convert in.tif out.png");
  if (has(0, "%PDF")) refuse("a PDF", "pdftoppm -png -singlefile in.pdf out");
  if (start.substr(0, 4096).find("<svg") != std::string_view::npos)
    refuse("an SVG", "rsvg-convert --width 64 in.svg -o out.png");
}

}  // namespace

std::vector<Picture> read_pictures(ByteView file, const PictureOptions& options) {
  const std::string_view start = as_text(file);
  if (file.empty()) throw InputError("the file is empty");
  if (start.starts_with("\x89PNG")) return read_png_frames(file, options.apply_gamma);
  if (start.starts_with("\xFF\xD8")) return only(read_jpeg(file, options));
  if (is_gif(file))
    return read_gif(file, options.keep_frames ? Undelayed::kFrames : Undelayed::kGuess).pictures;
  if (start.starts_with("BM")) return only(read_bmp(file));
  if (is_g16(file)) return to_pictures(decode_g16(file));
  if (is_bh7(file)) return to_pictures(decode_bh7(file));
  if (is_i16_file(file)) return instrument_views(decode_i16(i16_record(file)));
  if (!looks_like_tga(file)) refuse_known_formats(start);
  if (looks_like_tga(file)) return only(read_tga(file));
  throw InputError("it is not a picture in a format that edipc reads",
                   "save it as PNG, BMP, GIF, JPEG or TGA");
}

}  // namespace edipc
