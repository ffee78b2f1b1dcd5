#include "tests/flasher/line/shifts.h"

#include <fmt/core.h>

#include "backends/bytecode/command.h"
#include "flasher/line/production_line.h"
#include "tests/flasher/line/fixture.h"

namespace edipc::test {
namespace {

class FixturePort final : public Port {
 public:
  explicit FixturePort(Fixture& fixture) : fixture_(fixture), adapter_(fixture.adapter()) {
    if (!adapter_) refuse_port("the fixture", ENOENT);
  }

  [[nodiscard]] Kind kind() const override { return Kind::kSerial; }
  [[nodiscard]] Duration now() const override { return fixture_.now(); }
  void sleep(Duration time) override { fixture_.advance(time); }
  void set_baud(int baud) override { baud_ = baud; }

  void write(ByteView bytes) override {
    require_adapter();
    if (baud_ == 115200) fixture_.write(bytes);
  }
  Bytes read(std::size_t most, Duration timeout) override {
    require_adapter();
    return fixture_.read(most, timeout);
  }

 private:
  void require_adapter() const {
    if (fixture_.adapter() != adapter_) refuse_lost_port("it was unplugged");
  }

  Fixture& fixture_;
  std::optional<int> adapter_;
  int baud_ = 0;
};

class Shift final : public LineObserver {
 public:
  explicit Shift(unsigned seed) : random_(seed) {
    setup_.device = &require_device(one_in(3) ? "eDIPTFT32" : "eDIP240");
    setup_.line = {.protocol = !one_in(5), .echo = one_in(5)};
    if (setup_.line.protocol && one_in(4))
      setup_.addresses = one_in(2) ? std::vector{2, 7} : std::vector{1, 2, 3};
    setup_.restart_time = one_in(5) ? 1500ms : 200ms;
    setup_.port_comes_and_goes = one_in(6);
    has_timed_macro_ = one_in(2);
    setup_.image_for = [this](std::optional<int> serial) { return image_of(program_for(serial)); };
    Program old = program_for(std::nullopt);
    old.objects[0].bytes.resize(700, 3);
    setup_.old_image = image_of(old);
    const int ports = one_in(4) ? 2 : 1;
    for (int port = 0; port < ports; ++port) fixtures_.emplace_back(setup_, random_());
  }

  /// Gives the first rule that it breaks, if any.
  std::optional<std::string> run(ShiftTally& tally) {
    Program program = program_for(std::nullopt);
    const Layout& layout = *setup_.device->layout;
    const Payload load{link_upload(program, layout), program, layout};
    ProductionLine(make_plan(), *this).run(load);

    tally.passed += passed_;
    tally.failed += failed_;
    std::vector<std::string> broken;
    std::set<int> serials;
    for (Fixture& fixture : fixtures_) {
      fixture.end_shift();
      tally.units += fixture.fitted;
      broken.insert(broken.end(), fixture.broken_rules.begin(), fixture.broken_rules.end());
      for (const auto& [serial, unit] : fixture.serials_seen) {
        if (!serials.insert(serial).second) broken.emplace_back("a serial number is on two units");
      }
    }
    if (broken.empty()) return std::nullopt;
    return broken[0];
  }

  void status(std::size_t port, std::string /*text*/) override {
    fixtures_[port].withdraw_verdict();
  }
  void progress(std::size_t port, std::size_t /*done*/, std::size_t /*total*/) override {
    fixtures_[port].withdraw_verdict();
  }
  void remark(const Diagnostic& /*diagnostic*/) override {}
  void finished(std::size_t port, const Unit& unit) override {
    std::atomic<int>& count = unit.error ? failed_ : passed_;
    ++count;
    fixtures_[port].withdraw_verdict();
    fixtures_[port].show_record(unit);
  }
  void verdict_stands(std::size_t port, Verdict verdict) override {
    fixtures_[port].show_verdict(verdict == Verdict::kPass);
  }

 private:
  bool one_in(unsigned count) { return random_() % count == 0; }
  Fixture& fixture_at(const std::string& port) { return fixtures_[std::stoi(port)]; }

  [[nodiscard]] Program program_for(std::optional<int> serial) const {
    const Device& device = *setup_.device;
    Bytes start =
        command_bytes(device, "SB", {}, as_bytes(fmt::format("SN={:04}", serial.value_or(0))));
    if (has_timed_macro_) append(start, command_bytes(device, "MG", {1, 50}));
    return {&device,
            to_bytes("shift"),
            {{{ObjectKind::kFont, 9}, Bytes(2500, 1)}, {{ObjectKind::kPowerOnMacro}, start}}};
  }

  [[nodiscard]] FlashImage image_of(Program program) const {
    return link_program(program, *setup_.device->layout);
  }

  LinePlan make_plan() {
    LinePlan plan{.addresses = setup_.addresses, .loop = true};
    for (std::size_t i = 0; i < fixtures_.size(); ++i) plan.ports.push_back(std::to_string(i));
    plan.link_options = [this](const std::string& port) {
      Fixture& fixture = fixture_at(port);
      return LinkOptions{.cancelled = [&fixture] { return fixture.is_over(); }};
    };
    plan.open = [this](const std::string& port) {
      return std::make_unique<FixturePort>(fixture_at(port));
    };
    plan.pause = [this](const std::string& port, Duration time) { fixture_at(port).advance(time); };
    plan.skip_identical = one_in(4);
    plan.require_verify = one_in(2);
    if (one_in(2)) {
      const auto build = [this](const Serial& serial) { return program_for(serial.count); };
      plan.serials = {.first = 1, .build = build};
    }
    if (one_in(4)) {
      plan.after = [this](const Unit& unit) {
        fixture_at(unit.port).advance(2s);
        return AfterOutcome();
      };
    }
    return plan;
  }

  std::mt19937 random_;
  ShiftSetup setup_;
  bool has_timed_macro_ = false;
  std::deque<Fixture> fixtures_;
  std::atomic<int> passed_ = 0;
  std::atomic<int> failed_ = 0;
};

}  // namespace

ShiftTally run_shifts(unsigned first_seed, unsigned count) {
  ShiftTally tally;
  for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
    if (const std::optional<std::string> rule = Shift(seed).run(tally))
      tally.broken_rules.push_back(fmt::format("seed {}: {}", seed, *rule));
  }
  return tally;
}

}  // namespace edipc::test
