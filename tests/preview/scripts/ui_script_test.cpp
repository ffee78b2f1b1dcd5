#include "tests/cli/program.h"

namespace edipc::test {
namespace {

class Script : public Cli {
 protected:
  void SetUp() override {
    dir_.write("p.kmc", R"(eDIPTFT43-A
Include <default_font.kmi>
Start = 5
Hidden = 6
PowerOnMacro:
  #TC 0
  #AE 0,0
  #AT 10,10, 99,49, Start,0, "Go"
  #AT 200,10, 299,49, Hidden,0, ""
  #AH 190,0, 309,59
)");
  }

  Words with_script(std::string_view text, Words flags = {}) {
    dir_.write("t.uitest", text);
    flags.insert(flags.begin(), {"preview", "p.kmc", "-Wno-stand-ins", "--script", "t.uitest"});
    return flags;
  }
};

TEST_F(Script, TapFindsAKeyByItsCode) {
  ok(with_script("tap Start\nexpect reply 27,\"A\",1,5\nexpect nothing"));
  EXPECT_THAT(fails(1, with_script("tap 9\nexpect nothing")),
              testing::ContainsRegex("t.uitest:1:.*no key 9; its keys are (Start|5) and"));
  EXPECT_THAT(fails(1, with_script("tap Hidden\nexpect nothing")), HasSubstr("lies under"));
}

TEST_F(Script, TapWarnsOfANameThatIsNoKeys) {
  dir_.write("p.kmc", dir_.read("p.kmc") + "Home = 5\nMacro: Home\n#DL\nTouchMacro: Start\n#DL\n");
  EXPECT_THAT(fails(1, with_script("tap Home\nexpect nothing", {"--werror"})),
              HasSubstr("Home is macro 5, and as a touch code it means the key Start"));
  EXPECT_THAT(fails(1, with_script("tap \"Start\"")), HasSubstr("without quotes"));
}

TEST_F(Script, ExpectTextSaysWhatIsThereInstead) {
  ok(with_script("expect text \"Go\"\nexpect no text \"Stop\""));
  EXPECT_THAT(fails(1, with_script("expect text \"Stop\"")), HasSubstr(R"(the screen shows "Go")"));
  EXPECT_THAT(fails(1, with_script("expect no text \"Go\"")), HasSubstr("expected no text"));
  EXPECT_THAT(fails(1, with_script("expect text \" \"")), HasSubstr("t.uitest:1:"));
  EXPECT_THAT(fails(1, with_script("expect text Start")), HasSubstr("in quotes"));
}

TEST_F(Script, ExpectTextReadsATextFontsLettersAndAMissingOneIsTold) {
  dir_.write("p.kmc", R"(eDIPTFT43-A
TextFont: 1, "DejaVu Sans", 14
PowerOnMacro:
  #ZF 1
  #ZL 10,10, "Нагрев 62.5 °C"
  #ZL 10,50, "שלום עולם"
  #ZL 10,90, "Größe"
)");
  ok(with_script(R"(!word! = "Нагрев"
expect text !word!
expect text "62.5 °C"
expect text "שלום עולם"
expect text "Größe"
expect no text "Нагре")"));
  EXPECT_THAT(
      fails(1, with_script("Bytes: 27,\"ZL\",0,0,0,0,\"Q\",0\nexpect nothing", {"--werror"})),
      HasSubstr("[-Wmissing-character]"));
}

TEST_F(Script, IfTemplateAndForChooseAndRepeatSteps) {
  const char* script = R"(Template: Press, key, !label!
  tap key
  expect text !label!
EndTemplate
For: i, 1, 2
  If DEFINED(Wrong) && i == 2
    Press: Start, "Stop"
  Else
    Press: Start, "Go"
  EndIf
EndFor
expect reply 27,"A",1,5, 27,"A",1,5
)";
  EXPECT_THAT(ok(with_script(script)), HasSubstr("all 3 expectations"));
  EXPECT_THAT(fails(1, with_script(script, {"-DWrong"})),
              testing::AllOf(HasSubstr("t.uitest:3:"), HasSubstr("t.uitest:7")));
}

TEST_F(Script, WerrorCoversItsLinesAndTheDisplaysProblems) {
  for (const char* script : {"#ZZ 9,9\nexpect nothing", "#UI 0,0,7\nexpect nothing"}) {
    ok(with_script(script));
    EXPECT_THAT(fails(1, with_script(script, {"--werror"})), HasSubstr("t.uitest:1:"));
    ok(with_script(script, {"--werror", "-Wno-out-of-range", "-Wno-undefined-asset"}));
  }
}

TEST_F(Script, AFieldShowsItsSampleWhereThereIsNoHost) {
  dir_.write("p.kmc",
             dir_.read("p.kmc") + "Field: Level, 10,100, 199,149, 5, 5, 8, 1, \"-99.9\"\n");
  ok(with_script("expect text \"-99.9\""));
  const std::string host = '"' + program_path().string() + "\" info --port {port}";
  ok(with_script("expect no text \"-99.9\"", {"--run", host, "--timeout", "60000"}));
}

TEST_F(Script, ADumpOverAnInputIsRefusedAtTheStart) {
  EXPECT_THAT(fails(1, {"simulate", "p.kmc", "--listen", "0", "--dump", "p.kmc"}),
              HasSubstr("cannot write p.kmc"));
}

TEST_F(Script, NoOutputReplacesAnInputOrAnotherOutput) {
  dir_.write("more.kmi", "expect screen <s.png>\n");
  const char* script = "Include <more.kmi>\n";
  fails(1, with_script(script, {"--update", "-o", "s.png"}));
  ok(with_script(script, {"--update"}));
  for (const char* input : {"p.kmc", "t.uitest", "more.kmi", "s.png"}) {
    const std::string before = dir_.read(input);
    EXPECT_THAT(fails(1, with_script(script, {"--zoom", "2", "-o", input})), HasSubstr(input));
    EXPECT_EQ(dir_.read(input), before);
  }
}

}  // namespace
}  // namespace edipc::test
