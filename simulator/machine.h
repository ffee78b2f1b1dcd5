#pragma once

#include <set>

#include "simulator/display.h"
#include "simulator/flash_memory.h"
#include "simulator/state.h"

// The inside of the virtual display. Each file of this folder carries out one group of commands;
// its run_ function gives false for a command of another group.
namespace edipc::sim {

struct Machine {
  Machine(const Device& model, const DisplayOptions& display_options);

  /// Loses all RAM, and starts `macro`.
  void reset(ObjectId macro);
  void execute(const Command& command);

  [[nodiscard]] Page page() const {
    return static_cast<Page>(ram.settings[Role::kPage] % kPageCount);
  }
  /// From flash, else a stand-in for what is in ROM. Null, and a problem, if there is neither.
  SpritePointer load(ObjectKind kind, int number);
  /// With the stored strings filled in.
  [[nodiscard]] Bytes expand(ByteView text) const;
  /// Puts `ESC`, the letter, a count and the data in the send buffer.
  void reply(char letter, ByteView data);
  void reply(char letter, std::initializer_list<int> data);
  void send(ByteView bytes);
  /// Each problem is told once between resets.
  void problem(Severity severity, std::string message);

  const Device& device;
  DisplayOptions options;
  FlashMemory flash;
  Ram ram;

  Duration now{};
  Duration started{};
  /// Commands wait until then.
  Duration busy_until{};
  /// Set by a command; the display restarts once that is over.
  bool restart_wanted = false;
  /// Overrides `#MK` until the power-on macro is done.
  std::optional<Page> pinned_page;

  int inputs = 0xFF;
  std::array<int, 2> millivolts{};
  Bytes user_eeprom = Bytes(256, 0xFF);
  std::deque<std::uint8_t> send_buffer;
  Bytes reply_log;
  std::vector<Diagnostic> problems;
  std::set<std::string> told;
};

constexpr Duration tenths(int count) { return count * 100ms; }

// colours.cpp
/// The ink of a colour number. A monochrome display has black for the foreground and outlines.
Ink ink_of(const Machine& m, const ToolSettings& tool, Role role);
/// The tool's two colours, or its drawing mode and blinking.
Brush brush_of(const Machine& m, const ToolSettings& tool);
/// The same through a pattern, which `keep` keeps alive.
Brush brush_of(Machine& m, const ToolSettings& tool, int pattern, SpritePointer& keep);
void erase(Machine& m, const Rect& area);
void reset_colours(Machine& m);
bool run_colours(Machine& m, const Command& command);

// render.cpp
/// What a person sees now: blinking, the cursor, and a screen that is off.
Picture render(const Machine& m);
void send_hardcopy(Machine& m, const Rect& area);

// shapes.cpp
void draw_line(Machine& m, Point from, Point to, const Brush& brush, Size pen);
struct BorderInks {
  Ink outer{};
  Ink inner{};
  Ink filling{};
  Ink edge{};
};
BorderInks border_inks(const Machine& m, const ToolSettings& tool);
void draw_border(Machine& m, const Rect& area, const Sprite& border, int angle,
                 const BorderInks& inks, bool pressed = false);
bool run_shapes(Machine& m, const Command& command);

// pictures.cpp
/// Gives the area covered.
Rect draw_frame(Machine& m, Point corner, const Sprite& sprite, const Frame& frame,
                const ToolSettings& look);
Rect covered_by(Point corner, Size size, const ToolSettings& look);
bool run_pictures(Machine& m, const Command& command);

// text.cpp
struct TextPen {
  const Sprite& font;
  ToolSettings look;
};
/// `anchor` is the top of the text's left edge, middle or right edge. Gives the area covered.
Rect draw_text(Machine& m, Canvas& canvas, Point anchor, ByteView text, const TextPen& pen,
               Align align);
/// `position` is 1 for top left to 9 for bottom right.
void draw_text_in(Machine& m, const Rect& area, int position, ByteView text, const TextPen& pen);
SpritePointer font_of(Machine& m, const ToolSettings& look);
std::size_t glyph_bytes(Machine& m);
bool run_text(Machine& m, const Command& command);

// terminal.cpp
void print(Machine& m, ByteView text);
/// Where the cursor is; empty if it is hidden.
Rect cursor_area(const Machine& m);
std::string version_text(const Machine& m);
bool run_terminal(Machine& m, const Command& command);

// readout.cpp
std::optional<Scale> parse_scale(Machine& m, ByteView text);
std::string format_reading(const Scale& scale, double input);
void draw_readout(Machine& m, Readout& readout, double input);

// gauges.cpp
void set_gauge(Machine& m, GaugeId id, int value);
void touch_gauge(Machine& m, GaugeId id, Point point);
void send_gauge(Machine& m, GaugeId id);
bool run_gauges(Machine& m, const Command& command);

// animations.cpp
void advance_player(Machine& m, Player& player);
bool run_animations(Machine& m, const Command& command);

// keys.cpp
void draw_key(Machine& m, const TouchArea& key, bool selected);
void set_switch(Machine& m, TouchArea& key, bool on);
void add_touch_area(Machine& m, TouchArea area);
bool run_keys(Machine& m, const Command& command);

// touch.cpp
void touch(Machine& m, Point point);
void release(Machine& m);

// menus.cpp
void open_key_menu(Machine& m, const TouchArea& key);
void mark_item_at(Machine& m, Point point);
/// Gives the item that was marked.
int close_menu(Machine& m);
bool run_menus(Machine& m, const Command& command);

// macros.cpp
/// Runs the macro once the display is free. False if it is not defined.
bool trigger(Machine& m, ObjectKind kind, int number);
void call(Machine& m, ObjectId id);
/// "power-on macro -> macro 1".
std::string call_chain(const Machine& m);
/// When the next delayed macro, process or animation frame is due, and running it.
std::optional<Duration> next_timer(const Machine& m);
void fire_timer(Machine& m);
bool run_macros(Machine& m, const Command& command);

// inputs.cpp
void change_inputs(Machine& m, int levels);
void press_matrix_key(Machine& m, int key);
void scan_analog(Machine& m);
bool run_inputs(Machine& m, const Command& command);

// system.cpp
bool run_system(Machine& m, const Command& command);

}  // namespace edipc::sim
