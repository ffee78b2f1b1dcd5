#include "tests/frontend/workbooks.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

/// Each string as "number[page]=text", or else the diagnostics.
std::string strings_from(std::string_view table, const std::string& before = "") {
  const TempDir dir;
  dir.write("t.csv", table);
  const Compilation result =
      compile_text("eDIPTFT43-A\n" + before + "\nStringTable: <T.CSV>", dir.path());
  if (!result.program) return messages_of(result);
  std::string text;
  for (const Object& string : result.program->objects) {
    text += describe(string.id).substr(7) + '=' +
            reinterpret_cast<const char*>(string.bytes.data()) + ' ';
  }
  return text;
}

TEST(StringTable, GivesTheSameHoweverASpreadsheetSavesIt) {
  const std::vector<std::string> tables = {
      "id,English,German\n1,Door,Tür\n2,OK,\n",
      "1,Door,Tür\n2,OK",
      "id, English, German\n1, Door, \"Tür\"\n2, OK,",
      "id;English;German\r\n1;Door;T\xFCr\r\n;;\r\n\r\n2;OK;\r\n",
      "\xEF\xBB\xBFid\tEnglish\tGerman\r1\tDoor\tTu\u0308r\r2\tOK\t \r",
      "Panel texts, revision 3\n\nid;English;German\n1;Door;Tür\n2;OK;",
      "Panel texts,,\nExported,2026-01-05,\n,,\nid,English,German\n1,Door,Tür\n2,OK,",
      "\"id\",\"English\",\"German\"\n\"1\",\"Door\",\"Tür\"\n\"2\",\"OK\",\"\"",
      ",English,German,Comment\n1.0,Door,Tür,on the left\n 2\u00A0,OK,,",
      "nr,Page 0,Page 1,,\n1,Door,Tür,,\nSecond screen:,,,,\n2,OK,,,",
  };
  for (const std::string& table : tables)
    EXPECT_EQ(strings_from(table), "1=Door 1[1]=T\xFCr 2=OK ") << table;
}

TEST(StringTable, HeadingsMayGiveThePages) {
  EXPECT_EQ(strings_from("id,3,en\n7,drei,null", "EN = 0"), "7[3]=drei 7=null ");
  EXPECT_THAT(strings_from("id,DE,French\n7,a,b", "DE = 2"),
              HasSubstr("t.csv:1:1: error: some headings give their page, but 'French' does not"));
}

TEST(StringTable, ANameIsAConstantOrGetsAFreeNumber) {
  EXPECT_EQ(strings_from("name,text\nNew,a\nKnown,b\n2,c\nLast,d", "Known = 1"),
            "3=a 1=b 2=c 4=d ");
}

TEST(StringTable, TextShowsAsTypedAndALineBreakStartsALine) {
  EXPECT_EQ(strings_from("1,\"a\r\nb|c\\d\""), "1=a|b\\|c\\\\d ");
  EXPECT_EQ(strings_from("1,Tür", "Include <default_constant.kmi>"), "1=T\x81r ");
}

TEST(StringTable, ABlankAtAnEndIsKeptAndNamedUnlessQuoted) {
  const TempDir dir;
  dir.write("t.csv", "1,Speed: \n2,\" rpm\"");
  const Compilation result = compile_text("eDIPTFT43-A\nStringTable: <t.csv>", dir.path());
  EXPECT_EQ(bytes_of(result, {ObjectKind::kString, 1}), hex("'Speed: ' 0"));
  EXPECT_THAT(messages_of(result),
              testing::AllOf(HasSubstr("t.csv:1:1: warning"), Not(HasSubstr("t.csv:2"))));
}

TEST(StringTable, AFaultNamesItsLine) {
  EXPECT_THAT(strings_from("id,en\n1,a\n1,b"),
              HasSubstr("t.csv:3:1: error: string 1 has a row already, in line 2"));
  EXPECT_THAT(strings_from("id,en\n300,a"),
              HasSubstr("t.csv:2:1: error: the string's number is 300"));
  EXPECT_THAT(strings_from("id,en\n1,a\n2,Hello, world"),
              HasSubstr("t.csv:3:1: error: column 3 has a text but no heading"));
  EXPECT_THAT(strings_from("id,en\nA,a\nB,Hello, world"),
              HasSubstr("t.csv:3:1: error: column 3 has a text but no heading"));
  EXPECT_THAT(strings_from("id,en\ntwo words,a"), HasSubstr("neither a number nor a name"));
  EXPECT_THAT(strings_from("Yes,Ja\nNo,Nein"), HasSubstr("cannot tell whether"));
}

TEST(StringTable, SkipsColumnsOfRemarks) {
  for (const char* heading :
       {"Developer comment", "Max length", "MaxLen", "German notes", "Status"}) {
    EXPECT_EQ(strings_from("id,English," + std::string(heading) + ",German (max. 20)\n1,a,9,b"),
              "1=a 1[1]=b ")
        << heading;
  }
  EXPECT_EQ(strings_from("id,Status\n1,a"), "1=a ");
  EXPECT_EQ(strings_from("id,Serbian (sr),0 [en]\n1,a,b", "Serbian = 2"), "1[2]=a 1=b ");
}

std::string about_table(std::string_view table,
                        const std::string& font = "TextFont: 1, \"DejaVu Sans\", 12",
                        const CompileOptions& options = {}) {
  const TempDir dir;
  dir.write("t", table);
  return messages_of(compile_text("eDIPTFT43-A\nStringTable: <t>\n" + font, dir.path(), options));
}

// The bytes are iconv's for "Дверь", "Да", "门已打开", "Błąd" and "Dveře otevřené, čekám".
TEST(StringTable, NamesWhatASpreadsheetHasSpoilt) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"id;Other\n1;\xC4\xE2\xE5\xF0\xFC", "another code page"},
      {"id;Other\n1;\xC4\xE0", "another code page"},
      {"id;Other\n1;\xC3\xC5\xD2\xD1\xB4\xF2\xBF\xAA", "another code page"},
      {"id;Other\n1;B\xB3\xB9"
       "d",
       "another code page"},
      {"id;Czech\n1;Dve\xF8"
       "e otev\xF8"
       "en\xE9, \xE8"
       "ek\xE1m",
       "--encoding CP1250"},
      {"id;Other\n1;????? ???????", "question marks"},
      {"id;Other\n1;B??d", "? in place of a letter"},
      {"id;Other\n1;TÃ¼r", "once opened as Windows-1252"},
      {"id;Other\n1;T\uFFFDr", "wrong encoding"},
      {"id;Other\n1;#NAME?", "the spreadsheet's error #NAME?"},
      {"id;English;Room\n1;a;20\n2;b;12", "only numbers"},
  };
  for (const auto& [table, message] : cases)
    EXPECT_THAT(about_table(table), HasSubstr(message)) << table;
}

TEST(StringTable, RaisesNoAlarmForWesternTexts) {
  for (const char* text : {"T\xFCr ge\xF6"
                           "ffnet?",
                           "Gr\xF6\xDF"
                           "e in m\xB3/h, 20 \xB0"
                           "C",
                           "\xAB cr\xE9\xE9\xE9 \xBB",
                           "\xBFSe\xF1"
                           "al?",
                           "#1 pump!", "\xC5", "Really??"})
    EXPECT_EQ(about_table("id;Text\n1;" + std::string(text)), "") << text;
  // This font shows the bytes as they were meant.
  EXPECT_EQ(about_table("1;\xC4\xE2\xE5\xF0\xFC", "WinFont: 1, \"DejaVu Sans\", 204,0, 32-255, 14"),
            "");
}

TEST(StringTable, ListsUntranslatedCellsWhenAsked) {
  const std::string table = "id,English,German,French,Note\nDoor,a,,,\nPump,a,b,c,";
  EXPECT_EQ(about_table(table), "");
  CompileOptions options;
  options.warnings.apply("untranslated");
  EXPECT_THAT(about_table(table, "", options),
              testing::AllOf(HasSubstr("'Door' has no text for German and French"),
                             Not(HasSubstr("Pump"))));
}

TEST(StringTable, ReadsAWorkbookAndNamesItsCells) {
  const Bytes good = workbook_of("<row><c><v>7</v></c><c t='str'><v>Tür</v></c></row>");
  EXPECT_EQ(strings_from(as_text(good)), "7=T\xFCr ");
  const Bytes dated = workbook_of("<row r='4'><c><v>7</v></c><c s='1'><v>46023</v></c></row>");
  EXPECT_THAT(about_table(as_text(dated)),
              HasSubstr("t:4:1: warning: the text in column B is a date"));
}

TEST(StringTable, NamesTheConstantThatARowHasItsNumberFrom) {
  const TempDir dir;
  for (const char* rows : {"Orange,a\n", "White,a\nGap,b\n", "Wide,a\n"}) {
    dir.write("t.csv", std::string("id,English\n") + rows);
    const std::string source =
        "eDIPTFT43-A\nAutoNumber: 1\nOrange = 10\nWhite = 8\nGap = 8\nWide = 480\n"
        "StringTable: <t.csv>";
    EXPECT_THAT(messages_of(compile_text(source, dir.path())), HasSubstr("is a constant already"));
  }
}

}  // namespace
}  // namespace edipc::test
