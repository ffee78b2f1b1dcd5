// The library's protocol, events, check and update.
#include <fmt/core.h>

#include <random>

#include "tests/host/rig.h"

namespace edipc::test {
namespace {

constexpr std::string_view kKeysSource = R"(eDIPTFT43-A "keys"
PowerOnMacro:
#TC 0
#AE 0,0
#AT 0,0, 49,49, 5,6, ""
#AH 300,200, 479,271
)";

const Panel& keys_panel() {
  static const Panel panel(kKeysSource);
  return panel;
}

/// A #SB of these bytes.
Bytes sending(ByteView bytes) {
  return command_bytes(require_device("eDIPTFT43"), "SB", {}, bytes);
}

TEST(HostProtocol, FramesTheDataSheetsExample) {
  Rig rig(keys_panel());
  EXPECT_EQ(rig.write(hex("1B 44 4C 1B 47 44 00 00 00 00 DF 01 0F 01")), EDIP_OK);
  EXPECT_EQ(rig.packets.back(), hex("11 0E 1B 44 4C 1B 47 44 00 00 00 00 DF 01 0F 01 60"));
  rig.events();
  EXPECT_EQ(rig.packets.back(), hex("12 01 53 66"));
}

TEST(HostProtocol, TypesEachReplyOfTheDataSheets) {
  const std::vector<std::pair<std::string_view, Words>> cases = {
      {"1B 'A' 01 07", {"A 7 7"}},
      {"1B 'B' 02 03 4B", {"B 3 75"}},
      {"1B 'F' 02 01 FE", {"F 1 254"}},
      {"1B 'N' 01 02", {"N 2 2"}},
      {"1B 'T' 00", {"T 0 0"}},
      {"1B 'P' 01 FD", {"P 253 253"}},
      {"1B 'M' 01 09", {"M 9 9"}},
      {"1B 'X' 02 0A 01", {"X 10 1"}},
      {"1B 'G' 02 01 0B", {"G 1 11"}},
      {"1B 'Y' 02 04 00", {"Y 4 0"}},
      {"1B 'D' 03 02 88 13", {"D 2 5000"}},
      {"1B 'H' 05 02 DF 01 0F 01", {"H 2 479,271"}},
      {"1B 'H' 03 01 EF 7F", {"H 1 239,127"}},
      {"1B 'J' 02 'ok'", {"J ok"}},
      {"1B '!' 00", {"restarted"}},
      {"07 1B", {"data 7", "data 27"}},
      {"1B 1B 'A' 01 1B", {"data 27", "A 27 27"}},
      {"1B 'A' 02", {"data 27", "data 65", "data 2"}},
  };
  for (const auto& [bytes, expected] : cases) {
    // After 30 other bytes, the reply is split between two packets.
    for (const std::size_t lead : {0, 30}) {
      Rig rig(keys_panel());
      Bytes all(lead, 1);
      append(all, hex(bytes));
      rig.write(sending(all));
      Words events = rig.events();
      std::erase(events, "data 1");
      EXPECT_EQ(events, expected) << bytes;
    }
  }
}

TEST(HostProtocol, ALongReplyOrAHardcopyIsNeverTakenForKeys) {
  Rig rig(keys_panel());
  Bytes payload;
  for (int i = 0; i < 50; ++i) append(payload, hex("1B 'A' 01 07"));
  Bytes reply = hex("1B 'E' C8");
  append(reply, payload);
  rig.write(sending(reply));
  rig.tap({10, 10});
  std::string joined;
  Words events = rig.events();
  for (; events.at(0)[0] == 'E'; events.erase(events.begin())) joined += events[0].substr(2);
  EXPECT_EQ(to_bytes(joined), payload);
  EXPECT_THAT(events, ElementsAre("A 5 5", "A 6 6"));

  rig.write(hex("1B 'UH' 00 00 00 00 09 00 09 00"));
  events = rig.events();
  EXPECT_EQ(events.back(), "lost");
  events.pop_back();
  EXPECT_THAT(events, testing::Each(testing::StartsWith("U ")));
}

TEST(HostProtocol, WorksOnEachKindOfLine) {
  const std::vector<RigOptions> lines = {
      {},
      {.bus = Bus::kClocked},
      {.line = {.address = 3}},
      {.line = {.address = 3, .echo = true}},
      {.line = {.protocol = false}},
  };
  for (const RigOptions& line : lines) {
    Rig rig(keys_panel(), line);
    rig.tap({10, 10});
    const edip_image image = keys_panel().image();
    EXPECT_EQ(edip_check(&rig.host, &image), EDIP_OK);
    EXPECT_EQ(rig.write(sending(hex("FF"))), EDIP_OK);
    EXPECT_THAT(rig.events(), ElementsAre("A 5 5", "A 6 6", "data 255"));
    if (line.line.address == 3) {
      EXPECT_EQ(rig.packets.back(), hex("12 03 'AD' 03 9D"));
    }
  }
}

TEST(HostProtocol, TellsOfARestartOnce) {
  for (const std::string_view model : {"eDIPTFT43", "eDIP240"}) {
    const Panel panel(fmt::format("{}\nPowerOnMacro:\n#SB 9", model));
    Rig rig(panel);
    EXPECT_THAT(rig.events(), ElementsAre("data 9"));
    rig.switch_on();
    EXPECT_THAT(rig.events(), ElementsAre("restarted", "data 9"));
    EXPECT_THAT(rig.events(), IsEmpty());
  }
}

TEST(HostProtocol, AnOldEdip240WorksWithoutProtocolSettings) {
  const Panel panel("eDIP240\nPowerOnMacro:\n#SB 27,\"!\",0");
  for (const int firmware : {12, 13}) {
    Rig rig(panel, {.display = {.firmware = static_cast<Firmware>(firmware)}});
    const edip_image image = panel.image();
    EXPECT_EQ(edip_check(&rig.host, &image), EDIP_UNVERIFIED);
    EXPECT_THAT(rig.events(), ElementsAre("restarted"));
  }
}

TEST(HostProtocol, ALostAcknowledgementIsReportedAndNotMadeGoodBySendingAgain) {
  for (const std::string_view answer : {"", "07", "15 06"}) {
    Rig rig(keys_panel());
    rig.events();
    rig.on_answer = [&](Bytes& bytes) { bytes = hex(answer); };
    EXPECT_EQ(rig.write(sending(hex("09"))), EDIP_UNCERTAIN);
    rig.on_answer = nullptr;
    EXPECT_THAT(rig.events(), ElementsAre("lost", "data 9"));
  }
}

TEST(HostProtocol, ATouchSurvivesTheLossOfItsRequestOrItsAnswer) {
  for (const bool loses_answer : {false, true}) {
    Rig rig(keys_panel());
    rig.tap({10, 10});
    EXPECT_THAT(rig.events(), ElementsAre("A 5 5", "A 6 6"));
    rig.tap({10, 10});
    bool is_done = false;
    const auto lose_once = [&](Bytes& bytes) {
      if (is_done || rig.packets.back()[2] != 'S') return;
      is_done = true;
      bytes.clear();
    };
    (loses_answer ? rig.on_answer : rig.on_packet) = lose_once;
    EXPECT_THAT(rig.events(), ElementsAre("A 5 5", "A 6 6"));
  }
}

TEST(HostProtocol, ACommandThatBreaksOffDoesNotSwallowTheNext) {
  for (const bool arrives : {false, true}) {
    Rig rig(keys_panel());
    rig.events();
    rig.host.packet_size = 20;
    const std::size_t second = rig.packets.size() + 2;
    (arrives ? rig.on_answer : rig.on_packet) = [&](Bytes& bytes) {
      if (rig.packets.size() == second) bytes.clear();
    };
    EXPECT_EQ(rig.write(sending(Bytes(70, 13))), EDIP_UNCERTAIN);
    EXPECT_EQ(rig.write(sending(hex("09"))), EDIP_OK);
    EXPECT_EQ(rig.events().back(), "data 9");
  }
}

TEST(HostProtocol, WaitsForABusyDisplayButNotForEver) {
  Rig rig(keys_panel());
  EXPECT_EQ(rig.write(hex("1B 'X' 1E")), EDIP_OK);
  for (int i = 0; i < 4; ++i) EXPECT_EQ(rig.write(Bytes(250, '\r')), EDIP_OK);
  EXPECT_GE(rig.display.now(), 3s);
  rig.write(hex("1B 'X' FF"));
  EXPECT_EQ(rig.write(Bytes(255, '\r')), EDIP_OK);
  EXPECT_EQ(rig.write(Bytes(255, '\r')), EDIP_OK);
  EXPECT_EQ(rig.write(Bytes(255, '\r')), EDIP_REFUSED);
}

TEST(HostProtocol, EveryCallEndsOnALineThatIsStuck) {
  const edip_image image = keys_panel().image();
  const Bytes& file = keys_panel().upload.bytes;
  for (const Bus bus : {Bus::kUart, Bus::kClocked}) {
    for (const int level : {-1, 0x00, 0x06, 0x11, 0x15, 0xFF}) {
      Rig rig(keys_panel(), {.bus = bus});
      rig.on_packet = [](Bytes& bytes) { bytes.clear(); };
      rig.noise = [level] { return level; };
      edip_event event{};
      EXPECT_NE(edip_poll(&rig.host, &event), EDIP_OK);
      EXPECT_EQ(event.kind, EDIP_EVENT_NONE);
      EXPECT_LT(rig.display.now(), 5s);
      EXPECT_NE(edip_check(&rig.host, &image), EDIP_OK);
      if (level == 0) {
        EXPECT_NE(edip_install(&rig.host, &image, file.data(), file.size()), EDIP_OK);
      }
    }
  }
}

TEST(HostProtocol, ChecksTheImageAndUpdatesIt) {
  const Panel newer(std::string(kKeysSource) + "#SB 77\n");
  const edip_image image = newer.image();
  const Bytes& file = newer.upload.bytes;
  const std::vector<RigOptions> lines = {
      {.display = {.reports_whole_crc = true}},
      {.bus = Bus::kClocked},
      {.line = {.address = 3, .echo = true}},
  };
  for (const RigOptions& line : lines) {
    Rig rig(keys_panel(), line);
    EXPECT_EQ(edip_check(&rig.host, &image), EDIP_MISMATCH);
    EXPECT_EQ(edip_install(&rig.host, &image, file.data(), file.size()), EDIP_OK);
    EXPECT_EQ(edip_check(&rig.host, &image), EDIP_OK);
    EXPECT_THAT(rig.events(), ElementsAre("restarted", "data 77"));
  }
  const Panel small("eDIPTFT32\nPowerOnMacro:\n#DL");
  Rig other(small);
  EXPECT_EQ(edip_check(&other.host, &image), EDIP_WRONG_MODEL);
}

struct FaultTally {
  std::size_t faults = 0;
  int uncertain = 0;
  int runs_with_lost_events = 0;
};

/// What the display put into its send buffer: replies of 4 bytes for a key and 5 for a bar.
Words replies_made(sim::Display& display) {
  Words replies;
  const Bytes log = display.take_reply_log();
  for (std::size_t at = 0; at + 3 < log.size(); at += 3 + log[at + 2]) {
    const int value = log[at + 2 + log[at + 2]];
    replies.push_back(fmt::format("{:c} {} {}", log[at + 1], log[at + 3], value));
  }
  return replies;
}

bool is_subsequence(const Words& part, const Words& whole) {
  auto next = whole.begin();
  for (const std::string& word : part) {
    next = std::find(next, whole.end(), word);
    if (next == whole.end()) return false;
    ++next;
  }
  return true;
}

// Each command makes the display log a reply of its own, which shows how often it has run.
void run_on_faulty_link(std::uint32_t seed, FaultTally& tally) {
  RigOptions options{.line = {.fault_rate = 0.02 * (1 + seed % 10), .seed = seed}};
  if (seed % 7 == 0) options.line.address = 2;
  if (seed % 11 == 0) options.bus = Bus::kClocked;
  Rig rig(keys_panel(), options);
  std::mt19937 random(seed);
  std::map<std::string, edip_result> results;
  Words events;
  for (std::uint8_t step = 0; step < 30; ++step) {
    const auto value = static_cast<std::uint8_t>(random());
    const edip_result result = rig.write(sending(Bytes{kEscape, 'B', 2, step, value}));
    results[fmt::format("B {} {}", step, value)] = result;
    if (random() % 2 == 0) rig.tap({10, 10});
    if (random() % 3 != 0 && step < 29) continue;
    for (const std::string& event : rig.events()) events.push_back(event);
  }
  const bool told_of_loss = std::erase(events, "lost") > 0;
  const Words made = replies_made(rig.display);
  for (const auto& [reply, result] : results) {
    const auto runs = std::ranges::count(made, reply);
    EXPECT_LE(runs, result == EDIP_OK || result == EDIP_UNCERTAIN ? 1 : 0) << reply;
    EXPECT_TRUE(result != EDIP_OK || runs == 1) << reply;
    EXPECT_TRUE(result == EDIP_OK || told_of_loss) << reply;
    tally.uncertain += result == EDIP_UNCERTAIN ? 1 : 0;
  }
  tally.faults += rig.end->faults();
  if (events == made) return;
  ++tally.runs_with_lost_events;
  EXPECT_TRUE(told_of_loss);
  // What is left of a reply whose start was lost comes as data.
  std::erase_if(events, [](const std::string& event) { return event.starts_with("data"); });
  EXPECT_TRUE(is_subsequence(events, made));
}

TEST(HostProtocol, AThousandFaultyLinksDoubleNothingAndLoseNothingUnreported) {
  FaultTally tally;
  for (std::uint32_t seed = 1; seed <= 1000; ++seed) {
    SCOPED_TRACE(seed);
    run_on_faulty_link(seed, tally);
  }
  EXPECT_GT(tally.faults, 5000U);
  // Events go missing only where four answers in a row do.
  EXPECT_LT(tally.runs_with_lost_events, 30);
  RecordProperty("faults", static_cast<int>(tally.faults));
  RecordProperty("uncertain", tally.uncertain);
  RecordProperty("runs_with_lost_events", tally.runs_with_lost_events);
}

}  // namespace
}  // namespace edipc::test
