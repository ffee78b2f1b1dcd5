// A station's port, and how it serves a unit.
#include "flasher/line/station.h"

#include <fmt/core.h>

#include "support/checksum.h"

namespace edipc {
namespace {

/// A unit that seems to change at every try is more likely one that is broken.
constexpr int kMostHastyStarts = 2;

template <typename Kind>
bool is_failure_of_kind(const std::exception_ptr& failure) try {
  if (failure) std::rethrow_exception(failure);
  return false;
} catch (const std::exception& error) {
  return dynamic_cast<const Kind*>(&error) != nullptr;
}

}  // namespace

Station::Station(ProductionLine& line, std::size_t index)
    : line_(line),
      plan_(line.plan),
      index_(index),
      options_(plan_.link_options(plan_.ports[index])) {
  for (const int address : plan_.addresses) seats_.push_back({address});
  if (seats_.empty()) seats_.emplace_back();
}

bool Station::stopping() const { return options_.cancelled && options_.cancelled(); }

bool Station::may_wait() const { return !stopping() && !line_.is_closing(); }

void Station::show(const std::string& status) {
  if (status == shown_) return;
  shown_ = status;
  line_.observer.status(index_, status);
}

void Station::run(const Payload& load) {
  shown_.clear();
  bool goes_on = true;
  do {
    if (plan_.loop && !await_new_unit()) break;
    for (Seat& seat : seats_) goes_on = goes_on && serve(seat, load);
  } while (goes_on && plan_.loop);
  close_port();
}

void Station::open_port() {
  if (port_) return;
  port_ = plan_.open(plan_.ports[index_]);
  if (hinted_) return;
  hinted_ = true;
  if (const std::string caution = port_->caution(); !caution.empty()) {
    line_.observer.remark(
        {.severity = Severity::kWarning, .message = caution, .location = {plan_.ports[index_]}});
  }
  // Not a warning: a slow line is still a good one.
  if (const std::string hint = port_->hint(); !hint.empty())
    line_.observer.remark({.severity = Severity::kNote, .message = hint});
}

void Station::connect(Seat& seat, std::optional<int> address, Search search) {
  disconnect();
  open_port();
  LinkOptions options = options_;
  options.address = address;
  options.search = search;
  if (seat.occupant) options.knock_patience = seat.occupant->patience();
  options.cancelled = [this] { return is_waiting_ ? !may_wait() : stopping(); };
  const Connection& connection = connection_.emplace(*port_, options);
  connected_seat_ = &seat;
  // The next unit most likely has the same rate.
  if (connection.baud() > 0) options_.baud = connection.baud();
}

void Station::disconnect() {
  connection_.reset();
  connected_seat_ = nullptr;
}

void Station::close_port() {
  disconnect();
  port_.reset();
}

/// Within a catch block: the exception, or one that blames another program on the port.
std::exception_ptr Station::explain_failure() const try {
  try {
    throw;
  } catch (const BrokenLink& error) {
    if (!port_) throw;
    blame_other_users(*port_, error);
  }
} catch (const std::exception&) {
  return std::current_exception();
}

Station::Sight Station::find_unit(Seat& seat) {
  if (plan_.wait || (plan_.loop && seats_.size() == 1)) return await_anyone(seat);
  if (!plan_.loop) show("connecting");
  try {
    if (connected_seat_ != &seat) connect(seat, seat.address, Search::kThorough);
  } catch (const LinkError&) {
    if (seat.occupant) seat.occupant->note_absence();
    throw;
  }
  const Sight sight = recognise(seat);
  if (sight == Sight::kNewUnit && !connection_) connect(seat, seat.address, Search::kThorough);
  return sight;
}

bool Station::serve(Seat& seat, const Payload& load) {
  if (stopping() && (plan_.loop || &seat != seats_.data())) return false;
  if (line_.has_lost_a_record()) return false;
  Unit unit{.port = plan_.ports[index_], .address = seat.address};
  Duration start = steady_now();
  try {
    const Sight sight = find_unit(seat);
    if (sight != Sight::kNewUnit) return sight == Sight::kSameUnit;
    if (plan_.wait || plan_.loop) start = steady_now();
  } catch (const std::exception&) {
    if (plan_.loop && stopping()) return false;
    unit.failure = explain_failure();
    disconnect();
  }
  if (!line_.admit()) {
    if (may_wait()) show("waiting: the units under way may complete the count");
    disconnect();
    pause();
    return may_wait();
  }

  if (!plan_.serials) unit.sha256 = sha256(load.upload.bytes);
  unit.inputs_sha256 = load.inputs_sha256;
  const bool was_found = !unit.failure;
  if (was_found) flash_unit(seat, unit, load);
  if (plan_.loop && is_failure_of_kind<NoMoreSerials>(unit.failure)) {
    line_.withdraw();
    return end_scan();
  }
  unit.time = steady_now() - start - unit.time_at_prompt;
  give_verdict(unit);
  if (plan_.after && !stopping()) {
    run_after_command(seat, unit);
    give_verdict(unit);
  }
  if (drop_stray_scans()) {
    unit.report.notes.emplace_back("a further scan came before its result, and was ignored");
    give_verdict(unit);
  }
  if (unit.error && seat.occupant && was_found) seat.occupant->fail();
  if (!unit.error) seat.hasty_starts = 0;
  shown_.clear();
  line_.finish(index_, unit);
  const bool is_hopeless = is_failure_of_kind<UnusablePort>(unit.failure) ||
                           is_failure_of_kind<UsageError>(unit.failure);
  if (is_hopeless && plan_.loop) {
    line_.observer.remark({.severity = Severity::kNote,
                           .message = "this port takes no more units",
                           .location = {unit.port}});
  }
  return !is_hopeless;
}

// While the operator is asked for a number. A unit that leaves takes its question with it.
bool Station::gives_up_scan() {
  try {
    left_at_prompt_ = plan_.loop && connection_ && !connection_->answers_now();
  } catch (const LinkError&) {
    left_at_prompt_ = true;
  }
  return left_at_prompt_ || !may_wait();
}

// What was scanned while one unit was there must not number the next. With several ports, another
// station's question may be open, and each question drops what came before it anyway.
bool Station::drop_stray_scans() const {
  const bool is_only_port = plan_.ports.size() == 1;
  return is_only_port && plan_.serials && plan_.serials->drop_scans && plan_.serials->drop_scans();
}

/// After a scan was given up, for a unit that is untouched. False if the station's work is over.
bool Station::end_scan() {
  disconnect();
  if (!may_wait()) return false;
  if (left_at_prompt_) {
    const char* scan = drop_stray_scans() ? "; its scan is ignored" : "";
    show(fmt::format("waiting for a display, since the last has gone without a number{}", scan));
    return true;
  }
  line_.observer.remark({Severity::kNote, "the input has ended, so no more units get a number"});
  line_.close();
  return false;
}

void Station::give_verdict(Unit& unit) const {
  judge(unit, plan_.require_verify ? Unverified::kFails : Unverified::kPasses);
  unit.record = record_of(unit, plan_.run);
}

void Station::flash_unit(Seat& seat, Unit& unit, const Payload& load) {
  if (!connection_) return;
  Connection& connection = *connection_;
  Programmer::Options options;
  ++units_begun_;
  if (plan_.loop || plan_.serials) options.tag = units_begun_;
  options.progress = [this](std::size_t done, std::size_t total) {
    shown_.clear();
    line_.observer.progress(index_, done, total);
  };
  Programmer programmer(connection, unit.report, options);
  Visit visit(line_, programmer, unit, load);
  const std::optional<Delivery> earlier = std::exchange(seat.delivery, std::nullopt);
  show("connecting");
  try {
    visit.plan(earlier, [this] { return gives_up_scan(); });
    if (!visit.take_short_cut()) {
      if (visit.needs_probe()) {
        show("probing the directory numbers");
        visit.probe();
      }
      visit.write();
    }
    Delivery delivery = visit.conclude();
    if (!plan_.loop) seat.delivery = std::move(delivery);
  } catch (const std::exception&) {
    unit.failure = explain_failure();
    if (unit.report.sent == Sent::kNothing)
      unit.report.flash_changed = connection.may_have_ended_block();
  }
  unit.baud = connection.baud();
  unit.counts = connection.counts();
  if (plan_.loop)
    remember_occupant(seat, unit, programmer.is_tagged() ? options.tag : std::nullopt);
}

void Station::remember_occupant(Seat& seat, const Unit& unit, std::optional<int> tag) {
  if (!connection_ || is_failure_of_kind<NoMoreSerials>(unit.failure)) return;
  const bool may_be_another = is_failure_of_kind<UnitChanged>(unit.failure) ||
                              (unit.failure && connection_->silent_for() > kQuickestSwap);
  if (may_be_another) ++seat.hasty_starts;
  if (may_be_another && seat.hasty_starts < kMostHastyStarts) return disconnect();

  // A unit that failed may have restarted, and so lost its tag.
  try {
    if (unit.failure) tag.reset();
    if (unit.failure && connection_->answers_now() && connection_->put_tag(units_begun_))
      tag = units_begun_;
  } catch (const LinkError&) {
    // The next look will miss it too.
  }
  const Occupant::Traits traits{.passed = !unit.failure,
                                .tag = tag,
                                .flash = unit.report.identity.flash,
                                .has_own_image = plan_.serials && plan_.serials->changes_image};
  seat.occupant.emplace(traits, *connection_);
}

void Station::run_after_command(Seat& seat, Unit& unit) {
  // The new image may have given it another address.
  const std::optional<int> address = connection_ ? connection_->options().address : seat.address;
  close_port();
  show("running the --after command");
  AfterOutcome& outcome = unit.after.emplace(plan_.after(unit));
  if (unit.error || !outcome.failure.empty() || !seat.occupant) return;

  // PASS is about to show, and nobody has watched the unit meanwhile.
  try {
    connect(seat, address, Search::kThorough);
    if (connection_ && seat.occupant->is_on_after_command(*connection_)) return;
    throw UnitChanged("after the --after command, the display holds something else",
                      "leave each unit in place until its result shows");
  } catch (const UnitChanged&) {
    unit.failure = std::current_exception();
  } catch (const LinkError& error) {
    unit.failure = std::make_exception_ptr(
        LinkError(fmt::format("after the --after command: {}", error.what()), error.remedy()));
  }
  disconnect();
  // If the command itself changes the flash, every try would end in the same way.
  ++seat.hasty_starts;
  if (seat.hasty_starts < kMostHastyStarts) {
    seat.occupant.reset();
  } else {
    seat.occupant->forget_tag();
  }
}

}  // namespace edipc
