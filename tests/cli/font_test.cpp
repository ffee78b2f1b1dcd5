#include "assets/formats/fxt.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using testing::HasSubstr;

class Fonts : public Cli {
 protected:
  Sprite converted(Words arguments) {
    arguments.insert(arguments.begin(), {"font", "-o", "f.fxt"});
    ok(arguments);
    return read_fxt(as_bytes(dir_.read("f.fxt")));
  }
};

TEST_F(Fonts, BitmapFamiliesAndTheirCodePagesAreRead) {
  EXPECT_EQ(converted({"Terminus", "--size", "16"}).extent(), (Size{8, 16}));
  const Sprite cyrillic =
      converted({"/usr/share/wine/fonts/sserifer.fon", "--script", "204", "--chars", "65,192"});
  // Cyrillic А looks like the Latin one.
  ASSERT_NE(cyrillic.find(192), nullptr);
  EXPECT_EQ(cyrillic.find(192)->size, cyrillic.find(65)->size);
}

TEST_F(Fonts, APixelFontKeepsItsCellsAndStrokes) {
  // The rows are those of the face's source, unifont.hex.
  const Frame letter = frame_of(
      ".######./.#....../.#....../.#....../.#####../.#....../.#....../.#....../.#....../.######.");
  EXPECT_EQ(*converted({"Unifont", "--em", "16", "--chars", "69"}).find('E'), letter);
  EXPECT_EQ(converted({"Unifont", "--size", "13", "--chars", "69"})
                .find('E')
                ->cropped({0, 3, 7, 12})
                .pixels,
            letter.pixels);
  EXPECT_EQ(converted({"Unifont", "--em", "16", "--chars", "32-126,160-255"}).find('A')->size.width,
            8);
}

TEST_F(Fonts, NewCodesAreAnnounced) {
  EXPECT_THAT(
      call({"font", "DejaVu Sans", "--size", "16", "--chars", "48-57,0x20AC", "-o", "f.fxt"}).err,
      HasSubstr("'€' (U+20AC) has the code 42"));
  EXPECT_THAT(ok({"font", "Liberation Sans", "--em", "16", "--text", "5 中", "--fallback",
                  "WenQuanYi Micro Hei", "--smooth", "FFFFFF,000000", "-o", "f.g16"}),
              HasSubstr("128 中"));
  EXPECT_THAT(fails(1, {"font", "Liberation Sans", "--em", "16", "--text", "中", "-o", "g.g16"}),
              HasSubstr("U+4E2D"));
  EXPECT_FALSE(dir_.has("g.g16"));
}

TEST_F(Fonts, AHostKnowsATextFontsCodes) {
  const std::string head =
      "eDIPTFT43-A\nTextFont: 1, \"DejaVu Sans\", 16\nPowerOnMacro:\n#TC 0\n#ZF 1\n";
  dir_.write("stored.kmc", head + "#ZL 5,5,\"Жар שלום\"");
  dir_.write("host.kmc", head + "HostText: 1, \"Жар שלום\"");
  ok({"preview", "stored.kmc", "-o", "stored.png"});
  dir_.write("t.uitest", "#ZL 5,5,\"Жар שלום\"\nexpect screen <stored.png>");
  ok({"preview", "host.kmc", "--script", "t.uitest"});
  dir_.write("t.uitest", "#ZL 5,5,\"Ю\"\nexpect nothing");
  EXPECT_THAT(fails(1, {"preview", "host.kmc", "--script", "t.uitest"}), HasSubstr("HostText"));
  ok({"build", "host.kmc", "--emit", "bundle", "-o", "p.h"});
  EXPECT_THAT(dir_.read("p.h"), HasSubstr("#define P_CHAR_0416 128\n"));
}

TEST_F(Fonts, AScriptInMixedEncodingsIsWarnedOf) {
  dir_.write("p.kmc", "eDIPTFT43-A\nPowerOnMacro:\n#TC 0");
  dir_.write("t.uitest", "; caf\xE9\n#ZL 0,0,\"Tür\"\nexpect nothing");
  EXPECT_THAT(call({"preview", "p.kmc", "--script", "t.uitest"}).err, HasSubstr("mixed-encoding"));
}

}  // namespace
}  // namespace edipc::test
