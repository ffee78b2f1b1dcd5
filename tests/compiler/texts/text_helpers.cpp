#include "tests/compiler/texts/text_helpers.h"

#include "assets/asset.h"
#include "compiler/texts/font_meanings.h"
#include "support/unicode.h"
#include "tests/simulator/fixture.h"

namespace edipc::test {

TextPanel::TextPanel(std::string_view source, std::string_view table, CompileOptions options) {
  const TempDir dir;
  dir.write("t.csv", table);
  compilation_ = compile_text(source, dir.path(), std::move(options));
  if (!compilation_.program) throw std::runtime_error(messages());
  host_ = std::make_unique<HostLines>(*compilation_.device, &compilation_.scope);
  display_ = display_with(*compilation_.program, {.tracks_origins = true, .tracks_text = true});
  display_->settle();
}

std::string TextPanel::send(std::string_view lines) {
  const auto pass_on = [&](ByteView bytes, const Diagnostic& /*place*/) {
    display_->receive(bytes);
    display_->settle();
  };
  std::string text;
  for (const Diagnostic& diagnostic : host_->run("host", as_bytes(lines), {pass_on}))
    text += diagnostic.message + '\n';
  return text;
}

Frame TextPanel::dots_of(const sim::DrawnText& text) {
  ObjectId id = text.font.value();
  const std::vector<Object>& objects = compilation_.program.value().objects;
  if (std::ranges::count(objects, id, &Object::id) == 0) id.page = Page{};
  if (!fonts_.contains(id))
    fonts_[id] = decode_asset(compilation_.device->format_of(id.kind), bytes_of(compilation_, id));
  std::vector<Frame> cells;
  for (const std::uint8_t code : text.codes) {
    if (const Frame* cell = fonts_[id].find(code)) cells.push_back(*cell);
  }
  return side_by_side_cells(cells);
}

std::string TextPanel::lines_after(std::string_view commands) {
  std::string lines = send("#TC 0\n#DL\n" + std::string(commands));
  for (const sim::ShownText& line : display_->shown_texts()) {
    if (!lines.empty()) lines += '|';
    lines += to_utf8(compilation_.fonts->read_glyphs(line.font.value(), line.codes).value());
  }
  return lines;
}

Frame side_by_side_cells(const std::vector<Frame>& cells) {
  Frame whole;
  if (cells.empty()) return whole;
  for (int y = 0; y < cells[0].size.height; ++y) {
    for (const Frame& cell : cells)
      std::ranges::copy(cell.row(y), std::back_inserter(whole.pixels));
  }
  const int height = cells[0].size.height;
  whole.size = {static_cast<int>(whole.pixels.size()) / height, height};
  return whole;
}

Frame inked_rows(const Frame& frame) {
  Rect inked;
  for (int y = 0; y < frame.size.height; ++y) {
    if (std::ranges::count(frame.row(y), 0) < frame.size.width)
      inked = inked.joined_with({0, y, frame.size.width - 1, y});
  }
  Frame rows = inked.empty() ? Frame() : frame.cropped(inked);
  rows.offset = {};
  return rows;
}

std::string chinese(int count, char32_t first) {
  std::u32string text;
  for (int i = 0; i < count; ++i) text += first++;
  return to_utf8(text);
}

}  // namespace edipc::test
