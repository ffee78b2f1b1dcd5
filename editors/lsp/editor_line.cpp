#include "editors/lsp/editor_line.h"

#include <algorithm>

#include "support/encoding.h"
#include "support/unicode.h"

namespace edipc::lsp {

EditorLine::EditorLine(std::string_view raw) : text_(compose_accents(raw)) {
  if (is_ascii(raw)) return;
  constexpr std::size_t kLongestSequence = 64;
  // A letter and the marks after it, and how many characters they compose to.
  std::string sequence;
  std::size_t composed = 0;
  int units = 0;
  for (const char32_t c : to_utf32(raw)) {
    if (c < 0x300 || sequence.size() > kLongestSequence) {
      sequence.clear();
      composed = 0;
    }
    sequence += to_utf8(c);
    const std::size_t composed_now = to_utf32(compose_accents(sequence)).size();
    for (; composed < composed_now; ++composed) starts_.push_back(units);
    units += c > 0xFFFF ? 2 : 1;
  }
  starts_.push_back(units);
}

int EditorLine::units_before(int characters) const {
  if (starts_.empty()) return std::clamp(characters, 0, static_cast<int>(text_.size()));
  return starts_[std::clamp(characters, 0, static_cast<int>(starts_.size()) - 1)];
}

int EditorLine::characters_before(int units) const {
  if (starts_.empty()) return units_before(units);
  return static_cast<int>(std::lower_bound(starts_.begin(), starts_.end() - 1, units) -
                          starts_.begin());
}

std::vector<EditorLine> editor_lines(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  std::vector<EditorLine> lines;
  for (std::size_t end = 0; end != std::string_view::npos;) {
    end = text.find_first_of("\r\n");
    lines.emplace_back(text.substr(0, end));
    if (end != std::string_view::npos)
      text.remove_prefix(end + (text.substr(end, 2) == "\r\n" ? 2 : 1));
  }
  return lines;
}

std::string as_saved(const std::string& text, SavedIn encoding) {
  std::string bytes;
  std::string mended;
  bool fits = true;
  for (const char32_t c : to_utf32(text)) {
    const bool latin1_control = c >= 0x80 && c < 0xA0;
    const std::optional<std::uint8_t> byte =
        latin1_control ? static_cast<std::uint8_t>(c) : to_windows_1252(c);
    fits &= byte.has_value();
    bytes += static_cast<char>(byte.value_or(0));
    mended += to_utf8(latin1_control ? from_windows_1252(*byte) : c);
  }
  return fits && encoding == SavedIn::kCodePage ? bytes : mended;
}

}  // namespace edipc::lsp
