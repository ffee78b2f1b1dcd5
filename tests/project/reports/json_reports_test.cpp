#include "project/reports/json_reports.h"

#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

// The rules are those of SARIF 2.1.0, sections 3.11.5 and 3.11.6.
TEST(Sarif, AUsersTextIsNoPlaceholderAndNoLink) {
  const Diagnostic error{Severity::kError, R"(no {0} [here](1) in art\a, nor \[.)"};
  EXPECT_THAT(format_diagnostics({error}, DiagnosticFormat::kSarif, "p.kmc"),
              HasSubstr(R"("no {{0}} \\[here\\](1) in art\\a, nor \\\\\\[.")"));
  EXPECT_THAT(format_diagnostics({error}, DiagnosticFormat::kJson, "p.kmc"),
              HasSubstr("{0} [here](1)"));
}

}  // namespace
}  // namespace edipc::test
