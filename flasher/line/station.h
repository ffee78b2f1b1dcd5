// One port of a production line.
#pragma once

#include "flasher/line/production_line.h"

namespace edipc {

class Station {
 public:
  Station(ProductionLine& line, std::size_t index);

  void run(const Payload& load);

 private:
  /// What we know of the display at one address, for the next edit.
  struct Memory {
    std::optional<Upload> held;
    std::optional<Layout> measured;
  };

  [[nodiscard]] bool stopping() const;
  void open_port();
  /// False if the wait for it was ended before it came.
  bool serve(std::optional<int> address, const Payload& load, bool waits);
  void write(Unit& unit, Payload load);
  void keep_record(Unit& unit);
  void await_unplugging();

  ProductionLine& line_;
  const LinePlan& plan_;
  std::size_t index_;
  LinkOptions options_;
  std::unique_ptr<Port> port_;
  bool hinted_ = false;
  std::optional<Connection> connection_;
  std::map<std::optional<int>, Memory> memories_;
  /// The flash of the last unit, if that passed.
  std::optional<FlashState> last_passed_;
};

}  // namespace edipc
