// What the tests of texts share.
#pragma once

#include "compiler/host_lines.h"
#include "simulator/display.h"
#include "tests/helpers/testing.h"

namespace edipc::test {

/// A project on a virtual display, and a host that sends it lines of source.
class TextPanel {
 public:
  /// `table` becomes the file t.csv.
  explicit TextPanel(std::string_view source, std::string_view table = "",
                     CompileOptions options = {});

  [[nodiscard]] const Compilation& compilation() const { return compilation_; }
  [[nodiscard]] std::string messages() const { return messages_of(compilation_); }
  sim::Display& display() { return *display_; }

  /// Gives the messages about the lines.
  std::string send(std::string_view lines);
  /// The texts drawn since the last call.
  std::vector<sim::DrawnText> drawn() { return display_->take_drawn_texts(); }
  /// The glyphs of a drawn text side by side, from the fonts in the flash.
  [[nodiscard]] Frame dots_of(const sim::DrawnText& text);
  /// The lines on the screen after these commands, parted by |.
  std::string lines_after(std::string_view commands);

 private:
  Compilation compilation_;
  std::unique_ptr<sim::Display> display_;
  std::unique_ptr<HostLines> host_;
  std::map<ObjectId, Sprite> fonts_;
};

Frame side_by_side_cells(const std::vector<Frame>& cells);

/// Without the blank rows above and below.
Frame inked_rows(const Frame& frame);

/// So many different Chinese characters.
std::string chinese(int count, char32_t first = 0x4E00);

}  // namespace edipc::test
