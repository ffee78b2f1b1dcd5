#include <fmt/core.h>

#include <random>

#include "compiler/host_lines.h"
#include "support/text.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

/// Lines are parted by " / ", and the first is line 3.
Compilation in_macro(std::string lines) {
  for (std::size_t at = 0; (at = lines.find(" / ")) != std::string::npos;)
    lines.replace(at, 3, "\n");
  return compile_text("eDIPTFT43-A\nMacro: 1\n" + lines);
}

struct TemplateCase {
  const char* lines;
  const char* expected;
};

TEST(Templates, GiveTheBytesOfTheirLines) {
  // clang-format off
  constexpr auto kCases = std::to_array<TemplateCase>({
    {"For: i, 1, 3 / Bytes i / EndFor", "01 02 03"},
    {"For: i, 3, 1 / Bytes i / EndFor / Bytes 9", "09"},
    {"For: i, 6, 1, -2 / Bytes i / EndFor", "06 04 02"},
    {"For: i, 2147483646, 2147483647 / Bytes i & 3 / EndFor", "02 03"},
    {"For: i, 1, 2 / For: j, i, 2 / Bytes i*16+j / EndFor / EndFor", "11 12 22"},
    {"i = 7 / For: i, 1, 1 / Bytes i / EndFor / Bytes i", "01 07"},
    {"y = 0 / For: i, 1, 3 / y = y + i / EndFor / Bytes y", "06"},
    {"Template: T, a, !b! / Bytes a, !b! / EndTemplate / T: 1, \"x\" / t 2, \"y\",3", "01 'x' 02 'y' 03"},
    {"x = 1 / Template: T / x = 5 / Bytes x / EndTemplate / T / Bytes x", "05 01"},
    {"x = 1 / Template: T / x += 5 / EndTemplate / T / Bytes x", "06"},
    {"x = 1 / Template: T, p / p++ / Bytes p / EndTemplate / T x / Bytes x", "02 01"},
    {"a = 1 / b = 2 / Template: T, a, b / Bytes a, b / EndTemplate / T b, a", "02 01"},
    {"x = 1 / Template: In / Bytes x / EndTemplate / Template: Out, x / In / EndTemplate / Out 2", "01"},
    {"x = 1 / Template: T, p / Bytes p, p / EndTemplate / T x++ / Bytes x", "01 01 02"},
    {"Template: T, n / If n > 0 / Bytes n / T n-1 / EndIf / EndTemplate / T 3", "03 02 01"},
    {"For: i, 1, 4 / If i == 1 / Bytes 7 / ElseIf i < 3 / Bytes 8 / elseif i == 3 / Bytes 9 / Else / Bytes 0 / EndIf / EndFor", "07 08 09 00"},
    {"If 1 / Bytes 1 / ElseIf 1/0 / Bytes 2 / EndIf", "01"},
    {"If 0 / If 0 / ElseIf 1 / Bytes 1 / EndIf / EndIf / Bytes 2", "02"},
    {"ElseIf = 1 / If 0 / ElseIf = 2 / EndIf / Bytes ElseIf", "01"},
    {"If 0 / For: i, 1, 2 / Bytes 1 / EndFor / Else / Bytes 2 / EndIf", "02"},
    {"For = 1 / Template = 2 / EndFor = 3 / Keys = 4 / AutoNumber = 5 / Bytes For,Template,EndFor,Keys,AutoNumber", "01 02 03 04 05"},
    {"For: i, 1, 1 / EndFor = 3 / Bytes EndFor / EndFor", "03"},
  });
  // clang-format on
  for (const auto& [lines, bytes] : kCases)
    EXPECT_EQ(to_hex(bytes_of(in_macro(lines))), to_hex(hex(bytes))) << lines;
}

TEST(Templates, OneMistakeGivesOneMessage) {
  // clang-format off
  constexpr auto kCases = std::to_array<TemplateCase>({
    {"Template: T, a / #X a / EndTemplate / T 300", "test.kmc:4:4: error: tenths is 300"},
    {"Template: T, a / #X a / EndTemplate / T 300", "in T, used at /no-such-folder/test.kmc:6"},
    {"For: i, 255, 256 / #X i / EndFor", "with i = 256, in the For at /no-such-folder/test.kmc:3"},
    {"For: i, 1, 9 / #X ( / EndFor", "expected a value"},
    {"For: i, 1, 9 / #X i", "this For has no EndFor"},
    {"For: i, 1, 9, 0 / #X i / EndFor", "the step cannot be 0"},
    {"If 0 / Elif 1 / Bytes 1 / EndIf", "unknown directive 'Elif'"},
    {"If 0 / Else If 1 / Bytes 1 / EndIf", "write ElseIf"},
    {"If 0 / Else / ElseIf 1 / EndIf", "has had its Else"},
    {"Assert 0, \"n=\",!STR(12,0)!", "assertion failed: n=12"},
    {"EndTemplate", "this EndTemplate has no Template"},
    {"Template: T, a / EndTemplate / T", "T is missing its parameter 'a'"},
    {"Template: T, a / EndTemplate / T 1, 2", "write T: a"},
    {"Template: T, a / EndTemplate / T \"ab\"", "'a' of T is a number, not a text"},
    {"Template: T, a, A / #X a / EndTemplate / T 1, 2", "two parameters are named"},
    {"Template: Macro / EndTemplate", "'Macro' is a keyword"},
    {"Template: T / EndTemplate / Template: t / EndTemplate", "defined already"},
    {"Template: Knob / EndTemplate / Knbo", "did you mean 'Knob'?"},
    {"Template: T / If 1 / EndTemplate / T", "this If has no EndIf in its Template"},
    {"y = 1 / Template: T / y = y + 1 / EndTemplate / T", "makes a new 'y'"},
    {"Template: T / #X i / EndTemplate / For: i, 1, 1 / T / EndFor", "pass this one as an argument"},
    {"Template: T, a / #X a / #X a / EndTemplate / T Nope", "test.kmc:7:3: error: unknown constant 'Nope'"},
    {"Template: T, a / EndTemplate / T \"ab\"", "declare the parameter as !a!"},
    {"For: i, 1, 1 / Bytes i%10 / EndFor", "may be a remainder"},
    {"Template: T / T / EndTemplate / T", "limit of 64 nested templates and loops"},
  });
  // clang-format on
  for (const auto& [lines, message] : kCases) {
    const Compilation result = in_macro(lines);
    EXPECT_THAT(messages_of(result), HasSubstr(message)) << lines;
    EXPECT_EQ(result.diagnostics.size(), 1) << messages_of(result);
  }
}

TEST(Templates, StopAtTheLimitOfExpandedText) {
  const std::string comment = ";" + std::string(100'000, 'x');
  EXPECT_THAT(
      messages_of(in_macro("For: i, 0, 2147483647 / If 0 / " + comment + " / EndIf / EndFor")),
      HasSubstr("bytes from templates and loops"));
}

/// A random expression, and what C++ makes of it.
struct RandomValue {
  std::string text;
  int value;
};

RandomValue random_value(std::mt19937& random, int depth) {
  const auto small = [&] { return static_cast<int>(random() % 19) + 1; };
  const int a = small();
  const int b = small();
  if (depth == 0) return {std::to_string(a), a};
  const auto [text, c] = random_value(random, depth - 1);
  switch (random() % 7) {
    case 0:
      return {fmt::format("({} - {} % {} * {})", a, text, b, a), a - c % b * a};
    case 1:
      return {fmt::format("(~{} & {} | {})", text, a, b), (~c & a) | b};
    case 2:
      return {fmt::format("({} < {} ? {} : -{})", text, a, b, a), c < a ? b : -a};
    case 3:
      return {fmt::format("({} & 1 ? {} : {} > 9 ? 1 : 2)", text, a, b),
              (c & 1) != 0 ? a : (b > 9 ? 1 : 2)};
    case 4:
      return {fmt::format("(!{} || {} == {} && 1)", text, a, b),
              static_cast<int>(c == 0 || a == b)};
    case 5:
      return {fmt::format("({} << 2 >= {} ^ {})", a, text, b), static_cast<int>((a << 2) >= c) ^ b};
    default:
      return {fmt::format("(-{} % {})", text, a), -c % a};
  }
}

TEST(Operators, AgreeWithCpp) {
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    const auto [text, value] = random_value(random, 4);
    EXPECT_EQ(messages_of(in_macro(fmt::format("x = {} / Assert x == {}", text, value))), "")
        << text;
  }
}

TEST(Operators, LeaveTheVendorsListsAlone) {
  EXPECT_EQ(bytes_of(in_macro("a = 7 / Bytes a %10, a%11, a % 4, a%4, (a%10)")),
            hex("07 02 07 03 03 03 07"));
  EXPECT_EQ(bytes_of(in_macro("Bytes 1 ? \"ab\" : \"c\", 0 ? 1/0 : 2")), hex("'ab' 02"));
}

TEST(Templates, WorkAmongLinesThatAHostSends) {
  Bytes sent;
  const auto keep = [&](ByteView command, const Diagnostic& /*place*/) { append(sent, command); };
  const std::string lines =
      "Template: T, a\nIf a != 2\n#X a\nEndIf\nEndTemplate\nFor: i, 1, 3\nT i\nEndFor";
  HostLines host(require_device("eDIPTFT43-A"), nullptr);
  EXPECT_THAT(host.run("lines", as_bytes(lines), {keep}), IsEmpty());
  EXPECT_EQ(sent, hex("1B 'X' 01 1B 'X' 03"));
}

}  // namespace
}  // namespace edipc::test
