#include "frontend/xlsx.h"

#include "tests/frontend/workbooks.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(Xlsx, GivesWhatLibreOfficeWasGiven) {
  const Path seeds = source_root() / "tests/fuzz/seeds/xlsx";
  const std::vector<CsvRow> rows = parse_xlsx(read_file(seeds / "libreoffice.xlsx"));
  ASSERT_EQ(rows.size(), 4);
  EXPECT_THAT(rows[0].cells, ElementsAre("id", "English", "Chinese", "Max length"));
  EXPECT_THAT(rows[1].cells, ElementsAre("Door", "Door <open> & \"ajar\"", "门已打开", "20"));
  EXPECT_THAT(rows[2].cells, ElementsAre("7", "two\nlines", "", "0.5"));
  EXPECT_THAT(rows[3].cells, ElementsAre("Up", "#NAME?"));
  EXPECT_EQ(rows[3].line, 5);
}

TEST(Xlsx, ReadsEachKindOfCell) {
  const std::vector<CsvRow> rows = parse_xlsx(workbook_of(
      "<row r='2'><c r='B2' t='s'><v>0</v></c><c "
      "t='inlineStr'><is><t>a_x000D_\nb_x005F_x0041_</t></is></c>"
      "<c t='str'><f>A1</f><v>sum</v></c><c t='b'><v>1</v></c><c><v>0.30000000000000004</v></c>"
      "<c s='1'><v>46023</v></c><c><f>A1</f></c><c r='Z2' s='1'/></row><row r='3'/>",
      "<si><r><t>東</t></r><r><rPr><b/></rPr><t>京</t></r><rPh><t>トウ</t></rPh></si>"));
  ASSERT_EQ(rows.size(), 1);
  EXPECT_THAT(rows[0].cells,
              ElementsAre("", "東京", "a\nb_x0041_", "sum", "TRUE", "0.3", "46023", "#N/A"));
  EXPECT_THAT(rows[0].formatted, ElementsAre(6));
}

TEST(Xlsx, RefusesWhatIsDamagedOrPastTheLimits) {
  const Bytes good = workbook_of("<row><c><v>1</v></c></row>");
  Bytes changed = good;
  changed[as_text(good).find("<v>1") + 3] = '2';
  std::string wide;
  for (int i = 0; i < 70; ++i) wide += "<row><c r='XFD1'><v>1</v></c></row>";
  std::string repeated = "<row>";
  for (int i = 0; i < 400; ++i) repeated += "<c t='s'><v>0</v></c>";
  const std::vector<std::pair<Bytes, std::string>> cases = {
      {to_bytes(ByteView(good).first(good.size() / 2)), "cut short"},
      {changed, "damaged"},
      {zip_of({{"content.xml", "<a/>"}}), "no .xlsx workbook"},
      {zip_of({{"_rels/.rels", "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>"}}), "document type"},
      {workbook_of("<row><c t='s'><v>9</v></c></row>"), "a text of row 1 is missing"},
      {workbook_of("<row>"), "XML is damaged"},
      {workbook_of(wide), "a million cells"},
      {workbook_of(repeated + "</row>", "<si><t>" + std::string(100'000, 'a') + "</t></si>"),
       "32 MiB"},
  };
  for (const auto& each : cases)
    EXPECT_THAT(error_of([&] { parse_xlsx(each.first); }), HasSubstr(each.second));
}

}  // namespace
}  // namespace edipc::test
