// What real lines and displays do to a flasher.
#include "flasher/host_commands.h"
#include "tests/flasher/bench.h"
#include "tests/flasher/faulty_flashes.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

Upload upload_from(std::string_view source) { return upload_of(*compile_text(source).program); }

std::string sent_and_heard(Bench& bench, std::string_view commands, Duration listen = {},
                           const LinkOptions& options = {}) {
  Connection connection(bench, options);
  const Device* device = commands.empty() ? nullptr : identify(connection).device;
  std::string heard;
  send_commands(connection, device, hex(commands), {.listen = listen},
                [&](ByteView replies) { heard += as_text(replies); });
  return heard;
}

TEST(Hardships, ThePreamblesCrcOfAnEepProvesNothing) {
  std::map<std::uint16_t, Upload> by_crc;
  Upload upload;
  for (unsigned seed = 0;
       by_crc
           .try_emplace((upload = upload_of(filler_program("eDIP240", 20, seed))).figures->crc,
                        upload)
           .second;
       ++seed) {
  }
  ASSERT_LE(by_crc.size(), 256);
  Bench bench("eDIP240", {}, {.write_protected = true, .reports_whole_crc = true});
  bench.display.load(*by_crc.at(upload.figures->crc).image);
  EXPECT_EQ(bench.flash({.upload = &upload, .skip_if_held = true}).result,
            FlashResult::kUnverified);
}

TEST(Hardships, AFlashedDisplayIsAsAfterPowerOn) {
  for (const std::string model : {"eDIPTFT43-A", "eDIP240-7"}) {
    const Upload upload =
        upload_from(model + "\nPowerOnMacro:\n#TC 0\n#MG 1,10\nMacro: 1\n#RS 20,20,40,40");
    sim::Display booted(*upload.device);
    booted.load(*upload.image);
    booted.power_on();
    booted.advance(3s);
    for (const bool protocol : {true, false}) {
      Bench bench(model, {.protocol = protocol});
      for (const FlashResult result : {FlashResult::kVerified, FlashResult::kAlreadyHeld}) {
        EXPECT_EQ(bench.flash({.upload = &upload, .skip_if_held = true}).result, result);
        bench.sleep(3s);
        EXPECT_TRUE(art_of(bench.display.screen()) == art_of(booted.screen())) << model << protocol;
      }
    }
  }
}

TEST(Hardships, FindingADisplayPrintsNothingOnItsTerminal) {
  for (const bool protocol : {true, false}) {
    Bench bench("eDIP240", {.protocol = protocol});
    bench.display.receive(as_bytes("#TC0;"));
    const std::string before = art_of(bench.display.screen());
    bench.display.receive(hex("1B '&E' 00 70 20 00 'W'"));
    Connection connection(bench, {});
    identify(connection);
    bench.display.receive(as_bytes("#TP1,1;"));
    EXPECT_TRUE(art_of(bench.display.screen()) == before) << protocol;
  }
}

TEST(Hardships, AddressSevenStaysSelectedAndTheFrameTimeoutIsRestored) {
  Bench bench;
  sent_and_heard(bench, "1B 'DL'", {}, {.address = 7, .frame_timeout = 50ms});
  bench.end.receive(hex("12 01 'P' 63"));
  EXPECT_EQ(bench.end.take_output(), hex("06 12 03 FF 80 C8 5C"));
}

TEST(Hardships, AddressSevenIsDeselectedBeforeAnotherIsSelected) {
  Bench bench("eDIPTFT43", {.address = 2});
  std::string selections;
  bench.tamper = [&](Bytes& bytes) {
    if (as_text(bytes).starts_with("\022\003A"))
      selections += static_cast<char>(bytes[3]) + std::to_string(bytes[4]);
  };
  sent_and_heard(bench, "1B 'DL'", {}, {.address = 2});
  EXPECT_EQ(selections, "D7S2D2S7");
  error_of([&] { sent_and_heard(bench, "1B 'DL'", {}, {.address = 3}); });
  EXPECT_THAT(selections, testing::EndsWith("D7S3D3S7"));
}

TEST(Hardships, ADisplayThatTakesNoDataFailsWithin30Seconds) {
  const Upload upload = upload_of(filler_program("eDIPTFT43", 4000));
  for (const std::size_t start : {0, 2000}) {
    for (const bool refuses : {false, true}) {
      Bench bench;
      bench.tamper = [&](Bytes& bytes) {
        if (bench.written < start || bytes[0] != 0x11) return;
        bytes.back() ^= 1;
        if (!refuses) bytes.clear();
      };
      EXPECT_THAT(error_of([&] { bench.flash({&upload}); }), HasSubstr("taken no data"));
      EXPECT_LT(bench.now(), 30s) << start << refuses;
    }
  }
}

TEST(Hardships, ASeparatorMayFollowTheLettersOfACommandInText) {
  Bench bench;
  EXPECT_EQ(sent_and_heard(bench, "'#SB,1,65;#SB(1,66;#SB1,67;'", 100ms), "ABC");
}

TEST(Hardships, SendLeavesASeriesRunningAndListeningLosesNoReply) {
  Bench bench;
  bench.display.load(
      *upload_from("eDIPTFT43-A\nMacro: 1\n#SB \"late\"\nMacro: 2\n#SB \"now\"\n#MG 1,20").image);
  EXPECT_EQ(sent_and_heard(bench, "1B 'SB' 01 'a' 1B 'MG' 01 05", 1s), "alate");
  EXPECT_EQ(sent_and_heard(bench, "1B 'MN' 02"), "now");
  EXPECT_EQ(sent_and_heard(bench, "", 3s), "late");
  bench.display.receive(hex("1B 'SB' 03 'old'"));
  EXPECT_EQ(sent_and_heard(bench, "1B 'SB' 03 'new'", 100ms), "oldnew");
}

TEST(Hardships, WaitingIsNoRetry) {
  const Upload upload = upload_of(filler_program("eDIPTFT43", 4000));
  for (const auto& [write_time, late] : {std::pair(300ms, false), {1500ms, true}, {5000ms, true}}) {
    Bench bench("eDIPTFT43", {.late_answers = late}, {.write_time = write_time});
    Connection connection(bench, {});
    FlashReport report;
    flash(connection, {&upload}, report);
    EXPECT_EQ(report.result, FlashResult::kVerified);
    EXPECT_EQ(connection.counts().retries, 0);
    EXPECT_GT(connection.counts().waited, 2 * write_time);
  }
}

TEST(Hardships, ASlowBridgeAndTheLongestPause) {
  const Upload upload = upload_from("eDIPTFT43-A\nPowerOnMacro:\n#X 255");
  for (const bool protocol : {true, false}) {
    Bench bench("eDIPTFT43", {.protocol = protocol});
    bench.latency = 400ms;
    EXPECT_EQ(bench.flash({&upload}).result, FlashResult::kVerified) << protocol;
    const LinkOptions options{.protocol = protocol ? ProtocolUse::kDetect : ProtocolUse::kOff};
    EXPECT_EQ(sent_and_heard(bench, "1B 'X' FF 1B 'SB' 01 'z'", {}, options), "z") << protocol;
  }
}

TEST(Hardships, AByteLostWithoutTheProtocolCostsOneBlock) {
  const Upload upload = upload_of(filler_program("eDIPTFT43", 20'000));
  Bench bench("eDIPTFT43", {.protocol = false});
  bench.tamper = [&, done = false](Bytes& bytes) mutable {
    if (bench.written > 9000 && bytes.size() == 256 && !std::exchange(done, true)) bytes.pop_back();
  };
  EXPECT_EQ(bench.flash({&upload}).result, FlashResult::kVerified);
  EXPECT_LT(bench.written, upload.bytes.size() + 5000);
}

TEST(Hardships, AMacrosRepliesDoNotPassForOurs) {
  const Upload upload = upload_from(
      "eDIPTFT43-A\nPowerOnMacro:\n#MD 1,2,1,1,1\n#MC 1\nProcessMacro: 1\n#SB 27,\"V\",9,\"EA "
      "eDIP24\",27,\"I\",21,\"twenty-one other bytes\",27,\"V\"");
  for (const bool protocol : {true, false}) {
    Bench bench("eDIPTFT43", {.protocol = protocol});
    EXPECT_EQ(bench.flash({&upload}).result, FlashResult::kVerified);
    bench.sleep(5s);
    EXPECT_EQ(bench.flash({.upload = &upload, .skip_if_held = true}).result,
              FlashResult::kAlreadyHeld);
  }
}

TEST(Hardships, WithoutHandshakeLinesTheBufferOverflowsUnlessWePace) {
  std::string commands = "1B 'X' 0A";
  for (int i = 0; i < 100; ++i) commands += " 1B 'SB' 01 'k'";
  Bench unpaced("KIT320F");
  unpaced.end.receive(hex(commands));
  EXPECT_EQ(unpaced.end.overflowed(), 500 - 128);

  Bench bench("KIT320F");
  EXPECT_EQ(sent_and_heard(bench, commands, {}, {.handshake = false}), std::string(100, 'k'));
  const Upload upload = upload_of(filler_program("KIT320F", 3000));
  bench.flash({&upload}, {.handshake = false});
  EXPECT_EQ(bench.display.flash_image(), upload.image);
  EXPECT_EQ(bench.end.overflowed(), 0);
  EXPECT_FALSE(bench.handshake);
}

TEST(Hardships, ARemedyFitsItsCauseAndItsModel) {
  const Upload upload = upload_of(filler_program("eDIPTFT43", 3000));
  Bench worn("eDIPTFT43", {}, {.worn_cell = Address{0x8100}});
  for (int run = 0; run < 2; ++run) {
    EXPECT_THAT(error_of([&] { worn.flash({&upload}); }),
                testing::AllOf(HasSubstr("damaged"), Not(HasSubstr("protect"))));
  }
  const Upload sleeper = upload_from("eDIP320-8\nPowerOnMacro:\n#PD 2");
  EXPECT_THAT(error_of([&] { Bench("eDIP320").flash({&sleeper}); }), HasSubstr("pin 13 (WUP)"));
}

TEST(Hardships, DeviceSettlesAnUnknownVersionText) {
  Bench bench("KIT320F", {}, {.version_text = "EA-KIT320-8C V2.0"});
  EXPECT_THAT(error_of([&] { sent_and_heard(bench, "1B 'DL'"); }), HasSubstr("--device"));
  EXPECT_EQ(sent_and_heard(bench, "1B 'SB' 01 'a'", {}, {.device = find_device("KIT320F")}), "a");
}

TEST(Hardships, FaultsNeverGiveAFalseSuccess) {
  const FaultTally tally = run_faulty_flashes(140);
  EXPECT_EQ(tally.false_successes, 0);
  EXPECT_GT(tally.verified, 40);
  EXPECT_GT(tally.faults, 500);
}

}  // namespace
}  // namespace edipc::test
