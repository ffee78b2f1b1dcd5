#include "tests/flasher/line/fixture.h"

#include <fmt/core.h>

#include "support/text.h"

namespace edipc::test {
namespace {

constexpr std::uint8_t kDataPacket = 0x11;
constexpr Duration kQuickestHands = 1s;
constexpr Duration kOperatorsPatience = 150s;
/// Another ROM CRC makes the virtual display pass for a real one.
constexpr int kRomOfRealUnits = 0x1234;

}  // namespace

Fixture::Fixture(const ShiftSetup& setup, unsigned seed)
    : setup_(setup), random_(seed), fits_left_(3 + static_cast<int>(random_() % 3)) {
  for (const int address : setup.addresses) seats_.push_back({address});
  if (seats_.empty()) seats_.emplace_back();
  plan(Step::kFit, between(0s, 2s));
}

Duration Fixture::between(Duration least, Duration most) {
  return least + (most - least) * static_cast<int>(random_() % 1000) / 1000;
}

void Fixture::plan(Step step, Duration delay) {
  step_ = step;
  due_ = now_ + delay;
}

void Fixture::break_rule(const std::string& rule) {
  broken_rules.push_back(fmt::format("at {:.2f} s, {}", seconds_of(now_), rule));
}

void Fixture::advance(Duration time) {
  const Duration end = now_ + time;
  for (bool acts = true; acts;) {
    acts = step_ != Step::kGoneHome && due_ <= end;
    const Duration next = acts ? std::max(due_, now_) : end;
    for (const Seat& seat : seats_) {
      if (seat.unit != nullptr) seat.unit->display->advance(next - now_);
    }
    now_ = next;
    if (acts) act();
  }
}

std::optional<int> Fixture::adapter() const {
  if (!setup_.port_comes_and_goes) return 0;
  if (std::ranges::none_of(seats_, &Seat::connected)) return std::nullopt;
  return adapters_;
}

void Fixture::write(ByteView bytes) {
  advance(wire_time(bytes.size(), 115200));
  if (setup_.line.echo) append(arrived_, bytes);
  for (const Seat& seat : seats_) {
    if (!seat.connected || seat.unit->kind == Specimen::Kind::kDead) continue;
    seat.unit->end->receive(bytes);
    // Address 7 is selected from power-on, so no flasher can keep one packet from it that was
    // meant for a neighbour.
    const bool may_overhear = seats_.size() > 1 && seat.address == 7 && !seat.unit->has_had_data;
    if (bytes[0] != kDataPacket || !may_overhear) continue;
    seat.unit->has_had_data = true;
    seat.unit->recorded = seat.unit->display->flash_image();
  }
}

Bytes Fixture::read(std::size_t most, Duration timeout) {
  const Duration limit = now_ + timeout;
  for (Duration step = 1ms;; step = std::min<Duration>(2 * step, 50ms)) {
    for (const Seat& seat : seats_) {
      if (seat.unit == nullptr) continue;
      const Bytes output = seat.unit->end->take_output();
      if (seat.connected && seat.unit->kind != Specimen::Kind::kDead) append(arrived_, output);
    }
    if (!arrived_.empty() || now_ >= limit) break;
    advance(std::min(step, limit - now_));
  }
  Bytes bytes = to_bytes(ByteView(arrived_).first(std::min(most, arrived_.size())));
  arrived_.erase(arrived_.begin(), arrived_.begin() + std::ssize(bytes));
  return bytes;
}

void Fixture::switch_on(Specimen& unit, int address) const {
  unit.display->power_on();
  unit.end = std::make_unique<sim::SerialEnd>(
      *unit.display, sim::LineOptions{.protocol = setup_.line.protocol, .address = address});
  unit.has_had_data = false;
  unit.records = 0;
  unit.passed_with.reset();
}

Specimen* Fixture::take_specimen(Seat& seat) {
  using enum Specimen::Kind;
  if (!seat.earlier.empty() && one_in(6)) return seat.earlier[random_() % seat.earlier.size()];
  constexpr std::array kKinds = {kBlank, kBlank, kBlank, kBlank, kOld,      kOld,
                                 kOld,   kEqual, kEqual, kDead,  kProtected};
  Specimen& unit = specimens_.emplace_back(Specimen{kKinds[random_() % kKinds.size()]});
  unit.display = std::make_unique<sim::Display>(
      *setup_.device, sim::DisplayOptions{.write_protected = unit.kind == kProtected,
                                          .restart_time = setup_.restart_time,
                                          .rom_crc = kRomOfRealUnits});
  if (unit.kind == kOld) unit.display->load(setup_.old_image);
  if (unit.kind == kEqual) unit.display->load(setup_.image_for(std::nullopt));
  unit.recorded = unit.display->flash_image();
  seat.earlier.push_back(&unit);
  ++fitted;
  return &unit;
}

void Fixture::pull(Seat& seat) {
  if (seat.unit != nullptr) note_serial(*seat.unit);
  seat.unit = nullptr;
  seat.connected = false;
}

void Fixture::fit() {
  for (Seat& seat : seats_) {
    if (seat.unit == nullptr) {
      seat.unit = take_specimen(seat);
      switch_on(*seat.unit, seat.address);
    }
    if (seat.connected) continue;
    seat.connected = true;
    // The rest of a set may come a while later.
    if (!std::ranges::all_of(seats_, &Seat::connected) && one_in(3)) {
      check_standing_pass();
      return plan(Step::kFit, between(0s, 4s));
    }
  }
  check_standing_pass();
  --fits_left_;
  choose_next_step();
}

void Fixture::choose_next_step() {
  if (fits_left_ <= 0 || one_in(3)) return plan(Step::kAwaitVerdict, kOperatorsPatience);
  constexpr std::array kHasty = {Step::kPull,    Step::kPull,     Step::kPull,
                                 Step::kPullOne, Step::kCutPower, Step::kLoosenCable};
  const Step step = kHasty[random_() % kHasty.size()];
  const Duration work = (2s + 2 * setup_.restart_time) * std::ssize(seats_);
  plan(step, between(0s, one_in(4) ? 4 * work : work));
}

void Fixture::act() {
  const Step step = step_;
  if (step == Step::kFit) return fit();
  const auto is_dead = [](const Seat& seat) { return seat.unit->kind == Specimen::Kind::kDead; };
  if (step == Step::kAwaitVerdict && std::ranges::none_of(seats_, is_dead))
    break_rule("a unit that answers has got no verdict");
  if (fits_left_ <= 0) return plan(Step::kGoneHome, {});

  Seat& one = seats_[random_() % seats_.size()];
  for (Seat& seat : seats_) {
    if (step == Step::kPull || step == Step::kAwaitVerdict) pull(seat);
    if (step == Step::kPullOne && &seat == &one) pull(seat);
    if (step == Step::kCutPower) switch_on(*seat.unit, seat.address);
    if (step == Step::kCutPower || step == Step::kLoosenCable) seat.connected = false;
    if (step != Step::kLoosenCable) continue;
    // Without a tag, or after a FAIL, a loose cable counts as fitting the unit again.
    seat.unit->records = 0;
    if (!setup_.line.protocol) seat.unit->passed_with.reset();
  }
  ++adapters_;
  plan(Step::kFit, between(kQuickestHands, one_in(4) ? 30s : 4s));
}

void Fixture::note_serial(const Specimen& unit) {
  const FlashImage image = unit.display->flash_image();
  const std::string_view text = as_text(image.system);
  const std::size_t at = text.find("SN=");
  if (at == std::string_view::npos) return;
  if (const std::optional<int> number = parse_int(text.substr(at + 3, 4)); number > 0)
    serials_seen.emplace(*number, &unit);
}

void Fixture::check_standing_pass() {
  for (const Seat& seat : seats_) {
    if (!shows_pass_ || !seat.connected) continue;
    if (seat.unit->kind == Specimen::Kind::kDead ||
        seat.unit->display->flash_image() != seat.image_of_pass)
      break_rule("PASS shows for a unit that lacks its image");
  }
}

void Fixture::show_verdict(bool pass) {
  shows_pass_ = pass;
  check_standing_pass();
  if (step_ != Step::kAwaitVerdict) return;
  // The last unit stays for long, to see that it is left alone.
  if (fits_left_ <= 0) return plan(Step::kPull, 8s);
  plan(one_in(5) ? Step::kLoosenCable : Step::kPull, between(0s, 3s));
}

void Fixture::show_record(const Unit& unit) {
  Seat& seat = *std::ranges::find(seats_, unit.address.value_or(7), &Seat::address);
  int touched = 0;
  for (Specimen* specimen : seat.earlier) {
    FlashImage image = specimen->display->flash_image();
    if (image != specimen->recorded) ++touched;
    specimen->recorded = std::move(image);
    note_serial(*specimen);
  }
  if (touched > 1) break_rule("two units that were touched share one record");
  if (touched > 0 && !unit.report.flash_changed)
    break_rule("a record denies a change of the flash");

  // A unit that has passed may come back after its seat was found empty.
  if (unit.baud > 0) seat.image_of_pass.reset();
  if (!unit.error)
    seat.image_of_pass = setup_.image_for(unit.serial ? unit.serial->count : std::nullopt);
  if (!seat.connected) return;
  Specimen& present = *seat.unit;
  if (!unit.error &&
      (present.kind == Specimen::Kind::kDead || present.recorded != seat.image_of_pass))
    break_rule("a unit passes that lacks its image");
  if (!unit.report.flash_changed) return;
  // The first record may be that of the unit before it, and a broken one gets a second try.
  ++present.records;
  if (present.passed_with || present.records > 3) break_rule("a unit that stayed is flashed again");
  if (!unit.error) present.passed_with = present.recorded;
}

void Fixture::end_shift() {
  for (const Specimen& specimen : specimens_) {
    note_serial(specimen);
    if (specimen.display->flash_image() != specimen.recorded)
      break_rule("a unit that was touched has no record");
  }
}

}  // namespace edipc::test
