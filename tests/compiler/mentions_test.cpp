#include <fmt/core.h>

#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

/// "line:column", with = for a definition and @ for a scope.
std::string places_of(const Compilation& result, std::string_view key) {
  std::string text;
  for (const Mention& mention : result.index.mentions) {
    if (mention.key != key) continue;
    text += fmt::format("{}:{}{}", mention.location.line, mention.location.column,
                        mention.defines ? "=" : "");
    text += mention.scope != 0 ? fmt::format("@{} ", mention.scope) : " ";
  }
  return text;
}

TEST(Mentions, CoverSkippedLinesAndTellABlocksOwnNames) {
  const Compilation result = compile_text(R"(eDIPTFT43-A
AutoNumber: 1
x = 1
Template: Dot, x, !t!
  #ZL x,0, "äx", !t! ; x
EndTemplate
Macro: Home
If 0
  #X x << 1
  Dot: Home, "x"
  #X (
EndIf
For: x, 0, x
  #X x
EndFor)",
                                          "/no-such-folder", {.index = true});
  EXPECT_EQ(places_of(result, "x"), "3:1= 4:16=@1 5:7@1 9:6 13:12 13:6=@2 14:6@2 ");
  EXPECT_EQ(places_of(result, "!t!"), "4:20=@1 5:19@1 ");
  EXPECT_EQ(places_of(result, "dot:"), "4:11= 10:3 ");
  EXPECT_EQ(places_of(result, "home"), "7:8= 10:8 ");
  ASSERT_EQ(result.index.unparsed_lines.size(), 1);
  EXPECT_EQ(result.index.unparsed_lines[0].line, 11);
}

}  // namespace
}  // namespace edipc::test
