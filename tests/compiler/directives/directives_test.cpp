#include <fmt/core.h>

#include "assets/fonts/font_finder.h"
#include "assets/formats/fxt.h"
#include "assets/pictures/files/picture_files.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

using enum ObjectKind;

class Directives : public testing::Test {
 protected:
  Directives() {
    dir.write("a.png", write_png(Picture::filled({3, 2}, kWhite)));
    dir.write("b.png", write_png(Picture::filled({5, 4}, kBlack)));
    dir.write("f.fxt", "65\n#.\n##\n");
  }

  Compilation build(const std::string& lines, const std::string& model = "eDIPTFT43-A") {
    return compile_text(model + " \"t\"\n" + lines, dir.path(), options);
  }

  static Words names_in(const Compilation& compilation) {
    Words names;
    const Program program = compilation.program.value_or(Program());
    for (const Object& object : program.objects) names.push_back(describe(object.id));
    return names;
  }

  TempDir dir;
  CompileOptions options;
};

TEST_F(Directives, TitlesAreCutAndMayHoldNoControlByte) {
  const std::string title = " \"" + std::string(40, 'x') + '"';
  EXPECT_EQ(compile_text("eDIPTFT43-ATP" + title).program->title.size(), 32);
  EXPECT_EQ(compile_text("eDIP240-7" + title).program->title.size(), 30);
  EXPECT_THAT(messages_of(compile_text("eDIPTFT43-A \"a\",27")), HasSubstr("control byte 27"));
  EXPECT_THAT(messages_of(compile_text("Macro: 1")), HasSubstr("must name its display first"));
  EXPECT_THAT(messages_of(compile_text("eDIPTFT34-A")), HasSubstr("did you mean 'eDIPTFT"));
}

TEST_F(Directives, MacroHeadersInEverySpelling) {
  const Compilation result = build(
      "Makro: 1\n#DL\nTouchMacro 2:\n#DL\nPortMakro:3\n#DL\nbitmacro 4[1+1]:\n#DL\nMatrixMacro: 5 "
      "[3]\n#DL\n"
      "AnalogeMacro: "
      "6\n#DL\nProcessMacro7\n#DL\nPowerOnMakro:;x\n#DL\nResetMacro\n#DL\nWatchdogMacro:\n#"
      "DL\nBrownoutMacro:\n#DL\nMacro: 9");
  EXPECT_EQ(messages_of(result), "");
  EXPECT_THAT(names_in(result),
              ElementsAre("macro 1", "touch macro 2", "port macro 3", "bit macro 4[2]",
                          "matrix macro 5[3]", "analogue macro 6", "process macro 7",
                          "power-on macro", "reset macro", "watchdog macro", "brown-out macro"));
  EXPECT_THAT(
      names_in(build(
          "MenueMacro: 1\n#DL\nWakeUpPinMacro:\n#DL\nWakeUpTouchMacro:\n#DL\nWakeUpI2CMacro:\n#DL",
          "eDIP320-8")),
      testing::SizeIs(4));
}

TEST_F(Directives, ALaterDefinitionReplacesAndTakesTheLaterPlace) {
  const Compilation result = build(
      "Picture: 1 <a.png>\nPicture 2[1]<a.png>\nPicture 1, <b.png>\nMacro: 1\n#SB "
      "PICTURE_W(1),PICTURE_H(2,1),PICTURE_H(1,5)");
  EXPECT_THAT(names_in(result), ElementsAre("picture 2[1]", "picture 1", "macro 1"));
  EXPECT_EQ(bytes_of(result), hex("1B 'SB' 3 5 2 4"));
}

TEST_F(Directives, SizesAreThoseAfterConversion) {
  const Compilation result = build(
      "Button: 1 <a.png>,<a.png>\nAnimation: 1 <?.png>\nInstrument: 1 <b.png>,<b.png>\nMaxSize: "
      "2,2,0\nPicture: 1 <b.png>\nMacro: 1\n"
      "#SB "
      "BUTTON_W(1),BUTTON_H(1),ANIMATION_W(1),ANIMATION_H(1),INSTRUMENT_W(1),INSTRUMENT_H(1),"
      "PICTURE_W(1)");
  EXPECT_EQ(bytes_of(result), hex("1B 'SB' 7 3 2 5 4 5 4 2"));
}

TEST_F(Directives, EachPictureOptionHoldsForWhatFollows) {
  Picture source = picture_of("BBBB/BRGB/BBBB");
  source.pixels[5].r = 130;
  dir.write("c.png", write_png(source));
  const std::vector<std::pair<std::string, PictureOptions>> cases = {
      {"MaxSize: 2,3,0", {.max_size = Size{2, 3}, .keep_proportions = false}},
      {"MaxColorDepth: 4", {.max_depth = 4}},
      {"Dithering: 0", {.dithering = Dithering::kNone}},
      {"MakeTransparent: 9", {.make_transparent = 9}},
      {"RemoveBorder: 1", {.margin = Margin::kCutPlain}},
      {"DoRLE: 0", {.rle = RleMode::kNever}},
      {"AlphaThreshold: 0", {.alpha_threshold = 0}},
      {"DoGamma: 1", {.apply_gamma = true}},
      {"Compress: 1", {.differences = true}}};
  const auto record = [&](const PictureOptions& o) {
    return convert_asset(AssetFormat::kG16Picture, {{dir / "c.png"}}, o).record;
  };
  for (const auto& [line, expected] : cases) {
    const Compilation result = build("Picture: 1 <c.png>\n" + line + "\nPicture: 2 <c.png>");
    EXPECT_EQ(bytes_of(result, {kPicture, 1}), record({})) << line;
    EXPECT_EQ(bytes_of(result, {kPicture, 2}), record(expected)) << line;
  }
}

TEST_F(Directives, WindowsNamesAreFound) {
  dir.write("Sub Folder/Ünï;1.FXT", "66\n#");
  dir.write("Sub Folder/e\u0301.fxt", "67\n#");
  dir.write("Sub Folder/Part.kmi", "Font: 2 <É.FXT>\nPath: <nowhere>\nMacro: 1\n#X 1");
  const Compilation result = build(
      "Path: <sub folder\\>\nFont: 1 <üNÏ;1.fxt>\nInclude <PART.KMI>\n#X 2\nFont: 3 "
      "<..\\F.FXT>\nFont: 4 <f.fxt>\nFont: 5 <é.fxt>");
  EXPECT_EQ(messages_of(result), "");
  EXPECT_EQ(bytes_of(result), hex("1B 'X' 1 1B 'X' 2"));
  EXPECT_EQ(result.inputs.size(), 5);
}

TEST_F(Directives, AnIncludeFallsBackToItsIncludersPath) {
  dir.write("fonts/g.fxt", "66\n#");
  dir.write("parts/p.kmi", "Font: 1 <g.fxt>\n#QQ");
  const std::string messages = messages_of(build("Path <fonts>\nInclude <..\\parts\\p.kmi>"));
  EXPECT_THAT(messages, testing::ContainsRegex(
                            "p.kmi:2:2: error: unknown command.*included from .*test.kmc:3"));
  EXPECT_THAT(messages, Not(HasSubstr("g.fxt")));
}

TEST_F(Directives, AnAbsoluteNameIsMatchedByItsTailWithAWarning) {
  dir.write("Splash/s.fxt", "66\n#");
  const TempDir library;
  library.write("Fonts/l.fxt", "67\n#");
  library.write("default_font.kmi", "Font: 3 <Fonts\\l.fxt>");
  options.include_folders = {library.path()};
  const Compilation result = build(
      "Path <C:\\Work\\Robot\\splash>\nFont: 1 <s.fxt>\nFont: 2 <D:\\EA\\Fonts\\L.FXT>\nInclude "
      "<..\\..\\default_font.kmi>");
  EXPECT_THAT(names_in(result), ElementsAre("font 1", "font 2", "font 3"));
  EXPECT_THAT(messages_of(result),
              testing::ContainsRegex("2:6: warning: .*/Splash/.*4:9: warning: .*/Fonts/l.fxt"));
  EXPECT_THAT(messages_of(result), Not(HasSubstr("stand-in")));
}

TEST_F(Directives, NamesThatDifferOnlyInCaseAreNotGuessedBetween) {
  dir.write("F.FXT", "66\n#");
  EXPECT_EQ(messages_of(build("Font: 1 <f.fxt>")), "");
  EXPECT_THAT(messages_of(build("Font: 1 <f.Fxt>")), HasSubstr("both"));
}

TEST_F(Directives, StandInsGiveEveryDefaultNumberAndOneWarning) {
  const Compilation tft = build(
      "include <..\\default_font.kmi>\ninclude <default_pattern.kmi>\ninclude "
      "<default_border.kmi>");
  EXPECT_THAT(messages_of(tft), HasSubstr("-I"));
  EXPECT_EQ(tft.diagnostics.size(), 1);
  EXPECT_EQ(names_in(tft).size(), 8 + 20 + 43);
  EXPECT_EQ(bytes_of(tft, {kBorder, 20})[1], 4);
  EXPECT_EQ(bytes_of(tft, {kBorder, 31})[0], 2);
  const Compilation mono = build(
      "include <default_constant.kmi>\ninclude <default_font.kmi>\ninclude "
      "<default_pictures.kmi>\nMacro: 1\n"
      "#SB BIGZIF57,EIN,INVREPL,BLINKINVERS,PICTURE_W(1),PICTURE_H(3),PICTURE_W(4),PICTURE_W(5)",
      "eDIP320-8");
  EXPECT_EQ(bytes_of(mono), hex("1B 'SB' 8 7 1 5 2 3C 0D 2A 24"));
}

TEST_F(Directives, WinFontRangesAreNotArithmetic) {
  std::filesystem::copy(find_font("DejaVu Sans", {}).face.file, dir / "own.ttf");
  const Compilation result = build(
      "WinFont: 1, \"DejaVu Sans\",-52,0, 52 + 55-60 + $416, 22\nWinFont 2 <OWN.TTF>,0,1, 32,40, "
      "12");
  EXPECT_EQ(messages_of(result), "");
  EXPECT_EQ(to_hex(ByteView(bytes_of(result, {kFont, 1})).subspan(16, 2)), "34 3B");
  EXPECT_EQ(to_hex(ByteView(bytes_of(result, {kFont, 2})).subspan(16, 2)), "20 28");
  EXPECT_THAT(messages_of(build("WinFont: 1, \"Segoe Nothing\",0,0, 65, 9")),
              HasSubstr("\"Segoe Nothing\" is not installed; using"));
}

TEST_F(Directives, CyrillicAndGreekGetTheCodesOfTheirWinFonts) {
  const std::string fonts =
      "WinFont: 1, \"DejaVu Sans\",204,0, 32-255, 16\nWinFont: 2, \"DejaVu Sans\",161,0, 193-254, "
      "16\n";
  EXPECT_EQ(bytes_of(build("Macro: 1\n#ZT \"Да Ωμ\"\n" + fonts)), hex("1B 'ZT' C4 E0 20 D9 EC"));
  EXPECT_THAT(
      messages_of(build(fonts + "WinFont: 3, \"DejaVu Sans\",-1,0, $414, 16\nString: 1 \"Д\"")),
      HasSubstr("disagree on 'Д' (U+0414): they give it the codes 1 and 196"));
}

TEST_F(Directives, TransferDirectivesAreOnlyRecorded) {
  const Compilation result =
      build("AutoScan: 0\nCOM11: 9600\nRS485Adr: 4\nVERIFY\nSimulation\nDestination <out\\New.df>");
  const TransferDefaults& transfer = result.transfer;
  EXPECT_EQ(std::tuple(transfer.auto_scan, transfer.com_port, transfer.baud, transfer.bus_address),
            std::tuple(false, 11, 9600, 4));
  EXPECT_TRUE(transfer.verify && transfer.simulation);
  EXPECT_EQ(result.destination, dir / "out/New.df");
  EXPECT_EQ(build("USB: 230400, \"eDIP Programmer\"").transfer.baud, 230400);
  EXPECT_EQ(build("USB: \"eDIP Programmer\"").transfer.usb_name, "eDIP Programmer");
}

TEST_F(Directives, ExportsHaveTheVendorsNamesAndNeverAFolder) {
  const Compilation result = build(
      "ExportMacro: 3, \"char flash\"\nMacro: 5\n#TA\nExportMacro: 1,<..\\..\\own.h>\nTouchMacro: "
      "1\n#TA\nExportMacro: 0\nMacro: 6\n#TA\n"
      "ExportOverview: 3\nExportWinFont: 1\nLogFontWidth: 4\nWinFont: 9, \"Arial\",0,0, 66-67, "
      "8\nAnimation: 1 <a.png>,<a.png>\n"
      "ExportOverview: 0\nWinFont: 8, \"../x\",204,1, 66, 8");
  Words names;
  for (const auto& [name, content] : result.exports) names.push_back(name);
  ASSERT_THAT(names, ElementsAre("Animation1_a_PNG_1-2.bmp", "Font8____x_RUSSIAN_B_66-66_8.fxt",
                                 "Font9_Arial_ANSI_N_66-67_8.bmp", "Font9_Arial_ANSI_N_66-67_8.fxt",
                                 "Macro_5.bin", "Macro_5.h", "own.h"));
  EXPECT_EQ(result.exports.at("Macro_5.bin"), hex("1B 'TA'"));
  EXPECT_THAT(as_text(result.exports.at("Macro_5.h")),
              HasSubstr("#define MACRO_5_LEN 3\nchar flash MACRO_5[MACRO_5_LEN] =\n{\n  27,84,65"));
  EXPECT_THAT(as_text(result.exports.at("own.h")), HasSubstr("unsigned char TOUCHMACRO_1["));
  EXPECT_EQ(read_fxt(result.exports.at(names[3])).extent(), (Size{7, 8}));
  EXPECT_GT(read_bmp(result.exports.at(names[2])).size.width, 14);
  EXPECT_THAT(result.log, HasSubstr("66:'B'=  7"));
}

TEST_F(Directives, WhatTheTargetLacksNamesTheDevicesThatHaveIt) {
  EXPECT_THAT(messages_of(build("Button: 1 <a.png>", "eDIP240-7")),
              HasSubstr("has no buttons; only the eDIPTFT32-A, eDIPTFT43-A"));
  EXPECT_THAT(messages_of(build("Macro: 1[1]", "eDIP240-7")), HasSubstr("and eDIP320-8 do"));
  EXPECT_THAT(messages_of(build("PowerOnMacro:", "KIT320F-8")),
              HasSubstr("has no power-on macros"));
  EXPECT_THAT(messages_of(build("Picture: 1 <a.png>,<a.png>", "eDIP240-7")),
              HasSubstr("second picture is unknown"));
  EXPECT_EQ(bytes_of(build("Picture: 1 <a.png>,<a.png>", "eDIP320-8"), {kPicture, 1})[11], 2);
}

TEST_F(Directives, TheKitTakesPatternsFromGlyphs) {
  dir.write(
      "p.fxt",
      write_fxt({.first = 55, .frames = {Frame::filled({16, 16}, 1), Frame::filled({16, 16}, 0)}}));
  EXPECT_THAT(names_in(build("Pattern: <p.fxt>", "KIT320F-8")),
              ElementsAre("pattern 55", "pattern 56"));
  EXPECT_THAT(names_in(build("Pattern: 56 <p.fxt>", "KIT320F-8")), ElementsAre("pattern 56"));
  EXPECT_THAT(messages_of(build("Border: <p.fxt>", "KIT320F-8")),
              HasSubstr("16x16, but border 55 must be 24x24"));
}

TEST_F(Directives, TheGe120TakesPicturesAndGlyphsFromFiles) {
  dir.write("g.png", write_png(picture_of(".WWW/WWWW/WWWW/WWWW/WWWW/WWW.")));
  EXPECT_EQ(bytes_of(build("Macro: 1\n#U 1,2,<b.png>\n#E 3,<g.png>", "GE120-5NV24")),
            hex("'U' 1 2 5 4 F F F F F 'E' 3 01 00 00 20"));
}

TEST_F(Directives, DefinesComeFirstAndWarningsCanBeSwitched) {
  options.defines = {"A=$10", "B", "!T!=a\"b;", "U=\"c\""};
  EXPECT_EQ(bytes_of(build("Macro: 1\n#SB A,B,!T!,!U!")), hex("1B 'SB' 7 10 1 'a\"b;c'"));
  EXPECT_THAT(messages_of(build("A = 1")), HasSubstr("replaces the value that -D gave 'A'"));
  options.firmware = Firmware{14};
  const std::string lines = "Macro: 1\n#IN 1\n#GS 1,1\n#MN 9";
  EXPECT_THAT(messages_of(build(lines)),
              testing::ContainsRegex("4:2: warning: #GS needs firmware 1.5.*undefined-macro"));
  options.warnings.apply("no-undefined-macro");
  options.warnings.apply("error=firmware");
  EXPECT_EQ(build(lines).diagnostics.size(), 1);
  EXPECT_FALSE(build(lines).program);
}

TEST_F(Directives, TheOrientationDecidesWhatIsOffTheScreen) {
  EXPECT_EQ(messages_of(build("Macro: 1\n#DO 1\n#GP 0,479\nMacro: 2\n#GP 0,479\n#GP 479,0")), "");
  EXPECT_THAT(messages_of(build("Macro: 1\n#DO 1\n#GP 479,0")), HasSubstr("ends at 271,479"));
}

TEST(GlyphCheck, AUserGlyphMustHaveTheFontsSize) {
  const auto messages = [](std::string_view lines) {
    return messages_of(compile_text(fmt::format("GE120-5NV24\nMacro: 0\n{}", lines)));
  };
  EXPECT_THAT(messages("#F 3,1,1\n#E 1, 4,2,127,2,4,0"),
              HasSubstr("has 6 bytes, but the display takes 16 in font 3"));
  EXPECT_THAT(messages("#E 1, 4,2,127"), HasSubstr("4 in font 1, 6 in font 2 or 16 in font 3"));
  EXPECT_EQ(messages("#E 1, 4,2,127,2,4,0\n#F 2,1,1\n#E 2, 4,2,127,2,4,0"), "");
}

TEST(Messages, ComeInSourceOrderAndNameWhatWasSearched) {
  const TempDir dir;
  dir.write("art/more.kmi", "WinFont: 2,\"No Such\",0,0,65,9\n#ZF 9\nPicture: 1 <absent.png>");
  const Compilation result = compile_text(
      "eDIPTFT32-A\nMacro: 1\n#MN 5\n#GD 0,0,320,240\n#GD 0,0,321,0\nWinFont: 1,\"No "
      "Such\",0,0,65,9\nWinFont: 2,\"no such\",0,0,65,9\n#TC 7",
      dir.path());
  Words names;
  for (const Diagnostic& diagnostic : result.diagnostics)
    names.push_back(fmt::format("{} {}", diagnostic.location.line, diagnostic.name));
  EXPECT_THAT(names, ElementsAre("3 undefined-macro", "5 off-screen", "6 font-substitute",
                                 "8 out-of-range"));
  EXPECT_THAT(messages_of(compile_text("eDIPTFT32-A\nInclude <art/more.kmi>", dir.path(),
                                       {.include_folders = {dir.path()}})),
              HasSubstr(fmt::format("looked in {0}/art/ and {0}/", dir.path().string())));
}

TEST(Messages, FitTheMonochromeModels) {
  const auto messages = [](const std::string& source) {
    return messages_of(compile_text(source, "/none", {.firmware = Firmware{12}}));
  };
  for (const std::string line : {"#AE 19", "#UB 3", "#YH 101", "#YW 8,0", "#YW 1,3"})
    EXPECT_THAT(messages("eDIP240-7\nMacro: 1\n" + line), HasSubstr("out-of-range")) << line;
  for (const std::string line : {"#SI", "#YH 254"})
    EXPECT_THAT(messages("eDIP240-7\nMacro: 1\n" + line), HasSubstr("needs firmware 1.3")) << line;
  EXPECT_EQ(messages("eDIP240-7\nMacro: 1\n#UW 3\n#AQ 2\n#BR 1,0,0,9,9,0,255,1,1"), "");
  EXPECT_THAT(messages("eDIP240-7\nMacro: 1\n#ZF 5"), HasSubstr("font 5 is never defined"));
  EXPECT_EQ(messages("eDIP128-6\nWakeupPinMacro:\n#ZF 5\n#DK '+'\n#DO 1\n#GP 63,127"), "");
  EXPECT_THAT(messages("KIT240-7 \"old\""), HasSubstr("the KIT240-7 is not supported"));
  EXPECT_THAT(messages("eDIP420-7 \"new\""), HasSubstr("unknown display"));
}

}  // namespace
}  // namespace edipc::test
