// The sources in cases/ carry their own expectations, so that a new case is one line.
#include "support/text.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

std::string case_file(const char* name) {
  return std::string(as_text(read_file(source_root() / "tests/compiler/cases" / name)));
}

/// By line number: what follows the last `mark`. The first line only explains the file.
std::map<int, std::string> expectations(std::string_view source, std::string_view mark) {
  std::map<int, std::string> found;
  int number = 0;
  for (const std::string_view line : split(source, '\n')) {
    const std::size_t at = line.rfind(mark);
    if (++number > 1 && at != std::string_view::npos) found[number] = line.substr(at + mark.size());
  }
  return found;
}

TEST(Cases, EachLineGivesItsBytes) {
  const std::string source = case_file("language.kmc");
  const Bytes actual = bytes_of(compile_text(source));
  ByteReader reader(actual);
  for (const auto& [line, text] : expectations(source, "; = ")) {
    const Bytes expected = hex(text);
    ASSERT_EQ(to_hex(reader.take(std::min(expected.size(), reader.remaining()))), to_hex(expected))
        << "language.kmc:" << line;
  }
  EXPECT_EQ(reader.remaining(), 0);
}

TEST(Cases, EachLineGivesItsDiagnosticAndNoOtherLineAny) {
  for (const char* name : {"errors.kmc", "checks.kmc", "characters.kmc"}) {
    const std::string source = case_file(name);
    std::map<int, std::string> actual;
    for (Diagnostic& diagnostic : compile_text(source).diagnostics) {
      diagnostic.source_line.clear();
      actual[diagnostic.location.line] += format_diagnostic(diagnostic);
    }
    for (const auto& [line, text] : expectations(source, "; ! ")) {
      EXPECT_THAT(actual[line], HasSubstr(text)) << name << ':' << line;
      actual.erase(line);
    }
    EXPECT_THAT(actual, IsEmpty()) << name;
  }
}

}  // namespace
}  // namespace edipc::test
