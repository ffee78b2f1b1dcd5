#include "simulator/drawing/readout.h"

#include <fmt/core.h>

#include <cmath>

#include "simulator/drawing/inks.h"
#include "simulator/drawing/lettering.h"
#include "support/text.h"

namespace edipc::sim {
namespace {

constexpr int kMostDecimals = 4;

/// Reads "-12,5", and notes its decimals in `scale`.
std::optional<double> parse_decimal(std::string_view text, Scale& scale) {
  std::string digits(trim(text.starts_with('+') ? text.substr(1) : text));
  const std::size_t point = digits.find_first_of(".,");
  int decimals = 0;
  if (point != std::string::npos) {
    decimals = static_cast<int>(digits.size() - point - 1);
    scale.point = digits[point];
    digits.erase(point, 1);
  }
  const std::optional<int> whole = parse_int(digits);
  if (!whole || decimals > kMostDecimals) return std::nullopt;
  scale.decimals = std::max(scale.decimals, decimals);
  return *whole / std::pow(10.0, decimals);
}

}  // namespace

std::optional<Scale> parse_scale(Machine& m, ByteView text) {
  const Bytes expanded = m.expand(text);
  const std::vector<std::string_view> points = split(as_text(expanded), ';');
  Scale scale;
  Scale unused;
  std::size_t read = 0;
  for (; read < std::min<std::size_t>(points.size(), 2); ++read) {
    const std::vector<std::string_view> sides = split(points[read], '=');
    const std::optional<double> input = parse_decimal(sides[0], unused);
    const std::optional<double> output =
        sides.size() == 2 ? parse_decimal(sides[1], scale) : std::nullopt;
    if (!input || !output) break;
    scale.inputs[read] = *input;
    scale.outputs[read] = *output;
  }
  if (read == 2 && scale.inputs[0] != scale.inputs[1]) return scale;
  m.problem(Severity::kWarning, fmt::format(R"("{}" is no scale, such as "0=0.0;100=12.5")",
                                            printable(as_text(expanded))));
  return std::nullopt;
}

std::string format_reading(const Scale& scale, double input) {
  const double share = (input - scale.inputs[0]) / (scale.inputs[1] - scale.inputs[0]);
  const double unit = std::pow(10.0, scale.decimals);
  // Adding zero turns -0 into 0.
  const double value =
      std::round((scale.outputs[0] + share * (scale.outputs[1] - scale.outputs[0])) * unit) / unit +
      0.0;
  std::string text = fmt::format("{:.{}f}", value, scale.decimals);
  std::ranges::replace(text, '.', scale.point);
  return text;
}

void draw_readout(Machine& m, Readout& readout, double input) {
  const SpritePointer font = font_of(m, readout.look);
  if (!font) return;
  m.ram.canvas.paint(readout.drawn, ink_of(m, readout.look, Role::kBackground));
  const std::string text = format_reading(readout.scale, input);
  readout.drawn = draw_text(m, m.ram.canvas, {as_bytes(text), readout.end, Align::kRight},
                            {*font, readout.look});
}

}  // namespace edipc::sim
