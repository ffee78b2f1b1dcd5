#include "assets/option_table.h"

#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(PictureOptionTable, OnlyWhatDiffersFromTheDefaultsIsNamed) {
  EXPECT_EQ(changed_options({}), "");
  EXPECT_EQ(
      changed_options({.max_size = Size{480, 272}, .dithering = Dithering::kNone, .matte = kBlack}),
      "Dithering:0 Matte:0 MaxSize:480,272,1 ");
}

TEST(PictureOptionTable, EachRowSetsAnOptionOfItsOwn) {
  for (const PictureOption& option : all_picture_options()) {
    PictureOptions options;
    const bool is_one = option.access.get(options) == PictureOption::Values{1};
    option.access.set(options, {is_one ? 0 : 1, 1, 1});
    const std::string text = changed_options(options);
    EXPECT_THAT(text, testing::StartsWith(std::string(option.directive) + ':'));
    EXPECT_EQ(std::ranges::count(text, ':'), 1) << text;
  }
}

}  // namespace
}  // namespace edipc::test
