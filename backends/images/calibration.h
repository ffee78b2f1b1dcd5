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
Findings find_directories(const Program& ours, const FlashImage& vendor);

/// The confirmed numbers. The other kinds keep their assumed directory, or take a free one.
/// A directory that two kinds claim confirms neither, and `findings` is changed to say so.
Layout layout_from(const Layout& built_in, Findings& findings);

/// An image in which every directory that is not proved answers to three numbers, whichever
/// kind it really holds, and each answer tells the directory.
namespace probe {
/// Sends kMark and the directory's number.
inline constexpr int kMacro = 1;
inline constexpr std::uint8_t kMark = 0xD1;
/// A white line of one dot more than the directory's number.
inline constexpr int kPicture = 3;
/// The same, as text in kFont.
inline constexpr int kString = 4;
inline constexpr int kFont = 1;
inline constexpr std::string_view kTitle = "edipc calibration";

/// Its power-on macro keeps the RS-485 `address` that a project has given the display, if any.
FlashImage image(const Device& device, std::optional<int> address = {});
}  // namespace probe

}  // namespace edipc
