#include "simulator/drawing/render.h"

#include "assets/formats/g16_i16.h"
#include "assets/pictures/files/picture_files.h"
#include "simulator/actions/terminal.h"

namespace edipc::sim {
namespace {

constexpr Duration kCursorBlink = 500ms;

bool second_phase(const Machine& m, Duration half_period) {
  return half_period > Duration() && (m.now - m.started) / half_period % 2 == 1;
}

Pixel rotated(const Machine& m, Pixel value) {
  const auto found = m.ram.rotations.find(value / 16);
  if (found == m.ram.rotations.end()) return value;
  const auto& [colours, interval, start] = found->second;
  if (interval == Duration() || !colours.contains(value % 16)) return value;
  const auto place = value % 16 - colours.min + (m.now - start) / interval;
  return static_cast<Pixel>(value / 16 * 16 + colours.min +
                            place % (colours.max - colours.min + 1));
}

enum class BlinkPhase { kFirst, kSecond };

Pixel shown(const Machine& m, const Cell& cell, BlinkPhase phase) {
  if (cell.attribute == Attribute::kSolid) return rotated(m, cell.value);
  if (phase == BlinkPhase::kFirst || cell.attribute == Attribute::kPlain) return cell.value;
  if (cell.attribute == Attribute::kBlinkInverted) return m.ram.canvas.inverse(cell.value);
  return cell.attribute == Attribute::kBlinkOff ? m.ram.settings[Role::kBlinkOffColour] & 15
                                                : cell.other;
}

// That it shows later copies too is assumed.
Canvas clipboard_view(const Machine& m) {
  Canvas view(m.device.screen);
  view.set_orientation(m.ram.settings[Tool::kDisplay][Role::kAngle]);
  view.restore(m.ram.clipboards[0].patch);
  return view;
}

Sprite compose(const Machine& m, const Canvas& canvas, const Rect& area, BlinkPhase phase) {
  const Ram& ram = m.ram;
  Sprite sprite{.depth = m.device.colours == ColourModel::kHighColour ? 16 : 1,
                .frames = {{.size = area.size()}}};
  if (m.device.colours == ColourModel::kSixteen) {
    sprite.depth = 8;
    sprite.palette = ram.palette;
  }
  const bool layered = ram.terminal_layer && ram.terminal.visible;
  std::vector<Pixel>& pixels = sprite.frames[0].pixels;
  pixels.reserve(edipc::area(area.size()));
  for (int y = area.top; y <= area.bottom; ++y) {
    for (int x = area.left; x <= area.right; ++x) {
      pixels.push_back(shown(m, canvas.at({x, y}), phase) |
                       (layered ? ram.terminal_layer->at({x, y}).value : 0));
    }
  }
  return sprite;
}

/// `spare` holds it if it is none of the machine's own.
const Canvas& canvas_in_view(const Machine& m, std::optional<Canvas>& spare) {
  if (m.ram.shows_clipboard) return spare.emplace(clipboard_view(m));
  return m.ram.frozen ? *m.ram.frozen : m.ram.canvas;
}

bool is_dark(const Ram& ram) {
  return !ram.screen_on || (ram.asleep && !ram.asleep->keeps_picture);
}

}  // namespace

std::vector<ShownText> read_screen(const Machine& m) {
  const Ram& ram = m.ram;
  if (is_dark(ram)) return {};
  std::optional<Canvas> spare;
  std::vector<ShownText> texts = ram.glyphs.read(canvas_in_view(m, spare));
  if (ram.terminal_layer && ram.terminal.visible)
    std::ranges::move(ram.glyphs.read(*ram.terminal_layer), std::back_inserter(texts));
  return texts;
}

Picture render(const Machine& m) {
  std::optional<Canvas> spare;
  const Canvas& canvas = canvas_in_view(m, spare);
  const bool blinked = second_phase(m, tenths(m.ram.settings[Role::kBlinkTime]));
  const BlinkPhase phase = blinked ? BlinkPhase::kSecond : BlinkPhase::kFirst;
  Sprite sprite = compose(m, canvas, canvas.bounds(), phase);
  Frame& frame = sprite.frames[0];
  const Rect cursor =
      second_phase(m, kCursorBlink) ? cursor_area(m).intersection(canvas.bounds()) : Rect();
  for (int y = cursor.top; y <= cursor.bottom; ++y) {
    for (int x = cursor.left; x <= cursor.right; ++x)
      frame.at(x, y) = canvas.inverse(frame.at(x, y));
  }
  if (is_dark(m.ram)) frame = Frame::filled(frame.size, 0);
  return to_picture(sprite, frame);
}

void send_hardcopy(Machine& m, const Rect& area) {
  const Rect visible = area.intersection(m.ram.canvas.bounds());
  if (visible.empty()) return;
  m.ram.canvas.work += 10 * edipc::area(visible.size());
  const Sprite sprite = compose(m, m.ram.canvas, visible, BlinkPhase::kFirst);
  if (m.device.link.bare_replies) return m.send(write_bmp(to_picture(sprite, sprite.frames[0])));
  const AssetFormat format = m.device.format_of(ObjectKind::kPicture);
  const RleMode rle =
      std::exchange(m.ram.compress_hardcopy, false) ? RleMode::kAlways : RleMode::kNever;
  const Bytes record = encode_asset(format, sprite, rle).record;
  m.send(
      command_bytes(m.device, "UL", {visible.left, visible.top}, image_parameter(format, record)));
}

}  // namespace edipc::sim
