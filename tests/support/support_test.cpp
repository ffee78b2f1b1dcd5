#include <atomic>

#include "support/checksum.h"
#include "support/encoding.h"
#include "support/parallel.h"
#include "support/text.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(Checksum, MatchesThePublishedCheckValues) {
  EXPECT_EQ(crc16(as_bytes("123456789")), 0x31C3);
  EXPECT_EQ(crc16(as_bytes("6789"), crc16(as_bytes("12345"))), 0x31C3);
  EXPECT_EQ(sha256(as_bytes("abc")),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST(Encoding, GivesTheSameTextHoweverItWasSaved) {
  for (const char* saved : {
           "E4 0D 0A 80 0D 0A",
           "E4 0D 80 0D 1A",
           "C3 A4 0A E2 82 AC 0A",
           "EF BB BF C3 A4 0D 0A E2 82 AC 0D 0A 1A",
           "61 CC 88 0A E2 82 AC 0A",
           "FF FE E4 00 0D 00 0A 00 AC 20 0A 00",
           "FE FF 00 E4 00 0A 20 AC 00 0A",
           "E4 00 0A 00 AC 20 0A 00",
           "00 E4 00 0A 20 AC 00 0A",
           "FF FE 00 00 E4 00 00 00 0A 00 00 00 AC 20 00 00 0A 00 00 00",
       }) {
    EXPECT_EQ(decode_text(hex(saved)).text, "ä\n€\n") << saved;
  }
}

TEST(Encoding, KeepsBytesThatWindows1252Lacks) {
  EXPECT_EQ(decode_text(hex("81 85 9D")).text, "\u0081…\u009D");
  EXPECT_EQ(to_windows_1252(U'\u0081'), 0x81);
}

TEST(Encoding, UsesANamedCodePageOnlyForFilesThatAreNotUnicode) {
  EXPECT_EQ(decode_text(hex("E4 E0"), "CP1251").text, "да");
  EXPECT_EQ(decode_text(hex("E4 E0 98"), "1251").text, "да\u0098");
  EXPECT_EQ(decode_text(as_bytes("да"), "CP1251").text, "да");
  EXPECT_THAT(error_of([] { require_code_page("klingon"); }), HasSubstr("unknown encoding"));
}

TEST(Encoding, NamesTheLineOfAMixOrOfDamage) {
  EXPECT_THAT(decode_text(hex("E4 0A 'a' 0A C3 A4")).doubtful_lines, ElementsAre(3));
  EXPECT_THAT(error_of([] { decode_text(hex("EF BB BF 0A E4")); }),
              HasSubstr("line 2 is not valid UTF-8"));
}

TEST(Text, SuggestsOnlyWhatIsClose) {
  EXPECT_EQ(nearest("pictuer", {"Pattern", "Picture"}), "Picture");
  EXPECT_EQ(nearest("zebra", {"Pattern", "Picture"}), std::nullopt);
}

TEST(Text, KeepsControlBytesOffTheTerminal) {
  EXPECT_EQ(printable("a\x1B[2Jä\xFF"), "a\\x1B[2Jä\\xFF");
}

TEST(Diagnostic, ShowsTheLineTheCaretTheChainAndTheRemedy) {
  const SourceLocation place{"a.kmi", 3, 5, 3};
  const SourceLocation includer{"main.kmc", 7};
  EXPECT_EQ(format_diagnostic(
                {Severity::kWarning, "cause", "remedy", "name", place, "ä = foo", {includer}}),
            "a.kmi:3:5: warning: cause [-Wname]\n    3 | ä = foo\n      |     ^~~\n  included from "
            "main.kmc:7\n  help: remedy\n");
}

TEST(OutputFiles, WritesAllOrNone) {
  const TempDir dir;
  dir.write("old", "kept");
  dir.write("folder/x", "");
  OutputFiles files;
  files.add(dir / "old", to_bytes("new"));
  files.add(dir / "folder", to_bytes("new"));
  EXPECT_THAT(error_of([&] { files.commit(); }), HasSubstr("it is a folder"));
  EXPECT_EQ(dir.read("old"), "kept");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(dir.path()), {}), 2);
}

TEST(OutputFiles, NeverReplacesAnInputUnderAnotherName) {
  const TempDir dir;
  std::filesystem::create_symlink(dir.write("input", "kept"), dir / "alias");
  OutputFiles files;
  files.protect(dir / "input");
  files.add(dir / "alias", {});
  EXPECT_THAT(error_of([&] { files.commit(); }), HasSubstr("one of the inputs"));
  EXPECT_EQ(dir.read("input"), "kept");
}

TEST(Threads, NestedLoopsRunEverythingOnceAndThrowTheFirstError) {
  set_thread_limit(8);
  std::atomic<std::size_t> sum = 0;
  parallel_for(20,
               [&](std::size_t i) { parallel_for(50, [&](std::size_t j) { sum += i * 50 + j; }); });
  EXPECT_EQ(sum, 999 * 1000 / 2);
  const auto fail_from_7 = [](std::size_t i) {
    if (i >= 7) throw InputError(std::to_string(i));
  };
  EXPECT_EQ(error_of([&] { parallel_for(100, fail_from_7); }), "7; ");
}

}  // namespace
}  // namespace edipc::test
