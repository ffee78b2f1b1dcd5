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

}  // namespace
}  // namespace edipc::test
