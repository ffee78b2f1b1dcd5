// A port of a production line, with an operator who pulls, fits and powers units at any moment.
#pragma once

#include <deque>
#include <random>

#include "flasher/line/unit.h"
#include "simulator/link/serial_end.h"

namespace edipc::test {

/// What a shift's fixtures have in common.
struct ShiftSetup {
  const Device* device = nullptr;
  std::vector<int> addresses{};
  sim::LineOptions line{};
  Duration restart_time{};
  /// Whether the adapter goes with the units.
  bool port_comes_and_goes = false;
  /// The image with this number, or the only one.
  std::function<FlashImage(std::optional<int> serial)> image_for{};
  FlashImage old_image{};
};

struct Specimen {
  enum class Kind { kBlank, kOld, kEqual, kDead, kProtected };

  Kind kind{};
  std::unique_ptr<sim::Display> display{};
  std::unique_ptr<sim::SerialEnd> end{};
  /// Its flash when it was last accounted for.
  FlashImage recorded{};
  /// Since it was last fitted or switched on.
  int records = 0;
  bool has_had_data = false;
  std::optional<FlashImage> passed_with{};
};

/// It has a clock of its own, and notes each rule that the line breaks. The one thing that the
/// operator cannot do is to change a unit in less than a second.
class Fixture {
 public:
  Fixture(const ShiftSetup& setup, unsigned seed);

  [[nodiscard]] Duration now() const { return now_; }
  void advance(Duration time);
  [[nodiscard]] bool is_over() const { return step_ == Step::kGoneHome; }
  /// Grows when the adapter goes; nothing while it is away.
  [[nodiscard]] std::optional<int> adapter() const;
  void write(ByteView bytes);
  Bytes read(std::size_t most, Duration timeout);

  // What the operator is shown.
  void show_record(const Unit& unit);
  void show_verdict(bool pass);
  void withdraw_verdict() { shows_pass_ = false; }

  /// Makes the last checks.
  void end_shift();
  std::vector<std::string> broken_rules;
  /// Each serial number that was seen in a flash, and where.
  std::set<std::pair<int, const Specimen*>> serials_seen;
  int fitted = 0;

 private:
  enum class Step { kFit, kAwaitVerdict, kPull, kPullOne, kCutPower, kLoosenCable, kGoneHome };
  struct Seat {
    int address = 7;
    Specimen* unit = nullptr;
    bool connected = false;
    std::optional<FlashImage> image_of_pass{};
    std::vector<Specimen*> earlier{};
  };

  bool one_in(unsigned count) { return random_() % count == 0; }
  Duration between(Duration least, Duration most);
  void plan(Step step, Duration delay);
  void act();
  void fit();
  void choose_next_step();
  Specimen* take_specimen(Seat& seat);
  void switch_on(Specimen& unit, int address) const;
  void pull(Seat& seat);
  void note_serial(const Specimen& unit);
  void check_standing_pass();
  void break_rule(const std::string& rule);

  const ShiftSetup& setup_;
  std::mt19937 random_;
  std::deque<Specimen> specimens_;
  std::vector<Seat> seats_;
  Duration now_{};
  Step step_ = Step::kFit;
  Duration due_{};
  int fits_left_;
  int adapters_ = 0;
  bool shows_pass_ = false;
  Bytes arrived_;
};

}  // namespace edipc::test
