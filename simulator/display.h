// A virtual display, as its users see it.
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

  /// Fills the flash without a transfer. For a display without flash, keeps the host's macros.
  void load(const FlashImage& image);
  void load_host_macros(const Program& program);
  [[nodiscard]] FlashImage flash_image() const;

  /// Resets the display and starts its power-on macro. Given a `page`, that macro runs on it,
  /// whatever page it chooses itself.
  void power_on(std::optional<Page> page = {});
  [[nodiscard]] unsigned restarts() const;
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
  [[nodiscard]] std::vector<TouchAreaView> touch_areas() const;
  /// Errors stopped something; warnings name what was missing.
  std::vector<Diagnostic> take_problems();

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

}  // namespace edipc::sim
