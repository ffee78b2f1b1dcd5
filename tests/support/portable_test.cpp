// What stands in for the system's own services in the downloads.
#include <random>

#include "support/os/code_page.h"
#include "support/os/windows_path.h"
#include "support/text.h"
#include "support/unicode.h"
#include "tests/fuzz/targets.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

void run_on_random_inputs(std::string_view target, std::string_view alphabet, std::size_t longest) {
  const auto found = std::ranges::find(fuzz::all_targets(), target, &fuzz::Target::name);
  ASSERT_NE(found, fuzz::all_targets().end());
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    Bytes input(random() % longest);
    for (std::uint8_t& byte : input)
      byte = alphabet.empty() ? static_cast<std::uint8_t>(random())
                              : as_bytes(alphabet)[random() % alphabet.size()];
    EXPECT_NO_THROW(fuzz::run_target(*found, input)) << to_hex(input);
  }
}

TEST(PngRows, AreThoseOfLibpngUnderEveryFilter) {
  run_on_random_inputs("png_rows", "", 900);
  // Close values make the Paeth filter's ties.
  run_on_random_inputs("png_rows", std::string_view("\0\1\2\4\4\xFF\xFE", 7), 900);
}

TEST(WindowsPaths, AreThoseOfTheStandardLibraryWhereNoDriveIsNamed) {
  run_on_random_inputs("windows_names", "ab../", 10);
}

// The values are those of Python's ntpath, with its slashes turned.
TEST(WindowsPaths, KeepDrivesAndShares) {
  const auto normal = [](const char* text) {
    return WindowsPath(text).lexically_normal().string();
  };
  EXPECT_EQ(normal(R"(C:\a\..\..\b\.\c)"), "C:/b/c");
  EXPECT_EQ(normal(R"(C:..\b)"), "C:../b");
  EXPECT_EQ(normal(R"(\\server\share\a\..\..\b)"), "//server/share/b");
  EXPECT_EQ(WindowsPath(R"(C:\a)").parent_path().string(), "C:/");
  EXPECT_EQ(WindowsPath("C:a.kmc").filename().string(), "a.kmc");
  EXPECT_EQ(WindowsPath(R"(\\server\share\a)").parent_path().string(), "//server/share/");
  EXPECT_EQ((WindowsPath(R"(\\server\share)") / "a").string(), "//server/share/a");
  EXPECT_EQ((WindowsPath("C:") / "a").string(), "C:a");
  EXPECT_EQ((WindowsPath(R"(C:\a)") / R"(\b)").string(), "C:/b");
  EXPECT_EQ((WindowsPath(R"(C:\a)") / R"(D:\b)").string(), "D:/b");
  EXPECT_FALSE(WindowsPath("C:a").is_absolute());
  EXPECT_TRUE(WindowsPath(R"(\\server\share)").is_absolute());
}

TEST(WindowsPaths, DropThePrefixOfLongNames) {
  EXPECT_EQ(WindowsPath(R"(\\?\C:\a)").string(), "C:/a");
  EXPECT_EQ(WindowsPath(R"(\\?\UNC\server\share\a)").string(), "//server/share/a");
}

TEST(CarriedCodePages, DecodeAsIconvDoes) {
  std::mt19937 random(1);
  for (const std::string name :
       {"CP437",  "CP850",     "CP866",     "CP874",        "CP932",   "CP936",     "CP949",
        "CP950",  "CP1250",    "CP1251",    "CP1252",       "CP1253",  "CP1254",    "CP1255",
        "CP1256", "CP1257",    "CP1258",    "windows-1251", "latin1",  "ISO8859-2", "ISO-8859-15",
        "KOI8-R", "MACINTOSH", "Shift_JIS", "EUC-JP",       "EUC-KR",  "GB2312",    "GBK",
        "BIG5",   "UTF-8",     "UTF-16LE",  "UTF-16BE",     "UTF-32LE"}) {
    const Decoder ours = decoder_for(name, code_page_tables());
    const Decoder theirs = os::open_decoder(name);
    ASSERT_TRUE(ours) << name;
    for (int round = 0; round < 3000; ++round) {
      Bytes bytes(1 + random() % 4);
      for (std::uint8_t& byte : bytes)
        byte = static_cast<std::uint8_t>(random() % 4 == 0 ? 0 : random());
      // Beyond Unicode, iconv still takes UTF-8.
      if (name == "UTF-8" && bytes[0] >= 0xF4) continue;
      std::string our_text;
      std::string their_text;
      ASSERT_EQ(ours(bytes, our_text), theirs(bytes, their_text)) << name << ' ' << to_hex(bytes);
      if (!ours(bytes, our_text)) continue;
      ASSERT_EQ(compose_accents(our_text), compose_accents(their_text))
          << name << ' ' << to_hex(bytes);
    }
  }
  EXPECT_FALSE(decoder_for("", code_page_tables()));
  EXPECT_FALSE(decoder_for("ISO-2022-JP", code_page_tables()));
}

}  // namespace
}  // namespace edipc::test
