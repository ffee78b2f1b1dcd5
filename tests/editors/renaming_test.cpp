#include "editors/lsp/renaming.h"

#include "editors/lsp/assist.h"
#include "editors/lsp/editor_names.h"
#include "editors/lsp/navigation.h"
#include "project/reports/uri.h"
#include "support/text.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

constexpr std::string_view kPanel = R"(eDIPTFT43-A "x"
AutoNumber: 1
Keys: Start, Stop
French = 3
x = 7
StringTable: <t.csv>
; A dot with a word.
Template: Dot, x, !word!
  y = x + 1
  #GP x,y
  #SB !word!, "x Start" ; x
EndTemplate
Macro: Home
  For: i, 0, 2
    Dot: x + i, "Home"
  EndFor
  #AT 0,0, 9,9, Start, Stop, ""
  #MN Later
If DEFINED(Big)
  #GP (x < 9 ? x : 0), Stop
EndIf
Macro: Later
  #GP Help,1
)";
constexpr std::string_view kTable =
    "Texts of the pump\nid,0,French\nHelp,\"To run, press\nStart, then wait\",Home\n";

/// A project in a folder, with p.kmc open in the editor.
class Editing : public testing::Test {
 protected:
  Editing() { reset(); }

  void reset() {
    dir_.write("p.kmc", kPanel);
    dir_.write("t.csv", kTable);
    dir_.write("p.uitest", "tap Start\nexpect reply 27, Start ; Start\n");
    reopen();
  }

  void reopen() {
    workspace_.set_text(source(), dir_.read("p.kmc"));
    workspace_.rebuild();
  }

  Path source() { return workspace_.canonical(dir_ / "p.kmc"); }
  const Project& project() { return *workspace_.project_of(source()); }
  lsp::Cursor cursor(int line, int column) { return {source(), line, column, "", 0, project()}; }

  /// Carries the edits out on the disk. All these files are ASCII.
  void rename(const Mention& mention, const std::string& name) {
    std::vector<SourceLocation> places = lsp::places_to_rename(workspace_, mention, name);
    std::ranges::reverse(places);
    for (const SourceLocation& place : places) {
      std::string text = dir_.read(place.file);
      std::size_t at = 0;
      for (int line = 1; line < place.line; ++line) at = text.find('\n', at) + 1;
      dir_.write(place.file, text.replace(at + place.column - 1, place.length, name));
    }
    reopen();
  }

  void rename(int line, int column, const std::string& name) {
    const lsp::Cursor place = cursor(line, column);
    const Mention* mention = lsp::Navigator(workspace_, place).mention();
    ASSERT_NE(mention, nullptr);
    rename(*mention, name);
  }

  /// The objects of both variants.
  std::string built() {
    std::string all;
    for (const Words& defines : {Words{}, Words{"Big"}}) {
      const Compilation result = compile({.source = source(), .defines = defines});
      if (!result.program) return messages_of(result);
      for (const Object& object : result.program->objects)
        all += describe(object.id) + ' ' + to_hex(object.bytes) + '\n';
    }
    return all;
  }

  TempDir dir_;
  lsp::Workspace workspace_{{}};
};

TEST_F(Editing, NoRenameChangesWhatIsBuilt) {
  const std::string before = built();
  ASSERT_THAT(before, Not(HasSubstr("error")));
  std::vector<Mention> mentions = project().compilation.index.mentions;
  std::erase_if(mentions, [](const Mention& m) { return !m.editable || !m.defines; });
  std::size_t renamed = 0;
  for (const Mention& mention : mentions) {
    for (const std::string name : {"Fresh", "x", "y", "i", "Stop", "Help", "Macro", "RED"}) {
      const bool refused = error_of([&] { rename(mention, name); }) != "no error";
      EXPECT_FALSE(refused && name == "Fresh") << mention.key;
      if (refused) continue;
      ++renamed;
      EXPECT_EQ(built(), before) << mention.key << " to " << name;
      reset();
    }
  }
  EXPECT_GT(renamed, mentions.size());
}

TEST_F(Editing, ARenameReachesScriptsAndTablesButNoText) {
  dir_.write("more.uitest", "Include <inc/steps.kmi>\n");
  dir_.write("inc/steps.kmi", "tap Start\n");
  rename(3, 8, "Go");
  EXPECT_EQ(dir_.read("inc/steps.kmi"), "tap Go\n");
  rename(4, 1, "Francais");
  EXPECT_EQ(dir_.read("p.uitest"), "tap Go\nexpect reply 27, Go ; Start\n");
  EXPECT_EQ(dir_.read("t.csv"),
            "Texts of the pump\nid,0,Francais\nHelp,\"To run, press\nStart, then wait\",Home\n");
}

TEST_F(Editing, AParameterIsRenamedApartFromTheGlobalOfItsName) {
  rename(10, 7, "left");
  rename(15, 5, "Mark");
  EXPECT_THAT(dir_.read("p.kmc"),
              testing::AllOf(HasSubstr("Template: Mark, left, !word!\n  y = left + 1"),
                             HasSubstr("\nx = 7"), HasSubstr("Mark: x + i")));
}

TEST_F(Editing, ALineThatDoesNotParseStopsARenameOfItsNames) {
  dir_.write("p.kmc", std::string(kPanel) + "#GP (Stop\n");
  reopen();
  EXPECT_THAT(error_of([&] { rename(3, 15, "Halt"); }), HasSubstr("line 24 of p.kmc"));
  EXPECT_EQ(error_of([&] { rename(3, 8, "Go"); }), "no error");
}

TEST_F(Editing, TheNewNamesHaveDefinitions) {
  // A template, its parameter, a counter, a key in a skipped line, and a macro above its header.
  for (const auto& [line, column, target] :
       {std::array{15, 6, 8}, {10, 7, 8}, {15, 14, 14}, {20, 25, 3}, {18, 8, 22}}) {
    const lsp::Cursor place = cursor(line, column);
    const SourceLocation found =
        lsp::Navigator(workspace_, place).definition().value_or(SourceLocation());
    EXPECT_EQ(found.line, target) << line << ':' << column;
  }
}

TEST_F(Editing, TemplatesAndTheirNamesAreOffered) {
  const Compilation& compilation = project().compilation;
  Words labels;
  for (const lsp::Suggestion& each : lsp::complete(compilation, "  ", {}))
    labels.push_back(each.label);
  EXPECT_THAT(labels, testing::IsSupersetOf({"Dot", "AutoNumber", "Keys", "Template", "For"}));

  const lsp::Signature help =
      lsp::signature_at(compilation, "  dot: 1, ").value_or(lsp::Signature());
  EXPECT_EQ(help.label, "Dot: x, !word!");
  EXPECT_EQ(help.summary, "A dot with a word.");
  EXPECT_EQ(help.active, 1);

  const lsp::Cursor inside = cursor(11, 1);
  EXPECT_THAT(lsp::Navigator(workspace_, inside).own_names(), ElementsAre("!word!", "x", "y"));
}

TEST(EditorNames, AreThoseOfTheEditorThroughLinks) {
  const TempDir dir;
  const Path real = std::filesystem::canonical(dir.write("real/a b.kmi", ""));
  const Path outside = std::filesystem::canonical(dir.write("library/c.kmi", ""));
  std::filesystem::create_directory_symlink("real", dir / "drive");
  std::filesystem::create_directory_symlink("../library", dir / "real/lib");
  const std::string root = to_uri(dir / "drive");
  lsp::EditorNames names;
  names.add_root(root);
  EXPECT_THAT(names.uris_of(real, real), ElementsAre(root + "/a%20b.kmi"));
  EXPECT_THAT(names.uris_of(outside, dir / "drive/lib/c.kmi"), ElementsAre(root + "/lib/c.kmi"));
  names.open(to_uri(real));
  EXPECT_THAT(names.uris_of(real, real), ElementsAre(to_uri(real)));
}

}  // namespace
}  // namespace edipc::test
