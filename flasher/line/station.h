// One port of a production line: see production_line.h.
#pragma once

#include "flasher/line/occupant.h"
#include "flasher/line/visit.h"

namespace edipc {

class Station {
 public:
  Station(ProductionLine& line, std::size_t index);

  void run(const Payload& load);

 private:
  struct Seat {
    std::optional<int> address{};
    /// In a loop: the unit that was last judged here.
    std::optional<Occupant> occupant{};
    /// Units that were begun here without the last having been seen to go.
    int hasty_starts = 0;
    std::optional<Delivery> delivery{};
  };
  enum class Sight { kNobody, kSameUnit, kNewUnit };

  [[nodiscard]] bool stopping() const;
  [[nodiscard]] bool may_wait() const;
  void show(const std::string& status);
  void pause();

  void open_port();
  void connect(Seat& seat, std::optional<int> address, Search search);
  void disconnect();
  void close_port();

  // Watching the seats. Only an UnusablePort is thrown.
  [[nodiscard]] Search next_search();
  bool still_answers(Seat& seat);
  bool has_its_occupant(Seat& seat);
  [[nodiscard]] bool may_hear_two(const Seat& seat) const;
  Sight recognise(Seat& seat);
  Sight look_at(Seat& seat, Search search);
  Sight await_anyone(Seat& seat);
  bool await_new_unit();

  // Serving one.
  Sight find_unit(Seat& seat);
  /// False if the station's work is over.
  bool serve(Seat& seat, const Payload& load);
  void flash_unit(Seat& seat, Unit& unit, const Payload& load);
  bool gives_up_scan();
  bool end_scan();
  [[nodiscard]] bool drop_stray_scans() const;
  void remember_occupant(Seat& seat, const Unit& unit, std::optional<int> tag);
  void run_after_command(Seat& seat, Unit& unit);
  void give_verdict(Unit& unit) const;
  [[nodiscard]] std::exception_ptr explain_failure() const;

  ProductionLine& line_;
  const LinePlan& plan_;
  std::size_t index_;
  LinkOptions options_;
  std::vector<Seat> seats_;

  std::unique_ptr<Port> port_;
  std::optional<Connection> connection_;
  Seat* connected_seat_ = nullptr;
  bool hinted_ = false;
  /// Why the port cannot be opened, while that is so.
  std::string port_trouble_;
  std::string shown_;
  /// Whether the end of the line may interrupt what is being done.
  bool is_waiting_ = false;
  std::optional<Duration> knocking_since_;
  bool left_at_prompt_ = false;
  int units_begun_ = 0;
};

}  // namespace edipc
