#include "tests/simulator/fixture.h"

#include "backends/bytecode/command.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

using enum ObjectKind;

constexpr Rgb565 kRed{0xF800};
constexpr Rgb565 kGreen{0x07E0};
constexpr Rgb565 kBlue{0x001F};
constexpr Rgb565 kYellow{0xFFE0};

Sprite font_of(const std::map<char, const char*>& glyphs) {
  Sprite font{.frames = std::vector<Frame>(128)};
  for (const auto& [code, rows] : glyphs) font.frames[code] = frame_of(rows);
  return font;
}

/// 0 is red, 1 green, 2 blue and 3 yellow, which is transparent.
Sprite coloured(int first, std::initializer_list<const char*> frames) {
  Sprite sprite{
      .depth = 4, .palette = {kRed, kGreen, kBlue, kYellow}, .transparent = 3, .first = first};
  for (const char* rows : frames) sprite.frames.emplace_back(frame_of(rows)).delay = 2;
  return sprite;
}

template <typename Rule>
Frame ruled(int side, const Rule& rule) {
  Frame frame = Frame::filled({side, side}, 0);
  for (int i = 0; i < side * side; ++i)
    frame.pixels[i] = static_cast<Pixel>(rule(i % side, i / side));
  return frame;
}

std::map<ObjectId, Sprite> assets_for(const Device& device) {
  const Sprite usual = font_of(
      {{'A', "#./##"}, {'B', "#/."}, {'|', "#/#"}, {' ', "./."}, {'0', "###/..."}, {'1', "#/#"}});
  const Sprite dash{.frames = {frame_of("#.")}};
  const auto even_columns = [](int x, int /*y*/) { return 1 - x % 2; };
  if (device.colours == ColourModel::kSixteen) {
    return {{{kFont, 7}, usual},
            {{kPicture, 1}, {.depth = 4, .palette = {kGreen, kYellow}, .frames = {frame_of("01")}}},
            {{kPattern, 20}, {.frames = {ruled(16, even_columns)}}}};
  }
  std::map<ObjectId, Sprite> assets{{{kFont, 3}, usual},
                                    {{kFont, 5}, usual},
                                    {{kFont, 9}, font_of({{'A', "###"}, {'1', "##"}})},
                                    {{kPicture, 2}, dash}};
  assets[{kPicture, 1}] = {.frames = {frame_of("#.."), frame_of(".#.")}};
  if (device.colours == ColourModel::kMonochrome) return assets;
  assets[{kPicture, 1}] = coloured(0, {"01/23"});
  assets[{kAnimation, 1}] = coloured(1, {"01", "12", "20"});
  assets[{kAnimation, 2}] = {.first = 1, .frames = dash.frames};
  assets[{kButton, 1}] = coloured(0, {"00", "11"});
  assets[{kButton, 2}] = dash;
  assets[{kPattern, 1}] = {.frames = {ruled(8, even_columns)}};
  const auto border = [](const auto& rule) {
    return Sprite{.depth = 4, .palette = std::vector<Rgb565>(4), .frames = {ruled(24, rule)}};
  };
  assets[{kBorder, 1}] = border([](int x, int y) {
    return 1 + std::min({x, y, 23 - x, 23 - y, 2});
  });
  assets[{kBorder, 2}] = border([](int /*x*/, int y) { return y == 0 ? 1 : 3; });
  Sprite& instrument =
      assets[{kInstrument, 1}] = {.depth = 16, .frames = {Frame::filled({3, 1}, bits(kBlue))}};
  for (int x = 0; x < 3; ++x)
    instrument.frames.emplace_back(Frame::filled({1, 1}, bits(kRed))).offset.x = x;
  return assets;
}

}  // namespace

Program fixture_program(const Device& device) {
  Program program{&device, to_bytes("cases")};
  if (!device.layout) return program;
  for (const auto& [id, sprite] : assets_for(device))
    program.objects.push_back({id, encode_asset(device.format_of(id.kind), sprite).record});
  const std::map<ObjectId, std::uint8_t> answers = {
      {{kMacro, 1}, 1},         {{kMacro, 2}, 2},
      {{kMacro, 3}, 3},         {{kMacro, 1, Page{1}}, 101},
      {{kTouchMacro, 1}, 't'},  {{kPortMacro, 254}, 'p'},
      {{kBitMacro, 1}, 'b'},    {{kMatrixMacro, 1}, 'x'},
      {{kAnalogMacro, 1}, 'v'}, {{kProcessMacro, 1}, 'c'},
      {{kMenuMacro, 1}, 'm'},   {{kWakeUpTouchMacro}, 'w'}};
  for (const auto& [id, answer] : answers) {
    if (device.has(id.kind) && number_of(id.page) < device.pages)
      program.objects.push_back({id, command_bytes(device, "SB", {}, Bytes{answer})});
  }
  if (device.has(kString)) {
    program.objects.push_back({{kString, 1}, hex("'A' 0")});
    program.objects.push_back({{kString, 1, Page{1}}, hex("'B' 0")});
  }
  return program;
}

std::unique_ptr<sim::Display> display_with(Program program, const sim::DisplayOptions& options) {
  auto display = std::make_unique<sim::Display>(*program.device, options);
  const std::optional<Layout>& layout = program.device->layout;
  if (layout) display->load(link_program(program, *layout));
  display->power_on();
  return display;
}

}  // namespace edipc::test
