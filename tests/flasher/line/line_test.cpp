#include <nlohmann/json.hpp>

#include "backends/images/layout_file.h"
#include "flasher/calibration/probe_images.h"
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
                                                   : *device_.layout};
    load.upload = link_upload(*load.program, load.layout);
    ProductionLine(plan, *this).run(load);
    return testing::PrintToString(last_.report.notes);
  }

  [[nodiscard]] Layout rotated(int by) const {
    const std::vector free{3, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Layout layout = *device_.layout;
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

TEST_F(Line, SkippingIsNoWayRoundRequireVerify) {
  const Upload assumed = upload_of(program_);
  const Layout truth = rotated(4);
  for (const bool skips : {true, false}) {
    Bench bench("eDIPTFT43", {}, {.layout = truth});
    bench.display.load(*assumed.image);
    flash_source(
        bench,
        {.since = skips ? nullptr : &assumed, .skip_identical = skips, .require_verify = true});
    EXPECT_FALSE(last_.error);
    EXPECT_EQ(bench.display.flash_image(), upload_of(program_, &truth).image);
  }
}

TEST_F(Line, TheProjectIsDeliveredWhateverTheDisplayReports) {
  // Offsets in the reply to #SI: the CRC, the expected one, and the used bytes.
  for (const auto& [offset, message] : {std::pair(17, "the cable is not the cause"),
                                        {19, "the cable is not the cause"},
                                        {21, "used bytes where edipc expects"}}) {
    Bench bench("eDIPTFT43", {.protocol = false}, {.layout = rotated(2)});
    bench.tamper_with_answers = [at = offset](Bytes& bytes) {
      const std::size_t reply = as_text(bytes).find("\033I\025");
      if (reply != std::string::npos) bytes.at(reply + at) ^= 1;
    };
    const std::string notes = flash_source(bench);
    const Layout truth = rotated(2);
    EXPECT_EQ(bench.display.flash_image(), upload_of(program_, &truth).image) << offset;
    EXPECT_THAT(last_.error ? last_.error->remedy : notes, HasSubstr(message));
  }
}

TEST_F(Line, FiguresThatNeverChangeAreNotTakenForWriteProtection) {
  Bench bench("eDIPTFT43", {.protocol = false});
  bench.tamper_with_answers = [](Bytes& bytes) {
    const std::size_t reply = as_text(bytes).find("\033I\025");
    if (reply != std::string::npos) std::fill_n(&bytes.at(reply + 17), 7, 0);
  };
  EXPECT_THAT(flash_source(bench), HasSubstr("the same figures"));
  EXPECT_TRUE(last_.report.flash_changed);
  EXPECT_EQ(bench.display.flash_image(), upload_of(program_).image);
}

TEST_F(Line, AKindIsConfirmedOnlyIfEverySampleIsFound) {
  const Layout truth = rotated(3);
  Bench pageless("eDIPTFT43", {.protocol = false}, {.layout = truth, .rom_crc = kRealRom});
  pageless.tamper = [](Bytes& bytes) {
    const std::size_t at = as_text(bytes).find("\033MK\001");
    if (at != std::string::npos) bytes[at + 3] = 0;
  };
  EXPECT_THAT(flash_source(pageless, {.require_verify = true}), HasSubstr("one on page 1"));
  EXPECT_TRUE(last_.error);
  EXPECT_FALSE(dir_.has("layout.json"));
  EXPECT_EQ(pageless.display.flash_image(), upload_of(program_, &truth).image);
}

TEST_F(Line, ALeftProbeRunsNothingButItsSignal) {
  for (int turn = 0; turn < 12; ++turn) {
    sim::Display display(device_, {.layout = rotated(turn)});
    display.load(*probe_images::locator(device_, {}).image);
    for (int number = 0; number < 8; ++number) {
      EXPECT_EQ(display.run_macro(ObjectKind::kPortMacro, number), number == 1);
      EXPECT_EQ(display.take_replies().size(), number == 1 ? 2 : 0);
    }
  }
}

TEST_F(Line, ARecordSaysHowFarItsUnitCame) {
  Bench locked("eDIPTFT43", {}, {.write_protected = true});
  flash_source(locked);
  EXPECT_THAT(last_.record, HasSubstr(R"("sent":"all","flash_changed":false)"));
  for (const auto& [calibrate, sent] : {std::pair(true, "probe"), {false, "part"}}) {
    Bench pulled;
    pulled.cut_after = 1500;
    flash_source(pulled, {.calibrate = calibrate});
    const nlohmann::json record = nlohmann::json::parse(last_.record);
    EXPECT_EQ(record["sent"], sent);
    EXPECT_EQ(record["flash_changed"], true);
    EXPECT_EQ(record["bytes_sent"] > 1000, !calibrate);
  }
}

TEST_F(Line, ANumberedUnitOutlastsSlipsOnTheLine) {
  program_ = filler_program("eDIPTFT43", 20'000);
  const SerialPlan serials{.first = 1, .build = [&](const Serial& /*serial*/) { return program_; }};
  for (const bool protocol : {true, false}) {
    Bench bench("eDIPTFT43", {.protocol = protocol});
    bench.tamper = [&, done = false](Bytes& bytes) mutable {
      if (bench.written > 9000 && bytes.size() > 200 && !std::exchange(done, true))
        bytes.pop_back();
    };
    flash_source(bench, {.calibrate = false, .serials = serials});
    EXPECT_EQ(last_.report.result, FlashResult::kVerified) << last_.record;
    EXPECT_GT(last_.counts.retries, 0);
  }
}

TEST_F(Line, AScanBelongsToTheUnitThatItWasAskedFor) {
  Bench bench("eDIPTFT43");
  SerialPlan serials{.build = [&](const Serial& /*serial*/) { return program_; }};
  serials.ask = [&](const std::string& /*question*/, const auto& /*cancelled*/) {
    // To the line, a unit that was switched off and on is another.
    bench.display.power_on();
    return std::optional<std::string>("A-1");
  };
  flash_source(bench, {.calibrate = false, .serials = serials});
  EXPECT_THAT(last_.record, HasSubstr("not the one that the serial number was meant for"));
  EXPECT_EQ(last_.report.sent, Sent::kNothing);
}

TEST_F(Line, AStrayScanIsDroppedAndNoted) {
  Bench bench("eDIPTFT43");
  const SerialPlan serials{
      .ask = [](const std::string& /*question*/, const auto& /*cancelled*/) { return "A-1"; },
      .build = [&](const Serial& /*serial*/) { return program_; },
      .drop_scans = [] { return true; }};
  flash_source(bench, {.calibrate = false, .serials = serials});
  EXPECT_EQ(last_.report.result, FlashResult::kVerified);
  EXPECT_THAT(last_.record, HasSubstr("a further scan"));
}

TEST_F(Line, ANewSerialNumberIsNeverSkipped) {
  Bench bench("eDIPTFT43");
  // As with two numbers whose images have one CRC.
  const auto build = [&](const Serial& /*serial*/) { return program_; };
  LinePlan plan{.calibrate = false};
  plan.skip_identical = true;
  plan.log = dir_ / "log";
  for (const int first : {1, 2}) {
    plan.serials = SerialPlan{.first = first, .build = build};
    flash_source(bench, plan);
    EXPECT_EQ(last_.report.result, FlashResult::kVerified);
  }
}

TEST_F(Line, LeadingZerosMakeNoOtherSerialNumber) {
  const Path log = dir_.write("log", "{\"serial\":1000}\n{\"serial\":\"001001\"}\n");
  const auto ask = [asked = false](const std::string& /*question*/,
                                   const auto& /*cancelled*/) mutable {
    return std::exchange(asked, true) ? "yes" : "001000";
  };
  const SerialNumbers::Dialogue dialogue{"unit", ask, [] { return false; },
                                         [](const std::string& /*text*/) { return ""; }};
  EXPECT_TRUE(SerialNumbers(log).scan(dialogue).is_rework);
  EXPECT_EQ(SerialNumbers(log).count(1).count, 1002);
}

TEST_F(Line, AScannedRepeatNeedsAYes) {
  const Path log = dir_.write("log", "{\"serial\":\"A-1\"}\n{\"serial\":7}\n");
  std::deque<std::string> lines = {"A-1",   "ja",  "7",  "1|2", "yes", "unfit",
                                   " B 2 ", "B 2", "no", "A-1", "Yes"};
  const AskOperator ask = [&](const std::string& /*question*/, const auto& /*cancelled*/) {
    std::optional<std::string> line;
    if (!lines.empty()) line = lines.front();
    if (!lines.empty()) lines.pop_front();
    return line;
  };
  const SerialNumbers::Dialogue dialogue{
      "unit", ask, [] { return false; },
      [](const std::string& text) { return text == "unfit" ? "no glyph" : ""; }};
  const SerialNumbers::Scanned first = SerialNumbers(log).scan(dialogue);
  EXPECT_EQ(first.serial.text, "B 2");
  EXPECT_THAT(first.notes, ElementsAre(HasSubstr("A-1"), HasSubstr("7"), HasSubstr("1|2"),
                                       HasSubstr("no glyph")));
  dir_.write("log", "");
  const SerialNumbers::Scanned rework = SerialNumbers(log).scan(dialogue);
  EXPECT_EQ(rework.serial.text, "A-1");
  EXPECT_THAT(rework.notes.back(), HasSubstr("rework"));
  EXPECT_THROW(SerialNumbers(log).scan(dialogue), NoMoreSerials);
}

TEST_F(Line, ACsvLogKeepsTextAsText) {
  const RunFacts run{"p.kmc", {{"by", "=1+1"}, {"lot", "MAR7"}, {"place", "Hall \"B\", left"}}};
  const std::string record = record_of({.port = "COM3", .serial = Serial{"00123"}}, run);
  UnitLog(dir_ / "u.csv", run).add(record);
  UnitLog(dir_ / "u.csv", run).add(record);
  const std::string text = dir_.read("u.csv");
  EXPECT_EQ(std::ranges::count(text, '\n'), 3);
  EXPECT_THAT(text, HasSubstr(",note_by,note_lot,note_place\r\n\"COM3\",,\"'00123\",\"failed\","));
  EXPECT_THAT(text, testing::EndsWith(",\"'=1+1\",\"'MAR7\",\"Hall \"\"B\"\", left\"\r\n"));
  EXPECT_THAT(serials_in(as_bytes(text)).all, ElementsAre("00123"));
  EXPECT_FALSE(serials_in(as_bytes(text)).highest);
  EXPECT_THAT(error_of([&] {
                UnitLog(dir_ / "u.csv", {.notes = {{"shift", "2"}}});
              }),
              HasSubstr("no column note_shift"));
}

TEST_F(Line, ALogIsAddedOnlyToALog) {
  for (const char* content :
       {"eDIPTFT43-A\n", "{\n \"format\": 1\n}", "{\"port\":80}", "id,de,en\n"}) {
    EXPECT_THAT(error_of([&] { UnitLog(dir_.write("other.csv", content), {}); }),
                HasSubstr("no log"));
    EXPECT_EQ(dir_.read("other.csv"), content);
  }
  const std::string record = record_of({"COM1"}, {});
  UnitLog(dir_.write("json.csv", record), {}).add(record);
  EXPECT_EQ(dir_.read("json.csv"), record + record);
}

TEST_F(Line, NoSerialNumberIsGivenTwice) {
  const Path log = dir_.write("log",
                              "{\"serial\":41}\n{\"serial\":null,\"notes\":[\"\\\"serial\\\":99\"]}"
                              "\n{\"serial\":7}\n{\"port\":\"cut o");
  EXPECT_EQ(SerialNumbers(log).count(1).count, 42);
  SerialNumbers after_a_crash(log);
  SerialNumbers beside_it(log);
  EXPECT_EQ(after_a_crash.count(1).count, 43);
  EXPECT_EQ(beside_it.count(1).count, 44);
  UnitLog(log, {}).add("{}\n");
  EXPECT_THAT(dir_.read("log"), testing::EndsWith("cut o\n{}\n"));
  EXPECT_EQ(SerialNumbers(log).count(500).count, 500);
  dir_.write("log", "");
  EXPECT_EQ(SerialNumbers(log).count(1).count, 501);
}

TEST(Survey, SettlesTheCrcTheBlocksAndTheTestCard) {
  for (const auto& [model, whole] : {std::pair("eDIPTFT32", true), {"eDIP240", false}}) {
    Bench bench(model, {}, {.reports_whole_crc = whole});
    Connection connection(bench, {});
    Survey survey;
    // The preview of the first figure is made wrong in one dot.
    survey_display(
        connection, FlashUse::kOverwrite,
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
