// A small project whose drawings test the rules that the preview follows.
#pragma once

#include "backends/program.h"

namespace edipc {

/// It has only kinds whose place in flash is proved, and spans several blocks. Two `editions`
/// differ in one byte of a block in the middle. Its power-on macro keeps `address`.
Program test_card_program(const Device& device, int edition, std::optional<int> address);

struct TestFigure {
  std::string_view name;
  /// They clear the screen first.
  Bytes commands;
};
std::vector<TestFigure> test_figures(const Device& device);

/// Every figure lies within this.
inline constexpr Rect kTestFigureArea{0, 0, 63, 47};

}  // namespace edipc
