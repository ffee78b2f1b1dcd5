// How a station watches its seats, for units that come and go.
#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "flasher/line/station.h"

namespace edipc {
namespace {

constexpr Duration kLookAgain = 100ms;
/// The likeliest rate is tried often, so that a new unit is seen at once; the others after this.
constexpr Duration kKnockingTime = 3500ms;
constexpr const char* kWaitingForDisplay = "waiting for a display";
/// Stands in for a status while the observer shows the verdict.
constexpr const char* kVerdictShown = "verdict";

/// Raises a flag for as long as it lives.
class Waiting {
 public:
  explicit Waiting(bool& flag) : flag_(flag) { flag_ = true; }
  Waiting(const Waiting&) = delete;
  ~Waiting() { flag_ = false; }

 private:
  bool& flag_;
};

}  // namespace

void Station::pause() {
  if (port_) {
    port_->sleep(kLookAgain);
  } else if (plan_.pause) {
    plan_.pause(plan_.ports[index_], kLookAgain);
  } else {
    std::this_thread::sleep_for(kLookAgain);
  }
}

Search Station::next_search() {
  if (!port_) return Search::kKnock;
  if (!knocking_since_) knocking_since_ = port_->now();
  if (port_->now() - *knocking_since_ < kKnockingTime) return Search::kKnock;
  knocking_since_.reset();
  return Search::kSweep;
}

bool Station::still_answers(Seat& seat) {
  if (!connection_) return false;
  const Duration asked = connection_->now();
  if (connection_->answers_now()) return true;
  show(kWaitingForDisplay);
  if (connection_->was_only_busy()) {
    if (seat.occupant) seat.occupant->see(*connection_);
    return true;
  }
  if (seat.occupant) {
    seat.occupant->note_miss(asked);
    // Without the protocol, even one lost byte costs a timeout.
    if (connection_->now() - asked > options_.timeout + kQuickestSwap)
      seat.occupant->note_absence();
  }
  disconnect();
  return false;
}

bool Station::has_its_occupant(Seat& seat) {
  const auto on_doubt = [this] { show("checking the unit"); };
  return seat.occupant && connection_ && seat.occupant->is_on(*connection_, on_doubt);
}

/// A unit with address 7 that has just been fitted answers too, until a new connection deselects
/// it.
bool Station::may_hear_two(const Seat& seat) const {
  constexpr int kListensFromPowerOn = 7;
  return seat.address != kListensFromPowerOn &&
         std::ranges::count(plan_.addresses, kListensFromPowerOn) > 0;
}

/// For a seat whose display has just answered.
Station::Sight Station::recognise(Seat& seat) {
  if (!seat.occupant || !connection_) return Sight::kNewUnit;
  if (has_its_occupant(seat)) return Sight::kSameUnit;
  if (may_hear_two(seat)) {
    connect(seat, seat.address, Search::kKnock);
    if (has_its_occupant(seat)) return Sight::kSameUnit;
  }
  // Nothing that the connection has learnt may carry over.
  seat.occupant.reset();
  disconnect();
  show("connecting");
  return Sight::kNewUnit;
}

Station::Sight Station::look_at(Seat& seat, Search search) {
  Duration asked{};
  try {
    open_port();
    asked = port_->now();
    port_trouble_.clear();
    if (connected_seat_ != &seat) {
      connect(seat, seat.address, search);
    } else if (!still_answers(seat)) {
      return Sight::kNobody;
    }
    knocking_since_.reset();
    return recognise(seat);
  } catch (const UnusablePort&) {
    throw;
  } catch (const NoDisplay&) {
    if (seat.occupant) seat.occupant->note_miss(asked);
    // Whoever comes now comes after an empty seat.
    seat.hasty_starts = 0;
  } catch (const Interrupted&) {
    disconnect();
  } catch (const LinkError& error) {
    if (connection_ && dynamic_cast<const BrokenLink*>(&error) == nullptr) {
      // It answers but is no good, which its own verdict will say.
      seat.occupant.reset();
      disconnect();
      return Sight::kNewUnit;
    }
    // The adapter may have gone with the unit.
    port_trouble_ = error.what();
    close_port();
    for (Seat& each : seats_) {
      if (each.occupant) each.occupant->note_absence();
    }
  }
  show(port_trouble_.empty() ? kWaitingForDisplay : "waiting: " + port_trouble_);
  return Sight::kNobody;
}

/// Gives kNobody if the wait is ended. A new unit is connected.
Station::Sight Station::await_anyone(Seat& seat) {
  const Waiting waiting(is_waiting_);
  if (connected_seat_ != &seat && !plan_.loop) show(kWaitingForDisplay);
  while (may_wait()) {
    const Sight sight = look_at(seat, next_search());
    if (sight != Sight::kNobody && connection_) return sight;
    if (sight == Sight::kNobody) pause();
  }
  return Sight::kNobody;
}

/// False if the wait is ended.
bool Station::await_new_unit() try {
  const Waiting waiting(is_waiting_);
  if (shown_.empty() && !port_) show(kWaitingForDisplay);
  for (; may_wait(); pause()) {
    const Search search = next_search();
    const std::string shown_before = shown_;
    std::size_t present = 0;
    std::size_t passed = 0;
    for (Seat& seat : seats_) {
      const Sight sight = look_at(seat, search);
      if (sight == Sight::kNewUnit) return true;
      if (sight == Sight::kNobody) continue;
      ++present;
      if (seat.occupant && seat.occupant->passed()) ++passed;
    }
    // After a round with a sweep or a doubt in it, the first seats were seen too long ago.
    const bool was_quick = search == Search::kKnock && shown_ == shown_before;
    if (present < seats_.size() || !was_quick || shown_ == kVerdictShown) continue;
    shown_ = kVerdictShown;
    using Verdict = LineObserver::Verdict;
    line_.observer.verdict_stands(index_, passed == present ? Verdict::kPass : Verdict::kFail);
  }
  return false;
} catch (const std::exception&) {
  // Serving the seat meets the same failure, and gives it a record.
  return true;
}

}  // namespace edipc
