#include "frontend/csv.h"

#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(Csv, FindsTheSeparator) {
  for (const char* text :
       {"a,\"x;y, z\"\nb,w", "a;\"x;y, z\"\nb;w", "a\tx;y, z\nb\tw", "sep=|\na|x;y, z\nb|w"}) {
    const std::vector<CsvRow> rows = parse_csv(text);
    ASSERT_EQ(rows.size(), 2) << text;
    EXPECT_THAT(rows[0].cells, ElementsAre("a", "x;y, z")) << text;
  }
}

TEST(Csv, ReadsQuotesAndCountsTheirLines) {
  const std::vector<CsvRow> rows = parse_csv("1,\"say \"\"hi\"\"\nagain\",,\n,,\n\n2,5\" disk");
  ASSERT_EQ(rows.size(), 2);
  EXPECT_THAT(rows[0].cells, ElementsAre("1", "say \"hi\"\nagain"));
  EXPECT_THAT(rows[1].cells, ElementsAre("2", "5\" disk"));
  EXPECT_EQ(rows[1].line, 5);
}

TEST(Csv, NamesTheLineOfAnOpenQuote) {
  EXPECT_THAT(error_of([] { parse_csv("1,a\n2,\"b\n3,c"); }),
              HasSubstr("line 2: a quoted cell is never closed"));
}

}  // namespace
}  // namespace edipc::test
