// Nothing of a picture changes, beyond the display's limits, without a warning.
#include <numeric>

#include "assets/formats/g16_i16.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/pace.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class PictureLosses : public Cli {
 protected:
  Sprite converted(const std::string& file, Words flags = {}) {
    flags.insert(flags.begin(), {"convert", file, "-o", "out.g16"});
    said_ = call(flags).err;
    return decode_g16(as_bytes(dir_.read("out.g16")));
  }

  Sprite converted(const Picture& picture, const Words& flags = {}) {
    dir_.write("in.png", write_png(picture));
    return converted("in.png", flags);
  }

  void make(const std::string& command) {
    ASSERT_EQ(run({"sh", "-c", command}, dir_.path()).status, 0) << command;
  }

  std::string said_;
};

Picture painted(Size size, const std::function<Rgba(int, int)>& colour) {
  Picture picture = Picture::filled(size, kBlack);
  for (int i = 0; i < std::ssize(picture.pixels); ++i)
    picture.pixels[i] = colour(i % size.width, i / size.width);
  return picture;
}

double mean_red(const Sprite& sprite, const Rect& part) {
  double sum = 0;
  for (const Pixel pixel : sprite.frames[0].cropped(part).pixels)
    sum += to_rgba(sprite.colour(pixel)).r;
  return sum / static_cast<double>(area(part.size()));
}

TEST_F(PictureLosses, FlatAreasRoundAsFpDoesBesideADitheredGradient) {
  const Picture picture = painted({256, 96}, [](int x, int y) {
    return y < 48 ? rgba(28, 38, 56) : rgba(100 + x / 16, x, 200);
  });
  const Picture gentle = painted({256, 96}, [](int x, int y) {
    return y < 48 ? rgba(28, 38, 56) : rgba(100 + x / 16, 90, 200);
  });
  for (const char* depth : {"16", "8", "4"}) {
    const Sprite sprite = converted(picture, {"--depth", depth});
    for (const Pixel pixel : sprite.frames[0].cropped({0, 0, 255, 47}).pixels)
      ASSERT_EQ(sprite.colour(pixel), Rgb565{3 << 11 | 9 << 5 | 7}) << depth;
  }
  for (const char* depth : {"16", "8"})
    EXPECT_NEAR(mean_red(converted(gentle, {"--depth", depth}), {48, 48, 63, 95}), 103, 0.5);
}

TEST_F(PictureLosses, AGreyGradientIsDithered) {
  make("convert -size 64x256 gradient:gray30-gray40 -depth 8 -define png:color-type=0 grey.png");
  const Sprite sprite = converted("grey.png");
  EXPECT_EQ(sprite.depth, 8);
  for (int y = 0; y < 256; y += 32)
    EXPECT_NEAR(mean_red(sprite, {0, y, 63, y + 31}), 77 + 25 * (y + 15.5) / 255, 1);
}

TEST_F(PictureLosses, AnIconThatTurnsEmptyIsNamedAndAMatteKeepsIt) {
  const auto icon = [](Rgba ink) {
    return painted({8, 8}, [&](int x, int /*y*/) { return x < 4 ? ink : kClear; });
  };
  converted(icon(kWhite), {"--depth", "1"});
  EXPECT_THAT(said_, HasSubstr("-Wempty-picture"));
  converted(icon(rgba(255, 0, 0, 102)));
  EXPECT_THAT(said_, HasSubstr("-Wempty-picture"));
  const Sprite sprite = converted(icon(rgba(255, 0, 0, 102)), {"--matte", "0000FF"});
  EXPECT_EQ(said_, "");
  EXPECT_EQ(sprite.colour(sprite.frames[0].at(0, 0)), to_rgb565(rgba(102, 0, 153)));
  EXPECT_EQ(sprite.frames[0].at(7, 0), sprite.transparent);
}

TEST(Pace, TheWholeLastsAsLongAsBefore) {
  const auto delays = [](std::size_t count, int milliseconds) {
    std::vector<Picture> frames(count, {.milliseconds = milliseconds});
    keep_duration(frames);
    std::vector<int> tenths(frames.size());
    std::ranges::transform(frames, tenths.begin(), &Picture::delay);
    return tenths;
  };
  EXPECT_EQ(delays(25, 40), std::vector<int>(10, 1));
  EXPECT_THAT(delays(4, 150), ElementsAre(2, 1, 2, 1));
  EXPECT_THAT(delays(2, 20'000), ElementsAre(127, 73, 127, 73));
}

TEST_F(PictureLosses, AnApngIsReadAsFfmpegReadsIt) {
  make(
      "ffmpeg -v error -f lavfi -i testsrc=size=64x48:rate=5 -frames:v 4 -pix_fmt rgba -f apng "
      "a.png && ffmpeg -v error -i a.png -pix_fmt rgba -f rawvideo raw");
  Bytes ours;
  for (const Picture& frame : read_pictures(as_bytes(dir_.read("a.png")))) {
    for (const Rgba c : frame.pixels) append(ours, Bytes{c.r, c.g, c.b, c.a});
    EXPECT_EQ(frame.delay, 2);
  }
  EXPECT_TRUE(as_text(ours) == dir_.read("raw"));
  EXPECT_EQ(converted("a.png").frames.size(), 4);
  EXPECT_THAT(call({"convert", "a.png", "-o", "a.blh"}).err,
              HasSubstr("of its 4 frames, only the first"));
}

TEST_F(PictureLosses, AProfileIsWarnedOfOrConvertedAsImageMagickDoes) {
  const std::string profiles = "/usr/share/color/icc/";
  const std::string green =
      "convert -size 16x16 xc:'rgb(0,166,81)' -profile " + profiles + "sRGB.icc ";
  const std::string wide =
      green + "-profile " + profiles + "compatibleWithAdobeRGB1998.icc -quality 100 ";
  for (const std::string file : {"a.png", "a.jpg"}) {
    make(wide + file);
    converted(file);
    EXPECT_THAT(said_, HasSubstr("-Wcolour-profile"));
    EXPECT_LT(mean_red(converted(file, {"--convert-profile"}), {0, 0, 15, 15}), 20);
    EXPECT_EQ(said_, "");
  }
  make(green + "s.jpg");
  converted("s.jpg");
  EXPECT_EQ(said_, "");
}

TEST_F(PictureLosses, AProfileForOtherPixelsIsIgnoredWithAWarning) {
  make("convert -size 16x16 xc:'rgb(0,166,81)' a.ppm && cjpeg a.ppm >plain.jpg");
  make("cjpeg -icc /usr/share/color/icc/Gray.icc a.ppm >grey.jpg");
  const Sprite plain = converted("plain.jpg");
  for (const Words& flags : {Words{}, Words{"--convert-profile"}}) {
    EXPECT_TRUE(converted("grey.jpg", flags) == plain);
    EXPECT_THAT(said_, HasSubstr("is ignored, since it is for grey pixels"));
  }
}

TEST_F(PictureLosses, APngIsTurnedByItsExif) {
  Bytes png = write_png(picture_of("RG"));
  // Orientation 6, with the chunk's CRC-32 from zlib.
  const Bytes chunk =
      hex("00 00 00 1A 65 58 49 66 4D 4D 00 2A 00 00 00 08 00 01 01 12 00 03 00 00 00 01 00 06 00 "
          "00 00 00 00 00 D6 67 4B 69");
  png.insert(png.begin() + 33, chunk.begin(), chunk.end());
  EXPECT_EQ(art_of(read_pictures(png)[0]), "R/G");
}

TEST_F(PictureLosses, OrdinaryFilesAreTakenOrNameTheirConverter) {
  make("convert -size 32x32 gradient:red-blue a.jpg");
  std::string jpeg = dir_.read("a.jpg");
  dir_.write("padded.jpg", jpeg.insert(jpeg.size() - 2, 100, '\0'));
  const Sprite plain = converted("a.jpg");
  EXPECT_TRUE(converted("padded.jpg") == plain);
  EXPECT_EQ(said_, "");
  for (const auto& [start, command] : {std::pair("<?xml?>\n<svg/>", "rsvg-convert"),
                                       {"RIFF....WEBPVP8 ", "dwebp"},
                                       {"....ftypheic....", "heif-convert"}}) {
    dir_.write("other", start);
    EXPECT_THAT(fails(1, {"convert", "other", "-o", "o.g16"}), HasSubstr(command));
  }
}

TEST_F(PictureLosses, APhotoOf200MegapixelsCanBeShrunk) {
  make("(echo P5 16320 12240 255; head -c 199756800 /dev/zero) | cjpeg >big.jpg");
  EXPECT_EQ(converted("big.jpg", {"--max-size", "480x360"}).extent(), (Size{480, 360}));
  EXPECT_THAT(fails(1, {"convert", "big.jpg", "-o", "o.g16"}), HasSubstr("--max-size"));
}

}  // namespace
}  // namespace edipc::test
