// A line as the editor holds it, and the compiler's columns in it.
#pragma once

#include <string>
#include <vector>

#include "support/bytes.h"

namespace edipc::lsp {

/// The compiler counts characters after composing accents; the protocol counts UTF-16 units before.
class EditorLine {
 public:
  explicit EditorLine(std::string_view raw = {});

  /// As the compiler reads it.
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] int units_before(int characters) const;
  [[nodiscard]] int characters_before(int units) const;

 private:
  std::string text_;
  /// Where each character starts, and then the line's end. Empty for ASCII.
  std::vector<int> starts_;
};

std::vector<EditorLine> editor_lines(std::string_view text);

enum class SavedIn { kUnicode, kCodePage };

/// What the file would hold if the editor saved `text`: the bytes of Windows-1252 where it was in a
/// code page, whether the editor reads that as such or as Latin-1.
std::string as_saved(const std::string& text, SavedIn encoding);

}  // namespace edipc::lsp
