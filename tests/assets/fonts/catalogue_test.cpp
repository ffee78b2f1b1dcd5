#include "assets/fonts/font_catalogue.h"
#include "support/os/disk.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(FontCatalogues, ChooseTheFilesThatFontconfigDoes) {
  FontCatalogue catalogue({}, os::installed_font_files);
  for (const char* family : {"Liberation Serif", "liberation mono", "Cantarell", "文泉驿微米黑",
                             "WenQuanYi Micro Hei Mono"}) {
    for (const FontStyle style : {FontStyle{}, {.bold = true}, {.italic = true}, {true, true}}) {
      const FoundFont found = catalogue.find(family, style);
      const FontFace expected = find_font(family, style).face;
      EXPECT_EQ(found.substitute, "");
      EXPECT_EQ(found.face.file.filename(), expected.file.filename()) << family;
      EXPECT_EQ(found.face.index, expected.index) << family;
    }
  }
}

TEST(FontCatalogues, KnowTheNamesThatWindowsLists) {
  FontCatalogue catalogue({}, os::installed_font_files);
  EXPECT_EQ(catalogue.find("Cantarell Light", {}).face.file.filename(), "Cantarell-Light.otf");
  EXPECT_EQ(catalogue.find("Liberation Sans Bold", {}).face.file.filename(),
            "LiberationSans-Bold.ttf");
}

TEST(FontCatalogues, PreferWhatIsBuiltInAndNameASubstitute) {
  const Bytes sans = read_file(find_font("Liberation Sans", {}).face.file);
  const std::array built_in = {BuiltInFont{"Liberation Sans", {}, "sans.ttf", sans}};
  const TempDir dir;
  int listings = 0;
  FontCatalogue catalogue(built_in, [&] {
    ++listings;
    return std::vector<Path>{dir.write("cut.ttf", as_text(sans).substr(0, 900)),
                             dir.write("empty.ttf", ""), dir / "gone.ttf",
                             find_font("WenQuanYi Micro Hei", {}).face.file};
  });
  EXPECT_EQ(catalogue.find("LIBERATION SANS", {.bold = true}).face.open().bytes.data(),
            sans.data());
  EXPECT_EQ(catalogue.family_with(U'ж'), "Liberation Sans");
  EXPECT_EQ(listings, 0);
  EXPECT_EQ(catalogue.find("Arial", {}).substitute, "Liberation Sans");
  EXPECT_EQ(catalogue.family_with(U'温'), "WenQuanYi Micro Hei");
  EXPECT_EQ(catalogue.family_with(U'😀'), "");
  EXPECT_THAT(error_of([&] { catalogue.find("Courier New", {}); }),
              HasSubstr("\"Courier New\" is not installed"));
  EXPECT_EQ(listings, 1);
}

}  // namespace
}  // namespace edipc::test
