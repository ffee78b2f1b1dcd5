// Projects whose right output is known from the vendor's compiler.
#include <nlohmann/json.hpp>

#include "support/checksum.h"
#include "support/text.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

class Corpus : public Cli {
 protected:
  void SetUp() override { SKIP_WITHOUT_SHARED(); }

  static Path folder(const std::string& name) { return shared_root() / "corpus" / name; }

  std::string build(const std::string& name, const Words& flags = {}) {
    Words arguments{"build", folder(name) / (name + ".kmc"), "-o", "out", "--werror"};
    arguments.insert(arguments.end(), flags.begin(), flags.end());
    ok(arguments);
    return dir_.read("out");
  }

  void expect_listed_hashes(const std::string& name) {
    std::map<std::string, std::string> hashes{{"file", sha256(as_bytes(build(name)))}};
    const auto contents = nlohmann::json::parse(ok({"inspect", "out", "--json"}));
    for (const auto& object : contents.at("objects"))
      hashes[object.at("name")] = object.at("sha256");
    const Bytes table = read_file(folder(name) / "expected.tsv");
    int compared = 0;
    for (const std::string_view line : split(as_text(table), '\n')) {
      const auto cells = split(line, '\t');
      if (cells.size() < 4 || !hashes.contains(std::string(cells[0]))) continue;
      EXPECT_EQ(hashes[std::string(cells[0])], trim(cells[3])) << cells[0];
      ++compared;
    }
    EXPECT_GT(compared, 70);
    EXPECT_THAT(std::string(as_text(table)), HasSubstr(hashes["file"]));
  }
};

TEST_F(Corpus, HsiIsTheVendorsFile) { expect_listed_hashes("hsi"); }
TEST_F(Corpus, CompassIsTheVendorsFile) { expect_listed_hashes("compass"); }

TEST_F(Corpus, Panel240IsTheExpectedEep) {
  EXPECT_TRUE(build("panel240") == as_text(read_file(folder("panel240") / "expected.EEP")));
}

TEST_F(Corpus, EachSurvivesExtractAndRebuild) {
  for (const std::string name : {"hsi", "compass", "panel240"}) {
    const std::string original = build(name);
    ok({"extract", "out", "-o", name});
    ok({"build", name + "/project.kmc", "-o", "again"});
    EXPECT_TRUE(dir_.read("again") == original) << name;
    EXPECT_EQ(ok({"diff", "out", "again"}), "");
  }
}

TEST_F(Corpus, OptimisingKeepsTheScreenAndIsSmaller) {
  const std::size_t plain = build("hsi").size();
  ok({"preview", "out", "-o", "plain.png"});
  EXPECT_LT(build("hsi", {"--optimize"}).size(), plain);
  ok({"preview", "out", "-o", "small.png"});
  EXPECT_TRUE(dir_.read("plain.png") == dir_.read("small.png"));
}

}  // namespace
}  // namespace edipc::test
