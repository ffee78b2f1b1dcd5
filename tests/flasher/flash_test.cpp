#include <random>
#include <utility>

#include "flasher/calibration/probe.h"
#include "tests/flasher/bench.h"
#include "tests/helpers/testing.h"
#include "tests/simulator/fixture.h"

namespace edipc::test {
namespace {

using enum FlashResult;

class Flash : public testing::Test {
 protected:
  void expect_verified(Bench& bench, const LinkOptions& options = {}) {
    EXPECT_EQ(bench.flash({&upload}, options).result, kVerified);
    EXPECT_EQ(bench.display.flash_image(), upload.image);
  }

  Upload upload = upload_of(filler_program("eDIPTFT43", 20'000));
};

TEST_F(Flash, WorksOnEveryDisplayThatHasFlash) {
  for (const Device& device : all_devices()) {
    if (!device.layout || !device.layout->may_be_written()) continue;
    upload = upload_of(filler_program(device.name, 5000));
    Bench bench(device.name);
    const bool kit = device.link.bare_replies;
    EXPECT_EQ(bench.flash({&upload}).result, kit ? kUnverified : kVerified) << device.name;
    EXPECT_EQ(bench.display.flash_image(), upload.image) << device.name;
    EXPECT_EQ(bench.handshake, kit);
  }
}

TEST_F(Flash, FindsTheRateTheProtocolAndAnEcho) {
  for (const int baud : {2400, 57600, 230400}) {
    for (const int mode : {0, 1, 2, 3}) {
      Bench bench("eDIPTFT43", {.protocol = mode % 2 == 0, .echo = mode >= 2});
      bench.display_baud = baud;
      expect_verified(bench);
    }
  }
}

TEST_F(Flash, SelectsAnAddressAlsoAfterTheRestartAndDeselectsIt) {
  Bench bench("eDIPTFT43", {.address = 3, .echo = true});
  EXPECT_THAT(error_of([&] { bench.flash({&upload}); }), HasSubstr("--address"));
  expect_verified(bench, {.address = 3});
  bench.end.receive(hex("11 00 11"));
  EXPECT_EQ(bench.end.take_output(), hex("11 00 11"));
}

TEST_F(Flash, FollowsTheAddressThatANewPowerOnMacroSets) {
  upload = upload_of(*compile_text("eDIPTFT43-A\nPowerOnMacro:\n#KA 42").program);
  Bench bench("eDIPTFT43", {.address = 0});
  EXPECT_THAT(error_of([&] { bench.flash({&upload}, {.address = 0}); }),
              HasSubstr("--new-address"));
  expect_verified(bench, {.address = 42});
  Bench fresh("eDIPTFT43", {.address = 0});
  expect_verified(fresh, {.address = 0, .address_after_restart = 42});
}

TEST_F(Flash, AcceptsEitherCrcAndWaitsForASlowDisplay) {
  Bench bench("eDIPTFT43", {},
              {.reports_whole_crc = true, .write_time = 900ms, .restart_time = 4s});
  expect_verified(bench);
}

TEST_F(Flash, WaitsForAPowerOnMacroThatPauses) {
  upload = upload_of(*compile_text("eDIPTFT43-A\nPowerOnMacro:\n#SB \"hello\"\n#X 200").program);
  Bench bench;
  expect_verified(bench);
}

TEST_F(Flash, OldFirmwareIsSentButUnverified) {
  upload = upload_of(filler_program("eDIP240", 2000));
  EXPECT_EQ(Bench("eDIP240", {}, {.firmware = Firmware{13}}).flash({&upload}).result, kUnverified);
  EXPECT_EQ(Bench("eDIP240", {}, {.firmware = Firmware{14}}).flash({&upload}).result, kVerified);
}

TEST_F(Flash, AVendorFileOfUnknownLayoutGoesAsItIs) {
  upload = read_upload(hex("'#DL' 1B 'RS' 0 0 0 0 9 0 9 0"));
  Bench bench("eDIP320");
  EXPECT_EQ(bench.flash({&upload}).result, kUnverified);
  EXPECT_EQ(bench.display.screen().at(9, 9), kBlack);
  EXPECT_THAT(error_of([&] { Bench().flash({&upload}); }), HasSubstr("wrong model"));
}

TEST_F(Flash, EachFailureHasItsOwnMessage) {
  EXPECT_THAT(error_of([&] { Bench("eDIPTFT43", {}, {.write_protected = true}).flash({&upload}); }),
              testing::ContainsRegex("write protection.*pin 19"));
  Bench other("eDIPTFT32");
  EXPECT_THAT(
      error_of([&] { other.flash({&upload}); }),
      HasSubstr("wrong model: the display is an eDIPTFT32-A, but the file is for the eDIPTFT43-A"));
  EXPECT_EQ(other.display.flash_image().size(), 0);
}

TEST_F(Flash, ADeadLinkEndsWithin30SecondsAndTheNextFlashRecovers) {
  for (const bool protocol : {true, false}) {
    for (const std::size_t cut : {0, 40, 300, 1000, 9000, 22'000}) {
      Bench bench("eDIPTFT43", {.protocol = protocol});
      bench.cut_after = cut;
      EXPECT_NE(error_of([&] { bench.flash({&upload}); }), "no error");
      EXPECT_LT(bench.now() - wire_time(cut, bench.display_baud), 30s) << protocol << ' ' << cut;
      bench.cut_after = SIZE_MAX;
      expect_verified(bench);
    }
  }
}

TEST_F(Flash, RecoversADisplayThatWasLeftInsideTheLargestBlockAndInsideAPacket) {
  Bench bench;
  bench.display.receive(hex("1B '&X' 00 80 00 00 84 00 'W'"));
  bench.end.receive(hex("11 FF 01"));
  expect_verified(bench);
}

TEST_F(Flash, SinceWritesOnlyWhatChangedOrElseAll) {
  Program edited = filler_program("eDIPTFT43", 20'000);
  append(edited.objects[1].bytes, "\033DL");
  const Upload old = std::exchange(upload, upload_of(edited));
  Bench bench;
  EXPECT_EQ(bench.flash({&upload, &old}).bytes_sent, upload.bytes.size());
  EXPECT_EQ(bench.flash({.upload = &upload, .skip_if_held = true}).result, kAlreadyHeld);
  bench.flash({&old});
  const FlashReport report = bench.flash({&upload, &old});
  EXPECT_TRUE(report.result == kVerified && report.only_changes);
  EXPECT_LT(report.bytes_sent, 2000);
  EXPECT_EQ(bench.display.flash_image(), upload.image);
}

TEST_F(Flash, AThousandRunsWithFaults) {
  const std::array uploads = {upload_of(filler_program("eDIPTFT43", 12'000)),
                              upload_of(filler_program("eDIP240", 500))};
  constexpr std::array kRates = {0.005, 0.0099, 0.0099, 0.05, 0.25};
  std::size_t faults = 0;
  int successes = 0;
  for (unsigned seed = 0; seed < 1000; ++seed) {
    const Upload& file = uploads[seed % 2];
    const double rate = kRates[seed % kRates.size()];
    const int address = seed % 7 == 0 ? 2 : 7;
    Bench bench(file.device->name,
                {.address = address, .echo = seed % 3 == 0, .fault_rate = rate, .seed = seed});
    const std::string error = error_of([&] {
      EXPECT_EQ(
          bench.flash({&file}, {.address = address == 7 ? std::nullopt : std::optional(address)})
              .result,
          kVerified)
          << seed;
      EXPECT_EQ(bench.display.flash_image(), file.image) << seed;
      ++successes;
    });
    EXPECT_TRUE(rate >= 0.01 || error == "no error") << seed << ": " << error;
    faults += bench.end.faults();
  }
  EXPECT_GT(faults, 10'000);
  std::printf("%d of 1000 runs succeeded, with %zu faults in all\n", successes, faults);
}

TEST_F(Flash, ASlipCostsABlockAndNotTheWholeFile) {
  upload = upload_of(filler_program("eDIPTFT43", 200'000));
  Bench bench("eDIPTFT43", {.fault_rate = 0.009, .seed = 5});
  expect_verified(bench);
  EXPECT_GE(bench.end.faults(), 3);
  EXPECT_LT(bench.written, upload.bytes.size() * 12 / 10);
}

TEST(Screenshot, GivesWhatIsDrawnOnEveryDisplayThatCanAnswer) {
  for (const char* model : {"eDIPTFT32", "eDIP320", "eDIP240", "KIT320F"}) {
    Bench bench(model, {.fault_rate = 0.01});
    bench.display.receive(as_bytes("#TC0;#RS3,4,100,50;#GD0,0,200,120;"));
    Connection connection(bench, {});
    const Identity identity = identify(connection);
    EXPECT_TRUE(art_of(ask_hardcopy(connection, identity, Rect::at({}, identity.device->screen))) ==
                art_of(bench.display.screen()))
        << model;
  }
}

Layout shuffled_layout(unsigned seed) {
  std::vector free{3, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  std::shuffle(free.begin(), free.end(), std::mt19937(seed));
  Layout layout = *require_device("eDIPTFT43").layout;
  auto next = free.begin();
  for (auto& [kind, entry] : layout.entries) {
    if (entry.evidence == Evidence::kAssumed) entry.directory = *next++;
  }
  return layout;
}

TEST(Calibration, RecoversShuffledNumbersFromADisplayAndFromAFile) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Layout truth = shuffled_layout(seed);
    Bench bench("eDIPTFT43", {}, {.layout = truth});
    Connection connection(bench, {});
    const Program program = fixture_program(bench.display.device());
    FlashReport report;
    Programmer programmer(connection, report, {});
    programmer.meet();
    for (Findings findings : {probe_directories(programmer).findings,
                              find_directories(program, *upload_of(program, &truth).image)}) {
      for (const auto& [kind, entry] : layout_from(*program.device->layout, findings).entries) {
        EXPECT_EQ(entry.directory, truth.entries.at(kind).directory) << seed << names_of(kind).noun;
        EXPECT_NE(entry.evidence, Evidence::kAssumed);
      }
    }
  }
}

TEST(Calibration, ChecksAHardcopyAgainstBh7) {
  for (const char* model : {"eDIP320", "KIT320F"}) {
    Bench bench(model);
    Connection connection(bench, {});
    const HardcopyCheck check = check_hardcopy_format(connection, *identify(connection).device);
    const bool kit = bench.display.device().link.bare_replies;
    EXPECT_EQ(check.confirmed, !kit);
    EXPECT_EQ(check.raw_reply.size(), kit ? 77878 : 7 + 16 + 2 * 5);
  }
}

}  // namespace
}  // namespace edipc::test
