// Reads a display's screen as a person would.
#pragma once

#include "project/project.h"
#include "simulator/display.h"

namespace edipc {

/// The characters that a font's codes stand for, where the project knows them. `project` may be
/// null.
std::optional<std::u32string> read_codes(const Project* project, std::optional<ObjectId> font,
                                         ByteView codes);

/// What can be read on a screen at one moment. Texts that stand side by side make one row,
/// whichever commands drew them, and a text of several lines is also read across its line ends.
class ScreenText {
 public:
  /// The display must track text. `project` may be null.
  ScreenText(const sim::Display& display, const Project* project);

  /// Only whole words and numbers count: "2.5" is not in "62.5". Any run of blanks equals any
  /// other, and `|` stands for a line end too.
  [[nodiscard]] bool contains(std::u32string_view wanted) const;

  /// `"Bath", "62.5 °C"`, or `no text`.
  [[nodiscard]] std::string describe() const;

 private:
  /// A tab stands for a wide gap.
  std::vector<std::u32string> rows_;
  /// The texts of several lines, and the other ways to read a font whose characters are unknown.
  std::vector<std::u32string> other_readings_;
};

/// With single blanks between its words, and none at its ends.
std::u32string with_plain_blanks(std::u32string_view text);

}  // namespace edipc
