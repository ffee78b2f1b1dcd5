// What a display keeps in RAM, and so loses at a reset.
#pragma once

#include <array>
#include <bitset>
#include <deque>
#include <map>
#include <memory>
#include <optional>

#include "assets/formats/g16_i16.h"
#include "backends/bytecode/settings.h"
#include "simulator/drawing/canvas.h"
#include "simulator/drawing/glyph_register.h"
#include "support/duration.h"

namespace edipc::sim {

using SpritePointer = std::shared_ptr<const Sprite>;

struct Terminal {
  Rect window{};
  int angle = 0;
  /// For an eDIP; the KIT320F uses the terminal tool's font.
  bool tall_font = false;
  /// From 0.
  Point cursor{};
  Point saved_cursor{};
  bool takes_text = true;
  bool visible = true;
};

/// Turns a value into text by a straight line through two points.
struct Scale {
  std::array<double, 2> inputs{};
  std::array<double, 2> outputs{};
  int decimals = 0;
  char point = '.';
};

/// A number that is redrawn in one place, ending at `end`.
struct Readout {
  Scale scale{};
  Point end{};
  ToolSettings look{};
  Rect drawn{};
};

/// A bargraph or an instrument. It keeps the settings that it was defined with.
struct Gauge {
  Rect area{};
  Op direction{};
  int start = 0;
  int end = 0;
  int value = 0;
  int type = 0;
  ToolSettings look{};
  SpritePointer artwork{};
  /// For an instrument, in place of `artwork`.
  std::shared_ptr<const Instrument> instrument{};
  std::optional<Readout> readout{};
  /// The analogue input that it follows, if any.
  int channel = 0;
  bool sets_backlight = false;
};

/// A bargraph's number, or for an instrument its number and true.
using GaugeId = std::pair<int, bool>;

/// Counts from `first` to `last` in one of the ways that macros and animations are run.
struct Sequence {
  enum class Way { kOnce, kCyclic, kPingPong };

  int first = 0;
  int last = 0;
  Way way = Way::kOnce;
  int current = 0;
  bool returning = false;

  /// False if a single run is over.
  bool step();
};

struct MacroSeries {
  Sequence macros{};
  Duration interval{};
  std::optional<Duration> due{};
};

struct Player {
  Point corner{};
  SpritePointer animation{};
  ToolSettings look{};
  Sequence frames{};
  int tenths = 0;
  bool by_hand = false;
  std::optional<Duration> due{};
  Rect drawn{};
  Origin origin{};
};

struct TouchArea {
  Op kind{};
  Rect area{};
  int down = 0;
  int up = 0;
  int group = 0;
  bool on = false;
  /// The command that defined it, with its strings filled in, and what it was drawn with.
  Command definition{};
  ToolSettings look{};
  ToolSettings label{};
  SpritePointer artwork{};
  SpritePointer font{};
  GaugeId gauge{};
  /// Tells it from the areas that are defined while it is held down.
  unsigned serial = 0;
  Origin origin{};
};

struct KeyboardKey {
  Rect area;
  std::uint8_t code;
};

struct Keyboard {
  std::map<int, Bytes> layouts;
  std::map<int, Bytes> labels;
  int shown = 1;
  Rect area;
  int gap = 0;
  bool shift = false;
  bool caps_lock = false;
  std::vector<KeyboardKey> keys;
  std::optional<KeyboardKey> held;
  Origin origin;
};

struct Sleep {
  bool wakes_on_touch = false;
  bool keeps_picture = false;
  bool keeps_light = false;
};

struct Menu {
  Rect area{};
  ToolSettings look{};
  std::vector<Bytes> items{};
  /// From 1; 0 for none.
  int marked = 0;
  Canvas::Patch behind{};
};

struct Clipboard {
  Canvas::Patch patch{};
  std::vector<Rgb565> palette{};
};

struct PaletteRotation {
  Range colours{};
  Duration interval{};
  Duration start{};
};

struct AnalogChannel {
  Scale scale{};
  int lower = 0;
  int upper = 0;
  int hysteresis = 0;
  /// The reading that macros last answered to.
  std::optional<int> reported{};
  std::optional<bool> below_other{};
  Rect drawn{};
};

struct RunningMacro {
  ObjectId id{};
  Bytes bytes{};
  std::size_t position = 0;
  /// The page that was in force when it was called.
  Page page{};
};

struct Ram {
  explicit Ram(Size screen) : canvas(screen) {}

  Canvas canvas;
  /// A monochrome display's terminal lies on a layer of its own.
  std::optional<Canvas> terminal_layer;
  /// What shows while drawing is held back.
  std::optional<Canvas> frozen;
  GlyphRegister glyphs;
  bool screen_on = true;
  bool shows_clipboard = false;
  Settings settings;
  std::vector<Rgb565> palette;
  std::map<int, PaletteRotation> rotations;
  Terminal terminal;
  Point pen;
  bool compress_hardcopy = false;
  std::map<int, Sprite> user_fonts;
  std::array<Clipboard, 2> clipboards;

  std::map<GaugeId, Gauge> gauges;
  std::map<int, Player> players;
  std::vector<TouchArea> touch_areas;
  unsigned touch_serial = 0;
  std::optional<TouchArea> held;
  std::optional<Point> finger;
  std::optional<Menu> menu;
  Keyboard keyboard;
  bool menus_ask_first = false;

  std::vector<RunningMacro> call_stack;
  std::deque<ObjectId> waiting_macros;
  std::map<ObjectKind, std::bitset<256>> disabled;
  int saved_page = 0;
  std::optional<MacroSeries> automatic;
  std::map<int, MacroSeries> processes;

  std::array<AnalogChannel, 2> analog;
  /// Events that were given another macro.
  std::map<std::pair<ObjectKind, int>, int> assignments;
  int outputs = 0;
  int brightness = 100;
  Duration light_until = Duration::max();
  std::optional<Sleep> asleep;
};

}  // namespace edipc::sim
