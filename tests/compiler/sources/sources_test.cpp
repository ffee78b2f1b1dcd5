#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(MixedEncoding, CountsInATextButNotInAComment) {
  const std::string start = "eDIPTFT43-A ; Gr\xFCn\nMacro: 1\n";
  EXPECT_EQ(messages_of(compile_text(start + "#SB \"a\" ; grün")), "");
  EXPECT_THAT(messages_of(compile_text(start + "#SB \"a;ü\"")), HasSubstr("looks like UTF-8"));
}

}  // namespace
}  // namespace edipc::test
