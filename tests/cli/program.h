// A fixture that runs the real program.
#pragma once

#include "tests/helpers/testing.h"

namespace edipc::test {

/// Runs the real program in a folder of its own.
class Cli : public testing::Test {
 protected:
  [[nodiscard]] Outcome call(const Words& arguments) const { return edipc(arguments, dir_.path()); }

  /// Fails the test unless the status is 0. Gives standard output.
  std::string ok(const Words& arguments) {
    const Outcome outcome = call(arguments);
    EXPECT_EQ(outcome.status, 0) << arguments[0] << ": " << outcome.err;
    return outcome.out;
  }

  /// Fails the test unless the status is this one. Gives standard error.
  std::string fails(int status, const Words& arguments) {
    const Outcome outcome = call(arguments);
    EXPECT_EQ(outcome.status, status) << arguments[0] << ": " << outcome.out << outcome.err;
    return outcome.err;
  }

  /// As art_of() gives it.
  [[nodiscard]] std::string art_in(const Path& file) const;
  void write_art(const Path& file, std::string_view rows) const;

  TempDir dir_;
};

/// The source of a sample.
std::string sample(const std::string& name);
Words sample_names();

}  // namespace edipc::test
