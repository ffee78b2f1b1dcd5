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

/// What builds edipc itself, what does not end, and what needs hardware or an editor.
bool cannot_run_here(std::string_view command) {
  const auto has = [&](std::string_view word) {
    return command.find(word) != std::string_view::npos;
  };
  return std::ranges::any_of(std::array{"scripts/", "cmake --build build", "code --", "--web",
                                        "--watch", "usb:", "/dev/tty", "calibrate --port"},
                             has);
}

/// A page's sh blocks as one script. A block with a title is written to that file.
std::string script_of(const std::string& text) {
  std::string script = "set -e; trap 'jobs -p | xargs -r kill' EXIT\nPATH=$1:$PATH\n";
  const std::vector<std::string_view> lines = split(text, '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!lines[i].starts_with("```")) continue;
    const bool holds_commands = lines[i] == "```sh";
    const std::size_t title = lines[i].find("title=");
    const bool is_file = title != std::string_view::npos;
    if (is_file) script += "cat >" + std::string(lines[i].substr(title + 6)) + " <<'END'\n";
    for (++i; !lines[i].starts_with("```"); ++i) {
      if (is_file || (holds_commands && !cannot_run_here(lines[i])))
        script += std::string(lines[i]) + '\n';
    }
    if (is_file) script += "END\n";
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

/// The files that the manual's examples name, and a display at PORT.
constexpr std::string_view kExampleFiles = R"sh(
cp -r "$2"/samples/bath/. .
printf 'eDIPTFT43-A "p"\nMenu = 1\nPowerOnMacro:\n#DL\nMacro: Menu[1]\n#DL\nMacro: Menu\n#DL\n' >project.kmc
cp project.kmc panel.kmc
for name in project vendor v1 old; do edipc build -q project.kmc -o $name.DF; done
mkdir icons VENDOR
for name in logo up down icons/a; do cp "$2"/samples/status/battery.png $name.png; done
convert logo.png photo.jpg
edipc convert "$2"/samples/gauges/level.gauge -o dial.i16
cp "$(fc-match -f '%{file}' 'Inter:variable')" Inter.ttf
cp "$(fc-match -f '%{file}' 'DejaVu Sans')" icons.ttf
edipc simulate project.kmc --pty PORT &
until [ -e PORT ]; do sleep 0.1; done
)sh";

TEST_F(Docs, TheCommandsOfEveryOtherPageWork) {
  int pages_run = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_root() / "docs")) {
    const Path& path = entry.path();
    if (path.extension() != ".md" || path.filename() == "tutorial.md") continue;
    std::string script = script_of(page(path));
    if (script.find("\nedipc ") == std::string::npos) continue;
    script.insert(script.find("$PATH\n") + 6, kExampleFiles);
    const TempDir folder;
    folder.write("page.sh", script);
    const Outcome outcome =
        run({"bash", "page.sh", program_path().parent_path(), source_root()}, folder.path());
    EXPECT_EQ(outcome.status, 0) << path << ": " << outcome.err;
    ++pages_run;
  }
  EXPECT_GE(pages_run, 8);
}

TEST_F(Docs, ThePicturesOfTheDefaultsAreCurrent) {
  const Path folder = source_root() / "docs/defaults";
  EXPECT_THAT(ok({"preview", folder / "defaults.kmc", "--script", folder / "defaults.uitest"}),
              HasSubstr("expectations hold"));
}

}  // namespace
}  // namespace edipc::test
