// The stand-ins against the geometry of what they replace.
#include "assets/standins/standins.h"

#include <fmt/core.h>

#include "assets/formats/fxt.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

/// Rows of eight dots from this corner, as the data sheet's figure measures them.
Bytes bits_at(const Frame& frame, Point corner) {
  Bytes rows(8);
  for (int i = 0; i < 64; ++i) {
    const Pixel dot = frame.at(corner.x + i % 8, corner.y + i / 8);
    if (dot == 1 || dot == 2) rows[i / 8] |= static_cast<std::uint8_t>(0x80 >> i % 8);
  }
  return rows;
}

TEST(StandInShapes, AreThoseOfTheMonochromeDataSheets) {
  const std::map<int, std::string_view> top_left = {
      {2, "FF 80 BF BF BF BF BF BF"},  {4, "FF FF C0 DF DF DF DF DF"},
      {8, "3F 40 9F BF BF BF BF BF"},  {10, "3F 7F E0 CF DF DF DF DF"},
      {13, "01 06 08 10 20 40 40 80"}, {14, "01 06 08 13 27 4F 5F 9F"},
      {16, "01 07 0E 18 33 67 6F CF"}, {18, "01 06 09 17 2F 5F 5F BF"}};
  for (const auto& [number, rows] : top_left)
    EXPECT_EQ(bits_at(standins::monochrome_border(number).frames[0], {}), hex(rows)) << number;
  const std::map<int, std::string_view> other_corners = {
      {6, "FF 03 FB FB FB FB FB FB BF BF BF BF BF 80 FF FF FB FB FB FB FB 03 FF FF"},
      {12, "FC 06 F3 FB FB FB FB FB BF BF BF BF 9F C0 7F 3F FB FB FB FB F3 07 FE FC"},
      {18, "80 60 B0 D8 EC F6 F6 FB BF 5F 6F 37 19 0E 07 01 F7 F6 EE DC 38 F0 E0 80"}};
  for (const auto& [number, rows] : other_corners) {
    Bytes actual;
    for (const Point corner : {Point{16, 0}, {0, 16}, {16, 16}})
      append(actual, bits_at(standins::monochrome_border(number).frames[0], corner));
    EXPECT_EQ(actual, hex(rows)) << number;
  }
  Bytes patterns;
  for (int number = 2; number < 16; ++number)
    append(patterns, bits_at(standins::monochrome_pattern(number), {}));
  EXPECT_EQ(patterns, hex("00 44 00 11 00 44 00 11 00 55 00 55 00 55 00 55 AA 55 AA 55 AA 55 AA 55 "
                          "AA FF AA FF AA FF AA FF EE FF BB FF EE FF BB FF "
                          "02 44 90 04 21 08 42 90 22 44 88 11 22 44 88 11 44 22 11 88 44 22 11 88 "
                          "88 88 44 44 22 22 11 11 88 88 11 11 22 22 44 44 "
                          "42 81 81 42 24 18 18 24 CC CC 33 33 CC CC 33 33 F0 F0 F0 F0 0F 0F 0F 0F "
                          "FF F7 E3 C1 80 C1 E3 F7"));
}

TEST(StandInShapes, AreThoseOfTheTftsDefaultIncludes) {
  SKIP_WITHOUT_SHARED();
  const Program originals =
      *compile_text("eDIPTFT43-A\nInclude <borders.kmi>\nInclude <patterns.kmi>",
                    shared_root() / "corpus/library")
           .program;
  const Compilation ours =
      compile_text("eDIPTFT43-A\nInclude <default_border.kmi>\nInclude <default_pattern.kmi>");
  ASSERT_EQ(originals.objects.size(), ours.program->objects.size());
  for (const Object& original : originals.objects) {
    const auto dots = [&](ByteView record) {
      Sprite sprite = decode_asset(originals.device->format_of(original.id.kind), record);
      // Of those with colours of their own, only the outline counts.
      for (Frame& frame : sprite.frames) {
        for (Pixel& dot : frame.pixels)
          dot = original.id.number <= 31 ? dot : dot == sprite.transparent ? 0 : 1;
      }
      return sprite.frames;
    };
    EXPECT_TRUE(dots(original.bytes) == dots(bytes_of(ours, original.id))) << describe(original.id);
  }
}

TEST(StandInShapes, TextsAreAsWideAsInTheOriginalFonts) {
  SKIP_WITHOUT_SHARED();
  for (const auto& [name, file] : {std::pair("geneva10", "Geneva10.fxt"),
                                   {"chicago14", "Chicag14.FXT"},
                                   {"swiss30b", "SWISS30B.FXT"},
                                   {"geneva12", "GENEVA12.FXT"},
                                   {"chicago16", "CHICAG16.FXT"},
                                   {"times20", "Times20.FXT"},
                                   {"times26", "Times26.FXT"},
                                   {"swiss28", "SWISS28.FXT"},
                                   {"bigzif50", "BIGZIF50.fxt"},
                                   {"bigzif57", "BIGZIF57.FXT"},
                                   {"bigzif100", "BIGZIF100.fxt"}}) {
    const Sprite original = read_fxt(read_file(shared_root() / "corpus/library/FONTS" / file));
    for (const std::string_view text :
         {"Settings", "WARNING: 230 V", "-12.5", "illimitable",
          "Gr\x94\xE1\x65 \x9A\x62\x65r 20\xF8\x43", "D\x82j\x85 vu: 5 \x80"}) {
      const TextLayout theirs = lay_out_text(as_bytes(text), original, {});
      if (!theirs.missing.empty()) continue;
      EXPECT_NEAR(lay_out_text(as_bytes(text), standins::font(name), {}).size.width,
                  theirs.size.width, 0.03 * theirs.size.width)
          << name << ' ' << text;
    }
  }
}

}  // namespace
}  // namespace edipc::test
