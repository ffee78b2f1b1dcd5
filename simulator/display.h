// A virtual display, as its users see it.
//
// A Display is a Machine, which holds the RAM, the flash and the clock, and an Interpreter, which
// takes one command at a time from the running macro or else from the host's bytes. The command
// goes to its action, in actions/, which changes the RAM and draws on the canvas with the tools of
// drawing/. A reply is what the display puts in its send buffer for the host; a problem is what it
// tells us alone, such as a missing font. The clock is virtual: commands take no time, and timers
// fire only in advance(). To settle is to let the pauses of the running macros pass. link/ adds
// the wires: the small protocol, a socket and the real clock.
#pragma once

#include <memory>

#include "backends/images/image.h"
#include "support/diagnostic.h"
#include "support/duration.h"

namespace edipc::sim {

struct DisplayOptions {
  /// The directory numbers that its firmware uses; the device's own if there is none.
  std::optional<Layout> layout{};
  /// The model's usual one if there is none.
  std::optional<Firmware> firmware{};
  bool write_protected = false;
  /// Which of the two CRCs a real display reports is unknown, so the virtual one can do either.
  bool reports_whole_crc = false;
  /// For each block that is written to flash, and for a restart.
  Duration write_time = 5ms;
  Duration restart_time = 200ms;
  /// A worn cell: the lowest bit of this byte is always written wrong.
  std::optional<Address> worn_cell{};
  /// What `#SV` gives, if not the usual text.
  std::string version_text{};
  /// edipc knows its virtual display by this, and takes nothing that it measures there as evidence.
  int rom_crc = 0x0ED1;
  /// Whether origin_of() works, which costs memory and time.
  bool tracks_origins = false;
  /// Likewise for shown_texts() and take_drawn_texts(), and for take_traffic().
  bool tracks_text = false;
  bool tracks_traffic = false;
  /// A macro that touches more dots than this without a pause counts as endless.
  std::size_t work_limit = 400'000'000;
};

/// The command that last drew a dot.
struct Origin {
  /// Nothing for a command from the host.
  std::optional<ObjectId> macro{};
  /// In the macro's bytes.
  std::uint32_t offset = 0;
  bool drawn = false;
};

/// A text as a command drew it.
struct DrawnText {
  /// With the page that was in force. Nothing for the terminal's own font.
  std::optional<ObjectId> font{};
  /// Of its glyphs: without markup, and with the stored strings filled in.
  Bytes codes{};
  /// The codes that the font lacks.
  Bytes missing{};
  Rect area{};
  Origin origin{};
};

/// Glyphs of one line of one text that can be read on the screen, from left to right.
struct ShownText {
  std::optional<ObjectId> font{};
  Bytes codes{};
  Rect area{};
  /// Quarter turns.
  int angle = 0;
  /// It is the next line of the one before it.
  bool continues = false;
};

/// Commands that a preview draws in place of a host, when `macro` has run up to `offset`.
struct Sample {
  ObjectId macro{};
  std::size_t offset = 0;
  Bytes commands{};
};

struct Traffic;

struct TouchAreaView {
  Rect area;
  /// "key", "switch" and so on.
  std::string_view kind;
  int down;
  int up;
};

struct DisplayStatus {
  int page = 0;
  int inputs = 0;
  int outputs = 0;
  /// 0 while the backlight is off.
  int brightness = 0;
  std::array<int, 2> millivolts{};
};

/// A display without its wires, on a clock that moves only when told to. It is our reading of
/// the data sheets, and no evidence about real hardware.
class Display {
 public:
  explicit Display(const Device& device, const DisplayOptions& options = {});
  ~Display();

  [[nodiscard]] const Device& device() const;
  [[nodiscard]] Firmware firmware() const;
  [[nodiscard]] const DisplayOptions& options() const;

  /// Fills the flash without a transfer. For a display without flash, keeps the host's macros.
  void load(const FlashImage& image);
  void load_host_macros(const Program& program);
  [[nodiscard]] FlashImage flash_image() const;
  /// Replaces the samples. They leave the settings as they were.
  void show_samples(std::vector<Sample> samples);

  /// Resets the display and starts its power-on macro. Given a `page`, that macro runs on it,
  /// whatever page it chooses itself.
  void power_on(std::optional<Page> page = {});
  /// Those that a command has caused; and those together with each power_on().
  [[nodiscard]] unsigned restarts() const;
  [[nodiscard]] unsigned resets() const;
  /// While restarting or powered down it hears nothing.
  [[nodiscard]] bool deaf() const;
  /// While a block goes into its flash.
  [[nodiscard]] bool writing() const;
  /// The address that `#KA` set, if any.
  [[nodiscard]] int software_address() const;

  /// Room in the receive buffer. receive() does not enforce it.
  [[nodiscard]] std::size_t free_space() const;
  void receive(ByteView bytes);
  [[nodiscard]] std::size_t replies_waiting() const;
  Bytes take_replies(std::size_t most = SIZE_MAX);
  /// A copy of all replies since the last call, which leaves the send buffer to the host.
  Bytes take_reply_log();

  [[nodiscard]] Duration now() const;
  void advance(Duration time);
  /// Advances until all commands and macros that have started are done.
  void settle();
  /// Whether commands have come that stop in the middle of one.
  [[nodiscard]] bool inside_command() const;

  /// Puts the finger down, or moves it.
  void touch(Point point);
  /// Where a finger must go to hit this dot, if the touch panel is turned round.
  [[nodiscard]] Point finger_for(Point dot) const;
  void release();
  void set_inputs(int levels);
  void set_analog(int channel, int millivolts);
  /// A key of the matrix keypad; 0 releases it.
  void press_key(int key);
  void set_page(Page page);
  /// False if it is not defined.
  bool run_macro(ObjectKind kind, int number);

  [[nodiscard]] Picture screen() const;
  [[nodiscard]] DisplayStatus status() const;
  [[nodiscard]] Origin origin_of(Point point) const;
  /// Of those that overlap, the later one gets the touch.
  [[nodiscard]] std::vector<TouchAreaView> touch_areas() const;
  /// Leaves out what is covered, off the screen or in its background's colour.
  [[nodiscard]] std::vector<ShownText> shown_texts() const;
  /// These two give the first 100,000 since the last call.
  std::vector<DrawnText> take_drawn_texts();
  std::vector<Traffic> take_traffic();
  /// Errors stopped something; warnings name what was missing.
  std::vector<Diagnostic> take_problems();

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

}  // namespace edipc::sim
