#include <png.h>

#include <cmath>
#include <cstring>

#include "assets/pictures/files/c_errors.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/files/png_rows.h"

namespace edipc {
namespace {

constexpr double kDisplayGamma = 2.2;

void on_error(png_structp png, png_const_charp message) {
  static_cast<CErrors*>(png_get_error_ptr(png))->fail(message);
}

void on_warning(png_structp /*png*/, png_const_charp /*message*/) {}

void on_read(png_structp png, png_bytep data, std::size_t count) {
  ByteView& rest = *static_cast<ByteView*>(png_get_io_ptr(png));
  if (count > rest.size()) png_error(png, "the file is cut short");
  std::memcpy(data, rest.data(), count);
  rest = rest.subspan(count);
}

void on_write(png_structp png, png_bytep data, std::size_t count) {
  append(*static_cast<Bytes*>(png_get_io_ptr(png)), ByteView(data, count));
}

struct Reader {
  CErrors errors{"damaged PNG"};
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &errors, on_error, on_warning);
  png_infop info = png_create_info_struct(png);
  ~Reader() { png_destroy_read_struct(&png, &info, nullptr); }
};

struct Writer {
  CErrors errors{"cannot make a PNG"};
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &errors, on_error, on_warning);
  png_infop info = png_create_info_struct(png);
  ~Writer() { png_destroy_write_struct(&png, &info); }
};

std::vector<Rgba> read_palette(const Reader& reader, bool grey, int depth) {
  png_bytep alphas = nullptr;
  int alpha_count = 0;
  png_color_16p key = nullptr;
  const bool transparent = png_get_tRNS(reader.png, reader.info, &alphas, &alpha_count, &key) != 0;
  if (grey) {
    std::vector<Rgba> palette = grey_palette(depth);
    if (transparent && key->gray < palette.size()) palette[key->gray].a = 0;
    return palette;
  }
  png_colorp entries = nullptr;
  int count = 0;
  png_get_PLTE(reader.png, reader.info, &entries, &count);
  std::vector<Rgba> palette(count);
  for (int i = 0; i < count; ++i) {
    palette[i] =
        rgba(entries[i].red, entries[i].green, entries[i].blue, i < alpha_count ? alphas[i] : 255);
  }
  if (palette.empty()) throw InputError("damaged PNG: the palette is missing");
  return palette;
}

void read_any_rows(Reader& reader, Picture& picture) {
  png_structp png = reader.png;
  auto* first_row = picture.indexed() ? picture.indices.data()
                                      : reinterpret_cast<std::uint8_t*>(picture.pixels.data());
  const std::size_t stride = picture.size.width * (picture.indexed() ? 1 : sizeof(Rgba));
  reader.errors.guard([&] {
    if (picture.indexed()) {
      png_set_packing(png);
    } else {
      png_set_expand(png);
      png_set_strip_16(png);
      png_set_gray_to_rgb(png);
      png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
    }
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, reader.info);
    for (int pass = 0; pass < passes; ++pass) {
      for (int y = 0; y < picture.size.height; ++y)
        png_read_row(png, first_row + y * stride, nullptr);
    }
    png_read_end(png, nullptr);
  });
}

void correct_gamma(Picture& picture, double file_gamma) {
  std::array<std::uint8_t, 256> curve{};
  for (int level = 0; level < 256; ++level) {
    const double corrected = std::pow(level / 255.0, 1 / (file_gamma * kDisplayGamma));
    curve[level] = static_cast<std::uint8_t>(std::lround(corrected * 255));
  }
  for (Rgba& c : picture.colours()) c = {curve[c.r], curve[c.g], curve[c.b], c.a};
}

}  // namespace

Picture read_png(ByteView file, bool apply_gamma) {
  ByteView unread = file;
  Reader reader;
  png_structp png = reader.png;
  png_infop info = reader.info;
  reader.errors.guard([&] {
    png_set_read_fn(png, &unread, on_read);
    // A damaged tRNS chunk would otherwise be dropped, and the picture turn opaque.
    png_set_crc_action(png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    if (apply_gamma) {
      png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT,
                                  reinterpret_cast<png_const_bytep>("gAMA"), 1);
    }
    png_read_info(png, info);
  });
  Picture picture{
      .size = checked_size(png_get_image_width(png, info), png_get_image_height(png, info))};
  const int type = png_get_color_type(png, info);
  const int depth = png_get_bit_depth(png, info);
  if (type == PNG_COLOR_TYPE_PALETTE || (type == PNG_COLOR_TYPE_GRAY && depth <= 8)) {
    picture.depth = indexed_depth(depth);
    picture.grey = type == PNG_COLOR_TYPE_GRAY && depth == 8;
    picture.palette = read_palette(reader, type == PNG_COLOR_TYPE_GRAY, depth);
    picture.indices.resize(area(picture.size));
  } else {
    picture.pixels.resize(area(picture.size));
  }
  if (!read_plain_rows(file, picture)) read_any_rows(reader, picture);
  if (picture.indexed()) check_indices(picture);
  if (double gamma = 0; apply_gamma && png_get_gAMA(png, info, &gamma) != 0) {
    correct_gamma(picture, gamma);
  }
  return picture;
}

Bytes write_png(const Picture& picture) {
  std::vector<png_color> palette;
  Bytes alphas;
  for (const Rgba& colour : picture.palette) {
    palette.push_back({colour.r, colour.g, colour.b});
    alphas.push_back(colour.a);
  }
  const bool indexed = picture.indexed();
  const bool transparent = picture.has_transparency();
  const bool fits_depth = picture.depth < 8 && palette.size() <= std::size_t{1} << picture.depth;
  const int depth = indexed && fits_depth ? picture.depth : 8;
  const int colour_type = transparent ? PNG_COLOR_TYPE_RGB_ALPHA : PNG_COLOR_TYPE_RGB;
  const auto* first_row = indexed ? picture.indices.data()
                                  : reinterpret_cast<const std::uint8_t*>(picture.pixels.data());
  const std::size_t stride = picture.size.width * (indexed ? 1 : sizeof(Rgba));

  Bytes out;
  Writer writer;
  png_structp png = writer.png;
  writer.errors.guard([&] {
    png_set_write_fn(png, &out, on_write, nullptr);
    png_set_IHDR(png, writer.info, picture.size.width, picture.size.height, depth,
                 indexed ? PNG_COLOR_TYPE_PALETTE : colour_type, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    const int entries = static_cast<int>(palette.size());
    if (indexed) png_set_PLTE(png, writer.info, palette.data(), entries);
    if (indexed && transparent) png_set_tRNS(png, writer.info, alphas.data(), entries, nullptr);
    png_set_filter(png, 0, indexed ? PNG_FILTER_NONE : PNG_FILTER_UP);
    png_write_info(png, writer.info);
    png_set_packing(png);
    if (!indexed && !transparent) png_set_filler(png, 0, PNG_FILLER_AFTER);
    for (int y = 0; y < picture.size.height; ++y) png_write_row(png, first_row + y * stride);
    png_write_end(png, nullptr);
  });
  return out;
}

}  // namespace edipc
