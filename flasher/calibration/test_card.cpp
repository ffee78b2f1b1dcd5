#include "flasher/calibration/test_card.h"

#include <fmt/core.h>

#include "backends/bytecode/command.h"

namespace edipc {
namespace {

/// Lopsided, so that any shift, turn or mirroring shows.
Frame wedge(Size size) {
  Frame frame = Frame::filled(size, 0);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) frame.at(x, y) = x == 0 || y == 0 || x == 2 * y ? 1 : 0;
  }
  return frame;
}

Sprite four_colour_border() {
  constexpr int kSide = 24;
  Sprite border{.depth = 4,
                .palette = {Rgb565{0}, Rgb565{1}, Rgb565{2}, Rgb565{3}},
                .frames = {Frame::filled({kSide, kSide}, 0)}};
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) {
      const int depth = std::min({x, y / 2, kSide - 1 - x, kSide - 1 - y});
      border.frames[0].at(x, y) = static_cast<Pixel>(x + y < 3 ? 0 : std::min(depth + 1, 3));
    }
  }
  return border;
}

struct Drawing {
  std::string_view name;
  /// In the display's ASCII mode; empty where the family has no such command.
  std::string_view on_tft;
  std::string_view on_monochrome;
};

constexpr auto kDrawings = std::to_array<Drawing>({
    {"lines", "#GD1,1,60,20;#GD60,46,50,2;#GD2,40,9,47;",
     "#GD1,1,60,20;#GD60,46,50,2;#GD2,40,9,47;"},
    {"thick lines", "#GZ4,3;#GD6,6,50,20;#GP20,36;#GZ1,1;", "#GZ4,3;#GD6,6,50,20;#GP20,36;#GZ1,1;"},
    {"aligned text", "#ZL30,2,AB\n#ZC30,14,AB\n#ZC30,26,B\n#ZR30,38,AB\n",
     "#ZL30,2,AB\n#ZC30,14,AB\n#ZC30,26,B\n#ZR30,38,AB\n"},
    {"turned text", "#ZW1;#ZL4,40,AB\n#ZC30,24,AB|B\n#ZW0;",
     "#ZW1;#ZL4,40,AB\n#ZC30,24,AB|B\n#ZW0;"},
    {"missing characters", "#ZL2,2,AxB\n", "#ZL2,2,AxB\n"},
    {"text margins", "#FZ8,2;#ZY3,2;#ZL4,4,A|BA\n#ZY0,0;#FZ8,0;", "#ZY3;#ZL4,4,A|BA\n#ZY0;"},
    {"patterns", "#RM3,5,28,30,1;#RO33,2,60,30,1;", "#RM3,5,28,30,7;#RO33,2,60,30,7;"},
    {"borders", "#FR3,4,2;#RE1,0;#RR1,1,28,44;#RE1,1;#RR31,1,62,40;",
     "#RR1,1,28,44,17;#RT31,1,62,40,12;"},
    {"key labels", "#AT1,1,61,21,0,0,CAB\n#AT1,24,30,46,0,0,LB\n#AT32,24,62,45,0,0,RB\n#AL0,0;",
     "#AT1,1,61,21,0,0,CAB\n#AT1,24,30,46,0,0,LB\n#AT32,24,62,45,0,0,RB\n#AL0,0;"},
    {"bargraphs",
     "#BR1,1,1,40,10,0,100,1;#BA1,37;#BL2,1,14,40,22,0,100,3;#BA2,37;#BU3,44,1,62,46,0,100,5;#BA3,"
     "70;",
     "#BR1,1,1,40,10,0,100,1,1;#BA1,37;#BL2,1,14,40,22,0,100,3,3;#BA2,37;"},
});

}  // namespace

Program test_card_program(const Device& device, int edition, std::optional<int> address) {
  using enum ObjectKind;
  Program program{&device, to_bytes("edipc test card")};
  const auto add = [&](ObjectKind kind, int number, const Sprite& sprite) {
    if (device.has(kind))
      program.objects.push_back(
          {{kind, number}, encode_asset(device.format_of(kind), sprite, RleMode::kNever).record});
  };
  add(kFont, 1, {.first = 'A', .frames = {wedge({8, 8}), wedge({5, 8})}});
  add(kPattern, 1, {.frames = {wedge({8, 8})}});
  add(kBorder, 1, four_colour_border());
  Frame ballast = Frame::filled({200, 200}, 0);
  ballast.at(100, 100) = edition % 2 == 0 ? 0 : 1;
  add(kFont, 2, {.first = 'A', .frames = {ballast}});
  if (address)
    program.objects.push_back({{kPowerOnMacro}, command_bytes(device, "KA", {*address})});
  return program;
}

std::vector<TestFigure> test_figures(const Device& device) {
  const bool tft = device.colours == ColourModel::kHighColour;
  std::vector<TestFigure> figures;
  figures.reserve(kDrawings.size());
  for (const Drawing& drawing : kDrawings) {
    figures.push_back(
        {drawing.name, to_bytes(fmt::format("#TC0;#TA#DL#ZF1;#AF1;{}",
                                            tft ? drawing.on_tft : drawing.on_monochrome))});
  }
  return figures;
}

}  // namespace edipc
