#include "support/text.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(Mistakes, AreAnsweredWithTheirRealCause) {
  const Bytes cases = read_file(source_root() / "tests/compiler/cases/mistakes.txt");
  for (const std::string_view line : split(trim(as_text(cases)), '\n')) {
    if (line.starts_with(';')) continue;
    const std::size_t arrow = line.find(" => ");
    std::string source(line.substr(0, arrow));
    std::ranges::replace(source, '|', '\n');
    const Compilation result = compile_text("eDIPTFT43-A\nMacro: 1\n" + source);
    EXPECT_THAT(result.diagnostics,
                testing::Contains(testing::Field(
                    &Diagnostic::remedy, testing::HasSubstr(std::string(line.substr(arrow + 4))))))
        << source << '\n'
        << messages_of(result);
  }
}

}  // namespace
}  // namespace edipc::test
