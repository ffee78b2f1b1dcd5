// What the public sets do not cover.
#include "assets/pictures/files/picture_files.h"

#include <cstdio>

#include "tests/helpers/testing.h"
// It needs <cstdio> first.
#include <jpeglib.h>

namespace edipc::test {
namespace {

Bytes flat_jpeg(J_COLOR_SPACE space, const Bytes& colour, bool progressive) {
  constexpr int kSide = 16;
  jpeg_error_mgr errors{};
  jpeg_compress_struct jpeg{};
  jpeg.err = jpeg_std_error(&errors);
  jpeg_create_compress(&jpeg);
  unsigned char* buffer = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&jpeg, &buffer, &size);
  jpeg.image_width = jpeg.image_height = kSide;
  jpeg.input_components = static_cast<int>(colour.size());
  jpeg.in_color_space = space;
  jpeg_set_defaults(&jpeg);
  if (progressive) jpeg_simple_progression(&jpeg);
  jpeg_start_compress(&jpeg, TRUE);
  Bytes row;
  for (int x = 0; x < kSide; ++x) append(row, colour);
  for (JSAMPROW rows = row.data(); jpeg.next_scanline < kSide;)
    jpeg_write_scanlines(&jpeg, &rows, 1);
  jpeg_finish_compress(&jpeg);
  jpeg_destroy_compress(&jpeg);
  Bytes file(buffer, buffer + size);
  std::free(buffer);
  return file;
}

TEST(Jpeg, ReadsProgressiveGreyAndCmyk) {
  const auto distance = [](const Bytes& file, Rgba expected) {
    return squared_distance(read_pictures(file)[0].at(5, 5), expected);
  };
  EXPECT_LT(distance(flat_jpeg(JCS_RGB, {200, 100, 50}, true), {200, 100, 50}), 12);
  EXPECT_LT(distance(flat_jpeg(JCS_GRAYSCALE, {90}, false), {90, 90, 90}), 12);
  // Inks are stored inverted: no cyan, half magenta, full yellow and no black make orange.
  EXPECT_LT(distance(flat_jpeg(JCS_CMYK, {255, 128, 0, 255}, false), {255, 128, 0}), 12);
}

TEST(Tga, FollowsEachOrigin) {
  const auto art = [](const char* descriptor) {
    return art_of(read_pictures(hex(std::string("0 0 2 0 0 0 0 0 0 0 0 0 2 0 2 0 18 ") +
                                    descriptor + " 0 0 FF 0 FF 0 FF 0 0 FF FF FF"))[0]);
  };
  EXPECT_EQ(art("00"), "BW/RG");
  EXPECT_EQ(art("10"), "WB/GR");
  EXPECT_EQ(art("20"), "RG/BW");
  EXPECT_EQ(art("30"), "GR/WB");
}

TEST(Tga, HasAlphaOnlyWhereItSaysSo) {
  EXPECT_EQ(art_of(read_tga(hex("0 0 2 0 0 0 0 0 0 0 0 0 1 0 1 0 20 00  0 0 FF 0"))), "R");
  EXPECT_EQ(art_of(read_tga(hex("0 0 2 0 0 0 0 0 0 0 0 0 1 0 1 0 20 08  0 0 FF 0"))), " ");
}

TEST(PictureFiles, RefusesAHugeSizeFromTheHeaderAlone) {
  for (const char* header :
       {"0 0 2 0 0 0 0 0 0 0 0 0 60 EA 60 EA 18 0", "'GIF89a' 60 EA 60 EA 0 0 0 ';'",
        "'BM' 0 0 0 0 0 0 0 0 36 0 0 0 28 0 0 0 60 EA 0 0 60 EA 0 0 1 0 18 0",
        "1B 'UL' 0 0 0 0 'G16' 10 0 0 0 0 3 0 0 60 EA 60 EA 60 EA 60 EA 1E 0 0 80"}) {
    EXPECT_THAT(error_of([&] { read_pictures(hex(header)); }),
                HasSubstr("60000x60000 pixels is past the limit"))
        << header;
  }
}

}  // namespace
}  // namespace edipc::test
