#include "tests/flasher/line/shifts.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(Shifts, NoOperatorBreaksARule) {
  const ShiftTally tally = run_shifts(0, 60);
  EXPECT_THAT(tally.broken_rules, IsEmpty());
  EXPECT_GT(tally.passed, tally.units / 4);
  EXPECT_GT(tally.failed, tally.units / 10);
}

TEST(Shifts, AUnitThatIsChangedWhileItGetsItsTagAgainDoesNotPass) {
  EXPECT_THAT(run_shifts(2105, 1).broken_rules, IsEmpty());
}

TEST(Shifts, AnAnswerFromANewAddressSevenDoesNotMakeItsNeighbourNew) {
  EXPECT_THAT(run_shifts(2972, 1).broken_rules, IsEmpty());
}

}  // namespace
}  // namespace edipc::test
