#include "assets/formats/fxt.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "assets/formats/blh_blv.h"
#include "assets/formats/fh7.h"
#include "assets/formats/g16_i16.h"
#include "support/encoding.h"
#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

class FxtReader {
 public:
  void read_line(std::string_view line) {
    if (line.empty() || line[0] == ';') return;
    if (line[0] >= '0' && line[0] <= '9') return open_glyph(line);
    // The end of `10 $0A '…'` where the quoted character is itself a line end.
    if (line == "'" && glyph_ != nullptr && glyph_->pixels.empty()) return;
    add_row(trim(line.substr(0, line.find(';'))));
  }

  Sprite finish() {
    if (std::ranges::all_of(glyphs_, [](auto& entry) { return entry.second.pixels.empty(); })) {
      throw InputError("it holds no glyph");
    }
    Sprite font{.first = glyphs_.begin()->first};
    font.frames.resize(glyphs_.rbegin()->first - font.first + 1);
    for (auto& [code, glyph] : glyphs_) font.frames[code - font.first] = std::move(glyph);
    return font;
  }

 private:
  void open_glyph(std::string_view line) {
    const std::string_view digits = line.substr(0, line.find_first_not_of("0123456789"));
    const std::optional<int> code = parse_int(digits);
    if (!code || *code > 255) {
      throw InputError(fmt::format("the code {} is above 255", digits.substr(0, 20)));
    }
    const auto [entry, added] = glyphs_.try_emplace(*code);
    if (!added) throw InputError(fmt::format("the code {} has a glyph already", *code));
    glyph_ = &entry->second;
  }

  void add_row(std::string_view row) {
    if (std::size_t at = row.find_first_not_of("#."); at != std::string_view::npos) {
      throw InputError(fmt::format("{} is no part of an FXT font, whose rows hold only '#' and '.'",
                                   describe_character(to_utf32(row.substr(at, 4))[0])));
    }
    if (glyph_ == nullptr) throw InputError("a row of dots comes before any character code");
    Size& size = glyph_->size;
    if (size.height > 0 && std::ssize(row) != size.width) {
      throw InputError(fmt::format("this row is {} dots wide, but the glyph's first is {}",
                                   row.size(), size.width));
    }
    size = checked_size(std::ssize(row), size.height + 1);
    for (const char dot : row) glyph_->pixels.push_back(dot == '#' ? 1 : 0);
  }

  std::map<int, Frame> glyphs_;
  Frame* glyph_ = nullptr;
};

}  // namespace

Sprite read_fxt(ByteView file) {
  const std::string text = decode_text(file).text;
  FxtReader reader;
  std::string_view rest = text;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    try {
      reader.read_line(trim(line));
    } catch (const InputError& error) {
      throw InputError(fmt::format("line {}: {}", number, error.what()));
    }
  }
  return reader.finish();
}

std::string write_fxt(const Sprite& font) {
  if (font.depth != 1) throw InputError("it is a colour font, but FXT is monochrome");
  std::string text = fmt::format(
      "; First Nr : {}\n; Last Nr  : {}\n; Typ      : {}\n; width    : {}\n; height   : {}\n",
      font.first, font.last(), font.equally_wide() ? "monospaced" : "proportional",
      font.extent().width, font.extent().height);
  for (int code = font.first; code <= font.last(); ++code) {
    const Frame* glyph = font.find(code);
    if (glyph == nullptr && code != font.first && code != font.last()) continue;
    text += fmt::format("\n{} ${:02X}", code, code);
    if (code >= ' ' && code <= '~') text += fmt::format(" '{}'", static_cast<char>(code));
    text += '\n';
    for (int y = 0; glyph != nullptr && y < glyph->size.height; ++y) {
      for (const Pixel dot : glyph->row(y)) text += dot != 0 ? '#' : '.';
      text += '\n';
    }
  }
  return text;
}

Sprite read_bitmap_font(ByteView file) {
  if (is_g16(file)) return decode_g16(file);
  return is_fh7(file) ? decode_fh7(file) : read_fxt(file);
}

}  // namespace edipc
