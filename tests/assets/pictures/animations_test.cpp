// Which frames a GIF or an APNG has.
#include "assets/asset.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/files/png_chunks.h"
#include "assets/pictures/pace.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

struct GifDot {
  std::uint8_t x;
  /// Red, green, blue or white.
  int colour;
  std::uint8_t hundredths = 0;
};

/// Two dots wide, with an image for each of `dots`.
Bytes gif_of(const std::vector<GifDot>& dots) {
  Bytes gif = hex("'GIF89a' 02 00 01 00 81 00 00 FF 00 00 00 FF 00 00 00 FF FF FF FF");
  for (const GifDot& dot : dots) {
    append(gif, Bytes{0x21, 0xF9, 4, 0, dot.hundredths, 0, 0, 0});
    append(gif, Bytes{0x2C, dot.x, 0, 0, 0, 1, 0, 1, 0, 0});
    // Codes of three bits: clear, the colour, end.
    append(gif, Bytes{2, 2, static_cast<std::uint8_t>(4 | dot.colour << 3 | 1 << 6), 1, 0});
  }
  gif.push_back(0x3B);
  return gif;
}

/// The frames, and the warning's name if there is one.
std::string frames_of(const Bytes& file, const PictureOptions& options = {},
                      AssetFormat format = AssetFormat::kG16Animation) {
  const Asset asset = convert_asset(format, {{"file", file}}, options);
  std::string text;
  for (const Picture& frame : to_pictures(decode_asset(format, asset.record)))
    text += art_of(frame) + '|';
  for (const Loss& loss : asset.losses) text += loss.name();
  return text;
}

TEST(Animations, AGifsImagesWithoutDelayAreFramesOrAWarning) {
  const Bytes three = gif_of({{0, 0}, {0, 1}, {0, 2}});
  const Bytes two = gif_of({{0, 0}, {0, 1}});
  EXPECT_EQ(frames_of(three), "R |G |B |");
  EXPECT_EQ(frames_of(gif_of({{0, 0}, {0, 1}, {0, 2, 100}})), "R |G |B |");
  EXPECT_EQ(frames_of(three, {}, AssetFormat::kG16Picture), "B |lost-frames");
  EXPECT_EQ(frames_of(two), "G |lost-frames");
  EXPECT_EQ(frames_of(two, {.keep_frames = true}), "R |G |");
  EXPECT_EQ(frames_of(gif_of({{0, 0}, {1, 1}}), {.keep_frames = true}), "RG|");
}

TEST(Animations, KeepingThePaceKeepsTheFirstAndLastFrames) {
  for (int count = 2; count < 40; ++count) {
    for (const int milliseconds : {20, 30, 40, 70}) {
      std::vector<Picture> frames;
      frames.reserve(count);
      for (int i = 1; i <= count; ++i)
        frames.push_back({.size = {i, 1}, .milliseconds = milliseconds});
      const std::size_t dropped = keep_duration(frames);
      int tenths = 0;
      for (const Picture& frame : frames) tenths += frame.delay;
      EXPECT_EQ(frames.front().size.width, 1);
      EXPECT_EQ(frames.back().size.width, count);
      EXPECT_EQ(frames.size() + dropped, count);
      EXPECT_EQ(tenths, std::max((count * milliseconds + 50) / 100, 2));
    }
  }
}

TEST(Animations, TheyHold255Frames) {
  const auto error_with = [](std::size_t count) {
    return error_of([&] { frames_of(gif_of(std::vector<GifDot>(count, {0, 0, 10}))); });
  };
  EXPECT_EQ(error_with(255), "no error");
  EXPECT_THAT(error_with(256), HasSubstr("up to 255"));
}

/// One dot. IDAT is red, fdAT is blue, and acTL announces so many frames.
Bytes apng_of(const Words& chunks, std::uint8_t frames) {
  const auto data_of = [](const char* art, std::string_view name) {
    const Bytes png = write_png(picture_of(art));
    const std::vector<PngChunk> own = chunks_of(png);
    return to_bytes(std::ranges::find(own, name, &PngChunk::name)->data);
  };
  Bytes png = to_bytes("\x89PNG\r\n\x1A\n");
  append_chunk(png, "IHDR", data_of("R", "IHDR"));
  std::uint8_t sequence = 0;
  for (const std::string& name : chunks) {
    Bytes data = {0, 0, 0, sequence};
    if (name == "fcTL" || name == "fdAT") ++sequence;
    if (name == "acTL") data = {0, 0, 0, frames, 0, 0, 0, 0};
    if (name == "fcTL")
      append(data, Bytes{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 10, 0, 0});
    if (name == "IDAT") data = data_of("R", "IDAT");
    if (name == "fdAT") append(data, data_of("B", "IDAT"));
    append_chunk(png, name, data);
  }
  append_chunk(png, "IEND", {});
  return png;
}

TEST(Animations, AnApngShowsItsFramesInAnyValidOrderOfChunks) {
  EXPECT_EQ(frames_of(apng_of({"acTL", "IDAT", "fcTL", "fdAT"}, 1)), "B|");
  EXPECT_EQ(frames_of(apng_of({"acTL", "fcTL", "IDAT"}, 1)), "R|");
  EXPECT_EQ(frames_of(apng_of({"fcTL", "acTL", "IDAT", "fcTL", "fdAT"}, 2)), "R|B|");
}

}  // namespace
}  // namespace edipc::test
