#include "support/text.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using Docs = Cli;

std::string page(const Path& name) { return std::string(as_text(read_file(source_root() / name))); }

TEST_F(Docs, GeneratedPagesAreCurrent) {
  for (const std::string topic : {"commands", "devices", "keywords"})
    EXPECT_TRUE(ok({"manual", topic}) == page("docs/" + topic + ".md"))
        << "run scripts/update-docs";
}

TEST_F(Docs, CompletionOffersFlags) {
  dir_.write("complete.bash",
             ok({"manual", "bash"}) +
                 "\nCOMP_WORDS=(edipc flash --require); COMP_CWORD=2; _edipc; echo $COMPREPLY");
  EXPECT_EQ(run({"bash", "complete.bash"}, dir_.path()).out, "--require-verify\n");
}

// The blocks that call scripts/ are what builds and starts this test.
TEST_F(Docs, TheReadmesCommandsWork) {
  std::filesystem::copy(source_root() / "samples", dir_ / "samples",
                        std::filesystem::copy_options::recursive);
  std::string script = "set -e; trap 'jobs -p | xargs -r kill' EXIT\nPATH=$1:$PATH\n";
  bool inside = false;
  const std::string readme = page("README.md");
  for (const std::string_view line : split(readme, '\n')) {
    if (line.starts_with("```")) {
      inside = line == "```sh";
    } else if (inside && !line.starts_with("scripts/")) {
      (script += line) += '\n';
    }
  }
  dir_.write("readme.sh", script);
  const Outcome outcome = run({"bash", "readme.sh", program_path().parent_path()}, dir_.path());
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr(": verified"), HasSubstr("expectations hold")));
}

}  // namespace
}  // namespace edipc::test
