#include "simulator/actions/terminal.h"

#include <fmt/core.h>

#include "assets/standins/standins.h"
#include "simulator/drawing/inks.h"
#include "simulator/drawing/lettering.h"

namespace edipc::sim {
namespace {

enum WhenFull { kClearAll, kOverwrite, kScroll };

bool has_own_font(const Machine& m) { return m.device.find_command(Op::kTerminalArea) != nullptr; }

const Sprite& terminal_font(const Machine& m) {
  const NamedFont* chosen = m.device.rom_font(m.ram.settings[Tool::kTerminal][Role::kFont]);
  if (chosen != nullptr) return standins::font(chosen->standin);
  return standins::font(m.ram.terminal.tall_font ? "8x16" : "8x8");
}

/// The window as a grid of characters.
struct Grid {
  Grid(const Machine& m, const Sprite& font)
      : place(m.ram.terminal.window, m.ram.terminal.angle),
        cell{font.extent().width,
             font.extent().height + m.ram.settings[Tool::kTerminal][Role::kLineGap]},
        columns(std::max(1, place.size().width / cell.width)),
        lines(std::max(1, place.size().height / cell.height)) {}

  [[nodiscard]] Rect area(Point first, Size count = {1, 1}) const {
    return place.to_screen(Rect::at({first.x * cell.width, first.y * cell.height},
                                    {count.width * cell.width, count.height * cell.height}));
  }

  Placement place;
  Size cell;
  int columns;
  int lines;
};

Canvas& layer(Machine& m) { return m.ram.terminal_layer ? *m.ram.terminal_layer : m.ram.canvas; }

void clear(Machine& m, const Rect& area) {
  if (m.ram.terminal.visible)
    layer(m).paint(area, ink_of(m, m.ram.settings[Tool::kTerminal], Role::kBackground));
}

void clear_window(Machine& m) {
  clear(m, m.ram.terminal.window);
  m.ram.terminal.cursor = {};
}

void line_feed(Machine& m, const Grid& grid) {
  Point& cursor = m.ram.terminal.cursor;
  if (++cursor.y < grid.lines) return;
  const int when_full = has_own_font(m) ? m.ram.settings[Role::kTerminalMode] : kScroll;
  cursor.y = when_full == kClearAll || when_full == kOverwrite ? 0 : grid.lines - 1;
  if (when_full == kClearAll) clear(m, m.ram.terminal.window);
  if (when_full < kScroll || !m.ram.terminal.visible) return;
  const Size moved{grid.columns, grid.lines - 1};
  const Rect from = grid.area({0, 1}, moved);
  const Rect to = grid.area({0, 0}, moved);
  const Canvas::Patch patch = layer(m).copy(from);
  layer(m).paste(patch,
                 {patch.area.left + to.left - from.left, patch.area.top + to.top - from.top});
  clear(m, grid.area({0, grid.lines - 1}, {grid.columns, 1}));
}

void put(Machine& m, const Grid& grid, const Sprite& font, std::uint8_t code) {
  Terminal& terminal = m.ram.terminal;
  // A full line wraps only when one more character comes, so that a CR and LF add no blank line.
  if (terminal.cursor.x >= grid.columns) {
    if (has_own_font(m) && m.ram.settings[Role::kAutoLineFeed] == 0) return;
    terminal.cursor.x = 0;
    line_feed(m, grid);
  }
  const Rect cell = grid.area(terminal.cursor);
  ++terminal.cursor.x;
  clear(m, cell);
  if (!terminal.visible) return;
  ToolSettings look = m.ram.settings[Tool::kTerminal];
  look.set(Role::kAngle, terminal.angle);
  const bool special =
      std::string_view("|\\~@&").find(static_cast<char>(code)) != std::string_view::npos;
  const Bytes text = special ? Bytes{'\\', code} : Bytes{code};
  draw_text(m, layer(m), {text, Placement(cell, terminal.angle).anchor()}, {font, look});
}

void set_window(Machine& m, const Command& c) {
  Terminal& terminal = m.ram.terminal;
  terminal.angle = c.get(Role::kAngle) & 3;
  const std::optional<int> font = c.find(Role::kType);
  if (font) terminal.tall_font = *font != 1;
  if (const std::optional<Rect> area = c.area()) {
    terminal.window = *area;
  } else {
    const Size cell = terminal_font(m).extent();
    const std::size_t first = font ? 1 : 0;
    terminal.window =
        Placement(m.ram.canvas.bounds(), terminal.angle)
            .to_screen(Rect::at({(c[first] - 1) * cell.width, (c[first + 1] - 1) * cell.height},
                                {c[first + 2] * cell.width, c[first + 3] * cell.height}));
  }
  terminal.window = terminal.window.intersection(m.ram.canvas.bounds());
  clear_window(m);
}

void print_info(Machine& m) {
  m.ram.terminal = {.window = m.ram.canvas.bounds(),
                    .tall_font = m.device.colours == ColourModel::kHighColour};
  clear_window(m);
  const FlashImage image = m.flash.image();
  print(m, as_bytes(fmt::format("{}\r\n{}\r\nCRC ${:04X}\r\n", version_text(m),
                                as_text(m.flash.title()),
                                image.size() > 0 ? m.flash.computed_crc(image) : 0xFFFF)));
}

}  // namespace

std::string version_text(const Machine& m) {
  if (!m.options.version_text.empty()) return m.options.version_text;
  return fmt::format("EA {} V{} Rev.A TP+", m.device.name, to_string(m.firmware()));
}

void print(Machine& m, ByteView text) {
  if (!m.ram.terminal.takes_text) return;
  const SpritePointer own = has_own_font(m) ? font_of(m, m.ram.settings[Tool::kTerminal]) : nullptr;
  const Sprite& font = own ? *own : terminal_font(m);
  const Grid grid(m, font);
  for (const std::uint8_t code : text) {
    if (code == '\f') clear_window(m);
    if (code == '\r') m.ram.terminal.cursor.x = 0;
    if (code == '\n') line_feed(m, grid);
    if (code != '\f' && code != '\r' && code != '\n' && code != kEscape) put(m, grid, font, code);
  }
}

Rect cursor_area(const Machine& m) {
  const Terminal& terminal = m.ram.terminal;
  if (m.ram.settings[Role::kCursor] == 0 || !terminal.takes_text || !terminal.visible) return {};
  return Grid(m, terminal_font(m)).area(terminal.cursor).intersection(terminal.window);
}

bool run_terminal(Machine& m, const Command& c) {
  Terminal& terminal = m.ram.terminal;
  const Op op = c.spec->op;
  switch (op) {
    case Op::kTerminalWindow:
    case Op::kTerminalArea:
      set_window(m, c);
      break;
    case Op::kCursorTo: {
      const Grid grid(m, terminal_font(m));
      if (Rect::at({1, 1}, {grid.columns, grid.lines}).contains({c[0], c[1]}))
        terminal.cursor = {c[0] - 1, c[1] - 1};
      break;
    }
    case Op::kSaveCursor:
      terminal.saved_cursor = terminal.cursor;
      break;
    case Op::kRestoreCursor:
      terminal.cursor = terminal.saved_cursor;
      break;
    case Op::kTerminalOff:
    case Op::kTerminalOn:
      terminal.takes_text = op == Op::kTerminalOn;
      if (m.ram.terminal_layer) terminal.visible = terminal.takes_text;
      break;
    case Op::kTerminalHide:
    case Op::kTerminalShow:
      terminal.visible = op == Op::kTerminalShow;
      break;
    case Op::kTerminalText:
      // What follows is terminal text anyway.
      break;
    case Op::kPrintVersion:
      print(m, as_bytes(version_text(m)));
      break;
    case Op::kPrintTitle:
      print(m, m.flash.title());
      break;
    case Op::kPrintInterface:
      print(m, as_bytes("RS232,115200 baud,ADR: $07"));
      break;
    case Op::kPrintInfo:
      print_info(m);
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
