// Finds the layout in which a program gives a vendor's file.
#pragma once

#include "adopt/learner.h"
#include "backends/images/calibration.h"

namespace edipc {

struct BuiltInFit {
  /// Nothing unless the display's own layout gives the file, with the numbers of `findings`.
  std::optional<Layout> layout{};
  Findings findings{};
  /// Set if the file is in that layout, but has other objects than the program.
  std::vector<adopt::Difference> differences{};
  /// In that case: the file's assets.
  std::map<ObjectId, Bytes> assets{};
  /// Why it does not fit.
  std::string failure{};
};

/// The display has a proved layout.
BuiltInFit try_built_in_layout(const adopt::Sample& sample);

}  // namespace edipc
