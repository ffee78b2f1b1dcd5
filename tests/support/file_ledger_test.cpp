#include "support/file_ledger.h"

#include <fstream>
#include <random>

#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

class FileGuard : public testing::Test {
 protected:
  /// As another program would, behind the ledger's back.
  Path put(const Path& name, std::string_view content) {
    std::ofstream(dir_ / name) << content;
    return dir_ / name;
  }

  std::string refusal_of(const Path& name, Writing writing = Writing::kOnce) {
    return error_of([&] { write_file(dir_ / name, as_bytes("new"), writing); });
  }

  TempDir dir_;
  FileLedger ledger_;
  FileLedger::Current current_{ledger_};
};

TEST_F(FileGuard, WhatWasReadIsReplacedOnlyAsAnUpdate) {
  read_file(put("source", "kept"));
  map_file(put("font", "kept"));
  peek_file(put("old output", "old"));
  EXPECT_THAT(refusal_of("source"), HasSubstr("one of the inputs"));
  EXPECT_THAT(refusal_of("font", Writing::kRepeatedly), HasSubstr("one of the inputs"));
  EXPECT_THAT(error_of([&] { append_to_file(dir_ / "source", as_bytes("line")); }),
              HasSubstr("one of the inputs"));
  EXPECT_EQ(dir_.read("source") + dir_.read("font"), "keptkept");
  EXPECT_EQ(refusal_of("old output"), "no error");
  EXPECT_EQ(refusal_of("source", Writing::kAsUpdate), "no error");
}

TEST_F(FileGuard, AnInputIsStillOneAfterAnEditorHasSavedIt) {
  read_file(put("source", "first"));
  std::filesystem::rename(put("saved", "second"), dir_ / "source");
  EXPECT_THAT(refusal_of("source"), HasSubstr("one of the inputs"));
}

TEST_F(FileGuard, OnlyTheSameKindOfWriteComesAgain) {
  EXPECT_EQ(refusal_of("dump", Writing::kRepeatedly), "no error");
  EXPECT_EQ(refusal_of("dump", Writing::kRepeatedly), "no error");
  EXPECT_THAT(refusal_of("dump"), HasSubstr("two outputs"));
  append_to_file(dir_ / "log", as_bytes("a"));
  append_to_file(dir_ / "log", as_bytes("b"));
  EXPECT_THAT(refusal_of("log", Writing::kAsUpdate), HasSubstr("two outputs"));
  EXPECT_EQ(dir_.read("log"), "ab");
  // One that the user has deleted is no longer there to lose.
  std::filesystem::remove(dir_ / "dump");
  EXPECT_EQ(refusal_of("dump"), "no error");
}

TEST_F(FileGuard, AFileThatTwoOptionsNameIsNotWritten) {
  ledger_.note_argument("--base", dir_ / "a");
  ledger_.note_argument("--report", dir_ / "./a");
  EXPECT_THAT(refusal_of("a"), HasSubstr("--base and --report name the same file"));
  EXPECT_FALSE(dir_.has("a"));
}

TEST_F(FileGuard, AnOutputIsNotAnothersFolder) {
  OutputFiles files;
  files.add(dir_ / "a", {});
  files.add(dir_ / "a/b", {});
  EXPECT_THAT(error_of([&] { files.commit(); }), HasSubstr("for its folder"));
  EXPECT_FALSE(dir_.has("a"));
}

TEST_F(FileGuard, AFontStaysWholeWhenItsFileIsCutShort) {
  const std::string content(100'000, 'f');
  const MappedFile font = map_file(put("font", content));
  std::filesystem::resize_file(dir_ / "font", 0);
  EXPECT_TRUE(as_text(font.bytes) == content);
  EXPECT_THAT(map_file(dir_ / "font").bytes, IsEmpty());
}

// Three files, each under five names. A write must be refused exactly if its file is in use.
TEST(FileGuardProperty, NoNameLeadsAroundIt) {
  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round) {
    const TempDir dir;
    dir.write("real/0", "old");
    dir.write("real/1", "old");
    std::filesystem::create_directory_symlink("real", dir / "drive");
    for (const std::string file : {"0", "1", "2"})
      std::filesystem::create_symlink("drive/" + file, dir / ("link" + file));
    FileLedger ledger;
    const FileLedger::Current current(ledger);
    std::set<std::string> in_use;
    for (int step = 0; step < 6; ++step) {
      constexpr std::array kWays{"real/", "drive/", "link", "real/../drive/./", "real//"};
      const std::string file = std::to_string(random() % 3);
      const Path name = dir / (kWays[random() % kWays.size()] + file);
      if (random() % 3 == 0 && dir.has("real/" + file)) {
        read_file(name);
      } else {
        const std::string content = "step " + std::to_string(step);
        const bool refused = error_of([&] { write_file(name, as_bytes(content)); }) != "no error";
        ASSERT_EQ(refused, in_use.contains(file)) << name;
        ASSERT_EQ(dir.read("real/" + file) != content, refused) << name;
      }
      in_use.insert(file);
    }
  }
}

}  // namespace
}  // namespace edipc::test
