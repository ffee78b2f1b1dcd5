// The inside of the virtual display. Each run_ function in actions/ carries out one group of
// commands on it, and gives false for the others.
#pragma once

#include <set>

#include "simulator/display.h"
#include "simulator/firmware/flash_memory.h"
#include "simulator/firmware/state.h"
#include "simulator/traffic.h"

namespace edipc::sim {

struct Machine {
  Machine(const Device& model, const DisplayOptions& display_options);

  /// Loses all RAM, and starts `macro`.
  void reset(ObjectId macro);
  void execute(Command command);
  /// What is drawn from now on counts as this command's work.
  void draw_as(const Origin& origin);
  [[nodiscard]] Firmware firmware() const {
    return options.firmware.value_or(device.usual_firmware);
  }

  [[nodiscard]] Page page() const {
    return static_cast<Page>(ram.settings[Role::kPage] % kPageCount);
  }
  /// From flash, else a stand-in for what is in ROM. Null, and a problem, if there is neither.
  SpritePointer load(ObjectKind kind, int number);
  std::shared_ptr<const Instrument> load_instrument(int number);
  /// With the stored strings filled in.
  [[nodiscard]] Bytes expand(ByteView text) const;
  /// Puts `ESC`, the letter, a count and the data in the send buffer.
  void reply(char letter, ByteView data);
  void reply(char letter, std::initializer_list<int> data);
  void send(ByteView bytes);
  /// Each problem is told once between resets. `name` is that of the build's warning for it.
  void problem(Severity severity, std::string message, std::string name = {});

  /// These note what the host has sent, before it is carried out.
  void hear_command(const Command& command, ByteView bytes);
  void hear_text(ByteView bytes);
  void hear_upload(ByteView header);

  const Device& device;
  DisplayOptions options;
  FlashMemory flash;
  Ram ram;

  Duration now{};
  Duration started{};
  /// Commands wait until then.
  Duration busy_until{};
  Duration writing_until{};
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

  /// What only a watcher sees; see DisplayOptions.
  static constexpr std::size_t kMostNoted = 100'000;
  std::vector<Traffic> traffic;
  std::vector<DrawnText> drawn_texts;
  /// The number and page under which each font was last asked for.
  std::map<const Sprite*, ObjectId> font_ids;
};

constexpr Duration tenths(int count) { return count * 100ms; }

}  // namespace edipc::sim
