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

/// A page's sh blocks as one script. A block with a title is written to that file.
std::string script_of(const std::string& text) {
  std::string script = "set -e; trap 'jobs -p | xargs -r kill' EXIT\nPATH=$1:$PATH\n";
  const std::vector<std::string_view> lines = split(text, '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!lines[i].starts_with("```")) continue;
    const bool commands = lines[i] == "```sh";
    const std::size_t title = lines[i].find("title=");
    if (title != std::string_view::npos)
      script += "cat >" + std::string(lines[i].substr(title + 6)) + " <<'END'\n";
    while (!lines[++i].starts_with("```")) {
      // Those that call scripts/ are what builds and starts this test, and the live page does not
      // end.
      if (title != std::string_view::npos || (commands && !lines[i].starts_with("scripts/") &&
                                              lines[i].find("--web") == std::string_view::npos))
        (script += lines[i]) += '\n';
    }
    if (title != std::string_view::npos) script += "END\n";
  }
  return script;
}

TEST_F(Docs, TheReadmesAndTheTutorialsCommandsWork) {
  std::filesystem::copy(source_root() / "samples", dir_ / "samples",
                        std::filesystem::copy_options::recursive);
  for (const auto& [name, last_words] :
       {std::pair("README.md", "expectations hold"), {"docs/tutorial.md", ": verified"}}) {
    dir_.write("page.sh", script_of(page(name)));
    const Outcome outcome = run({"bash", "page.sh", program_path().parent_path()}, dir_.path());
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr(": verified"), HasSubstr(last_words)));
  }
}

TEST_F(Docs, ThePicturesOfTheDefaultsAreCurrent) {
  const Path folder = source_root() / "docs/defaults";
  EXPECT_THAT(ok({"preview", folder / "defaults.kmc", "--script", folder / "defaults.uitest"}),
              HasSubstr("expectations hold"));
}

}  // namespace
}  // namespace edipc::test
