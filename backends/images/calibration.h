// Settling the directory numbers that are only assumed.
#pragma once

#include <map>
#include <string>

#include "backends/images/image.h"

namespace edipc {

/// What was learnt about one kind.
struct Finding {
  std::optional<int> directory{};
  /// How it was confirmed, or why not.
  std::string reason{};
};
using Findings = std::map<ObjectKind, Finding>;

/// Looks for the objects of `ours` in the directories of the vendor's build of the same source.
/// An asset without bytes matches any.
Findings find_directories(const Program& ours, const FlashImage& vendor);

/// The confirmed numbers. The other kinds keep their assumed directory, or take a free one.
/// A directory that two kinds claim confirms neither, and `findings` is changed to say so.
Layout layout_from(const Layout& built_in, Findings& findings);

}  // namespace edipc
