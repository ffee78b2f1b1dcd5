#include "assets/pictures/files/picture_files.h"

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

}  // namespace

std::vector<Picture> read_pictures(ByteView file, const PictureOptions& options) {
  const std::string_view start = as_text(file);
  if (file.empty()) throw InputError("the file is empty");
  if (start.starts_with("\x89PNG")) return only(read_png(file, options.apply_gamma));
  if (start.starts_with("\xFF\xD8")) return only(read_jpeg(file, options));
  if (start.starts_with("GIF8")) return read_gif(file);
  if (start.starts_with("BM")) return only(read_bmp(file));
  if (is_g16(file)) return to_pictures(decode_g16(file));
  if (is_bh7(file)) return to_pictures(decode_bh7(file));
  if (is_i16_file(file)) return instrument_views(decode_i16(i16_record(file)));
  if (looks_like_tga(file)) return only(read_tga(file));
  throw InputError("it is not a picture in a format that edipc reads",
                   "save it as PNG, BMP, GIF, JPEG or TGA");
}

}  // namespace edipc
