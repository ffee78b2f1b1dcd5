#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

Compilation numbered(const std::string& lines, const Compilation* base = nullptr) {
  CompileOptions options;
  if (base != nullptr) options.base = std::make_shared<Program>(base->program.value_or(Program()));
  return compile_text("eDIPTFT43-A\nAutoNumber: 1\n" + lines, "/no-such-folder", options);
}

int number_of_name(const Compilation& result, const std::string& key) {
  return result.scope.constants.at(key).values.value_or(Values{-1}).front();
}

TEST(AutoNumber, ANameMayBeUsedAboveItsHeaderAndAvoidsLaterNumbers) {
  const Compilation result = numbered("PowerOnMacro:\n#MN Home\nMacro: Home\n#DL\nMacro: 1\n#DS");
  EXPECT_EQ(messages_of(result), "");
  EXPECT_EQ(bytes_of(result, {ObjectKind::kPowerOnMacro}), hex("1B 'MN' 02"));
  EXPECT_EQ(bytes_of(result, {ObjectKind::kMacro, 2}), hex("1B 'DL'"));
}

TEST(AutoNumber, EachUseOfATemplateHasItsOwnNamesAndCanNumberItsArgument) {
  const Compilation result = numbered(
      "Template: Screen, name\nMacro: name\n#MN Own\nMacro: Own\n#DL\nEndTemplate\n"
      "Screen: First\nScreen: Second");
  EXPECT_EQ(messages_of(result), "");
  EXPECT_EQ(number_of_name(result, "second"), 3);
  EXPECT_EQ(bytes_of(result, {ObjectKind::kMacro, 1}), hex("1B 'MN' 02"));
  EXPECT_EQ(bytes_of(result, {ObjectKind::kMacro, 3}), hex("1B 'MN' 04"));
}

TEST(AutoNumber, ALoopOverPagesFillsOneObject) {
  const Compilation result =
      numbered("Macro: 1\n#MN Show\nFor: p, 0, 1\nMacro: Show[p]\n#X p\nEndFor");
  EXPECT_EQ(bytes_of(result), hex("1B 'MN' 02"));
  EXPECT_EQ(bytes_of(result, {ObjectKind::kMacro, 2, Page{1}}), hex("1B 'X' 01"));
}

TEST(AutoNumber, KeysComeSinglyOrInRows) {
  const Compilation result = numbered("Keys: Go, Digit[3], Stop\nTouchMacro: 3\n#DL");
  const std::map<int, std::string> names = {
      {1, "Go"}, {2, "Stop"}, {4, "Digit+0"}, {5, "Digit+1"}, {6, "Digit+2"}};
  EXPECT_EQ(result.key_names, names);
}

TEST(AutoNumber, AStringNeverGetsTheStringCode) {
  const Compilation result = numbered("String: Hello, \"a\"\nMacro: 1\n#ST 1");
  EXPECT_EQ(number_of_name(result, "hello"), 2);
}

TEST(AutoNumber, KeepsOutOfASeries) {
  EXPECT_EQ(number_of_name(numbered("Macro: Blink\n#MA 1,3, 5"), "blink"), 4);
}

TEST(AutoNumber, SaysWhatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"Macro: A\nA = 5", "edipc has numbered 'A', so it cannot get another value"},
      {"Keys: A\nA++", "edipc has numbered 'A'"},
      {"A = 1\nKeys: A", "'A' has a value already"},
      {"Keys: A\nMacro: A\n#DL", "'A' is the number of a key, but is used for a macro"},
      {"Macro: A\nMacro: A+1\n#DL", "did not set aside"},
      {"Macro: Home\n#MN Hmoe", "did you mean 'Home'?"},
      {"Macro: A\n#DL\nMacro: B\n#MA A,B, 5", "need not lie in a row"},
      {"Template: T, a\nEndTemplate\nT Nowhere", "as in Keys: Nowhere"},
      {"Keys: Go\nString: 1, \"a\"\nMacro: 1\n!T! = 7,Go\n#ZL 0,0,!T!",
       "holds the number of a key"},
      {"String: Hi, \"a\"\nMacro: 1\n#ZL 0,0,Hi", "a string's number as a character"},
      {"BitMacro: A", "says what input runs it"},
      {"Keys: A[255], B", "no touch code number is free for 'B'"},
      {"AutoNumber: 0\nMacro: A", "unknown constant 'A'"},
  };
  for (const auto& [lines, message] : cases) {
    const Compilation result = numbered(lines);
    EXPECT_THAT(messages_of(result), HasSubstr(message)) << lines;
    EXPECT_EQ(result.diagnostics.size(), 1) << messages_of(result);
  }
}

// Whatever is added, dropped or moved, no two macros share a number, and a name that any earlier
// build had keeps its number.
TEST(AutoNumber, NumbersAreDistinctAndSurviveAChainOfBases) {
  std::mt19937 random(1);
  std::vector<int> names = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  std::map<int, int> first_numbers;
  std::optional<Compilation> base;
  for (int round = 0; round < 20; ++round) {
    std::ranges::shuffle(names, random);
    const std::span<const int> present = std::span(names).first(1 + random() % names.size());
    std::string lines;
    for (const int name : present)
      lines += fmt::format("Macro: M{}\n#MG M{}, {}\n", name, present.back(), name);
    Compilation result = numbered(lines + "Macro: 2\n#DL\n", base ? &*base : nullptr);
    ASSERT_EQ(messages_of(result), "");
    const int last = number_of_name(result, fmt::format("m{}", present.back()));
    for (const int name : present) {
      const int number = number_of_name(result, fmt::format("m{}", name));
      EXPECT_EQ(first_numbers.emplace(name, number).first->second, number);
      EXPECT_EQ(bytes_of(result, {ObjectKind::kMacro, number}),
                hex(fmt::format("1B 'MG' {:X} {:X}", last, name)));
    }
    base = std::move(result);
  }
}

TEST(AutoNumber, WarnsWhereTheBasesNumberIsTaken) {
  const Compilation base = numbered("Macro: A\n#DL");
  EXPECT_THAT(messages_of(numbered("Macro: A\n#DL\nMacro: 1\n#DS", &base)),
              HasSubstr("'A' is 1 in the base, but becomes 2"));
}

TEST(AutoNumber, CountingOnFromAStringInATextIsAWarning) {
  const std::string strings = "String: A, \"a\"\nString: B, \"b\"\nMacro: 1\n#ST 1\n";
  for (const char* use : {"#ZL 0,0, 1,A+1", "n = A+1\n#ZL 0,0, 1,n", "!t! = 1,A+1"})
    EXPECT_THAT(messages_of(numbered(strings + use)), HasSubstr("this is 'A' +1")) << use;
  EXPECT_EQ(messages_of(numbered(strings + "#ZL 0,0, 1,A+0,B")), "");
}

TEST(AutoNumber, ATouchMacroThatNoKeyRunsIsAWarning) {
  const std::string key = "Keys: Close\nMacro: 1\n#AT 0,0, 50,50, 0,Close, \"\"\n";
  EXPECT_THAT(messages_of(numbered(key + "TouchMacro: Clsoe\n#DL")),
              HasSubstr("no key has the code 'Clsoe'"));
  for (const char* rest : {"TouchMacro: Close", "Keys: Hosts\nTouchMacro: Hosts",
                           "#MT Called\nTouchMacro: Called", "TouchMacro: 77"})
    EXPECT_EQ(messages_of(numbered(key + rest + "\n#DL")), "") << rest;
}

}  // namespace
}  // namespace edipc::test
