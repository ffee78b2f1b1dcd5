#include <nlohmann/json.hpp>

#include "backends/images/layout_file.h"
#include "flasher/calibration/survey.h"
#include "flasher/line/production_line.h"
#include "preview/virtual_display.h"
#include "tests/flasher/bench.h"
#include "tests/helpers/testing.h"
#include "tests/simulator/fixture.h"

namespace edipc::test {
namespace {

/// Another ROM CRC makes the virtual display pass for a real one.
constexpr int kRealRom = 0x1234;

/// Lends a bench to the line, which owns its ports.
class Lent final : public Port {
 public:
  explicit Lent(Bench& bench) : bench_(bench) {}
  [[nodiscard]] Kind kind() const override { return bench_.kind(); }
  [[nodiscard]] Duration now() const override { return bench_.now(); }
  void sleep(Duration time) override { bench_.sleep(time); }
  void set_baud(int baud) override { bench_.set_baud(baud); }
  void write(ByteView bytes) override { bench_.write(bytes); }
  Bytes read(std::size_t most, Duration timeout) override { return bench_.read(most, timeout); }

 private:
  Bench& bench_;
};

class Line : public testing::Test, public LineObserver {
 protected:
  void status(std::size_t /*port*/, std::string /*text*/) override {}
  void progress(std::size_t /*port*/, std::size_t /*done*/, std::size_t /*total*/) override {}
  void remark(const Diagnostic& diagnostic) override { ADD_FAILURE() << diagnostic.message; }
  void finished(std::size_t /*port*/, const Unit& unit) override { last_ = unit; }

  /// Gives the unit's notes.
  std::string flash_source(Bench& bench, LinePlan plan = {}) {
    plan.ports = {"bench"};
    plan.link_options = [](const std::string& /*port*/) { return LinkOptions(); };
    plan.open = [&](const std::string& /*port*/) { return std::make_unique<Lent>(bench); };
    plan.layout_file = dir_ / "layout.json";
    Payload load{.program = program_,
                 .layout = dir_.has("layout.json") ? load_layout(plan.layout_file, device_)
                                                   : device_.scheme->layout};
    load.upload = link_upload(*load.program, load.layout);
    ProductionLine(plan, *this).run(load);
    return testing::PrintToString(last_.report.notes);
  }

  [[nodiscard]] Layout rotated(int by) const {
    const std::vector free{3, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Layout layout = device_.scheme->layout;
    for (auto& [kind, entry] : layout.entries) {
      if (entry.evidence == Evidence::kAssumed) entry.directory = free[by++ % free.size()];
    }
    return layout;
  }

  const Device& device_ = require_device("eDIPTFT43");
  Program program_ = fixture_program(device_);
  TempDir dir_;
  Unit last_;
};

TEST_F(Line, AFirstFlashMeasuresTheDirectoriesAndOnlyARealDisplaySettlesThem) {
  for (const auto& [turn, rom] : {std::pair(5, 0x0ED1), {2, kRealRom}}) {
    const Layout truth = rotated(turn);
    Bench bench("eDIPTFT43", {}, {.layout = truth, .rom_crc = rom});
    EXPECT_THAT(flash_source(bench, {.require_verify = true}), HasSubstr("probed"));
    EXPECT_FALSE(last_.error);
    EXPECT_EQ(bench.display.flash_image(), upload_of(program_, &truth).image);
    EXPECT_EQ(assumed_kinds(program_, load_layout(dir_ / "layout.json", device_)).empty(),
              rom == kRealRom);
  }
  Bench next("eDIPTFT43", {}, {.layout = rotated(2), .rom_crc = kRealRom});
  EXPECT_EQ(flash_source(next), "{}");
}

TEST_F(Line, AKindThatCannotBeConfirmedIsNamedAndFailsWhereVerifyingIsRequired) {
  Bench old("eDIPTFT43", {}, {.firmware = Firmware{14}, .rom_crc = kRealRom});
  EXPECT_THAT(flash_source(old), HasSubstr("strings could not be confirmed"));
  EXPECT_FALSE(last_.error);
  flash_source(old, {.require_verify = true});
  EXPECT_TRUE(last_.error);

  const std::string evidence = dir_.read("layout.json");
  Bench virtual_one("eDIPTFT43", {}, {.layout = rotated(3)});
  flash_source(virtual_one);
  EXPECT_EQ(dir_.read("layout.json"), evidence);
}

TEST_F(Line, WithoutCalibratingTheNotesSayWhatIsAssumed) {
  Bench bench("eDIPTFT43", {}, {.layout = rotated(1)});
  EXPECT_THAT(flash_source(bench, {.calibrate = false}), HasSubstr("are assumed"));
  EXPECT_FALSE(dir_.has("layout.json"));
}

TEST_F(Line, NoSerialNumberIsGivenTwice) {
  const Path log = dir_.write("log",
                              "{\"serial\":41}\n{\"serial\":null,\"notes\":[\"\\\"serial\\\":99\"]}"
                              "\n{\"serial\":7}\n{\"port\":\"cut o");
  EXPECT_EQ(UnitLog(log, 1).take_serial(), 42);
  UnitLog after_a_crash(log, 1);
  UnitLog beside_it(log, 1);
  EXPECT_EQ(after_a_crash.take_serial(), 43);
  EXPECT_EQ(beside_it.take_serial(), 44);
  beside_it.add("{}\n");
  EXPECT_THAT(dir_.read("log"), testing::EndsWith("cut o\n{}\n"));
  EXPECT_EQ(UnitLog(log, 500).take_serial(), 500);
}

TEST(Survey, SettlesTheCrcTheBlocksAndTheTestCard) {
  for (const auto& [model, whole] : {std::pair("eDIPTFT32", true), {"eDIP240", false}}) {
    Bench bench(model, {}, {.reports_whole_crc = whole});
    Connection connection(bench, {});
    Survey survey;
    // The preview of the first figure is made wrong in one dot.
    survey_display(
        connection, true,
        [first = true](const Device& device, const FlashImage& image, ByteView commands,
                       const Rect& area) mutable {
          Picture picture = preview_area(device, image, commands, area);
          if (std::exchange(first, false)) picture.pixels[66] = {0, 0, 255};
          return picture;
        },
        survey);
    const nlohmann::json report = nlohmann::json::parse(survey_report(survey, ""));
    EXPECT_EQ(report["answers"]["the CRC that #SI reports"],
              whole ? "the preamble's" : "the image's own");
    EXPECT_EQ(report["answers"]["a single block can be rewritten"], "yes");
    EXPECT_EQ(report["test_card"]["lines"], "1 dots differ from the preview, between 2,1 and 2,1");
    EXPECT_EQ(report["test_card"]["bargraphs"], "as in the preview");
    EXPECT_EQ(report["exchanges"][0]["sent"], "1B5356");
    EXPECT_THAT(bench.display.take_problems(), IsEmpty());
  }
}

}  // namespace
}  // namespace edipc::test
