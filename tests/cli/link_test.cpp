// The real program against a virtual display in another process.
#include <csignal>
#include <list>
#include <nlohmann/json.hpp>
#include <thread>

#include "support/duration.h"
#include "support/text.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using nlohmann::json;

class Link : public Cli {
 protected:
  void SetUp() override {
    dir_.write("p.kmc", "eDIPTFT43-A \"Pump\"\nPowerOnMacro:\n#TC 0\n#DF 3\nMacro: 1\n#SB \"one\"");
    ok({"build", "p.kmc"});
  }

  /// Gives its port.
  std::string start(Words flags = {}, const std::string& kind = "--pty") {
    flags.insert(flags.begin(), {"simulate", kind,
                                 kind == "--pty" ? "tty" + std::to_string(displays_.size()) : "0"});
    return displays_.emplace_back(edipc_command(flags), dir_.path()).last_word_of_first_line();
  }

  void flash_and_use(const std::string& port) {
    const json record = json::parse(ok({"flash", "p.DF", "--port", port, "--json"}));
    EXPECT_EQ(record["result"], "verified");
    EXPECT_EQ(record["sha256"], run({"sha256sum", "p.DF"}, dir_.path()).out.substr(0, 64));
    const json info = json::parse(ok({"info", "--port", port, "--json"}));
    EXPECT_EQ(info["title"], "Pump");
    EXPECT_EQ(info["crc"], record["crc"]);
    EXPECT_THAT(ok({"send", "--port", port, "#MN 1"}), HasSubstr("one"));
    write_art("dots.png", "GB");
    ok({"send", "--port", port, "dots.png", "--at", "1,0"});
    ok({"screenshot", "--port", port, "-o", "screen.png"});
    EXPECT_THAT(art_in("screen.png"), testing::StartsWith("RGBRR"));
  }

  /// Waits until the log has so many records, and gives them.
  std::vector<json> records(std::size_t count) {
    std::vector<json> found;
    for (const Duration limit = steady_now() + 120s; found.size() < count && steady_now() < limit;
         std::this_thread::sleep_for(50ms)) {
      const std::string log = dir_.has("log") ? dir_.read("log") : "";
      found.clear();
      for (const std::string_view line : split(log, '\n')) {
        if (line.ends_with('}')) found.push_back(json::parse(line));
      }
    }
    found.resize(count);
    return found;
  }

  std::list<Process> displays_;
};

TEST_F(Link, OverAPseudoTerminal) { flash_and_use(start()); }
TEST_F(Link, OverTcp) { flash_and_use(start({}, "--listen")); }
TEST_F(Link, WithoutTheProtocol) { flash_and_use(start({"--no-protocol"})); }

TEST_F(Link, FindsTheRateThroughAnEchoAndFaults) {
  const std::string port = start({"--baud", "57600", "--echo", "--faults", "2"});
  const json record =
      json::parse(ok({"flash", "p.kmc", "--port", port, "--json", "--no-calibrate"}));
  EXPECT_EQ(record["baud"], 57600);
  EXPECT_EQ(record["result"], "verified");
}

TEST_F(Link, ThreadsFlashManyPortsAndOneFailureStopsNoOther) {
  const Outcome outcome =
      call({"flash", "p.DF", "--json", "--log", "log", "-p", start(), "-p",
            start({"--write-protect"}), "-p", "absent", "-p", start({}, "--listen")});
  EXPECT_EQ(outcome.status, 3);
  Words results;
  for (const std::string_view line : split(trim(outcome.out), '\n'))
    results.push_back(json::parse(line)["result"]);
  EXPECT_THAT(results, ElementsAre("verified", "failed", "failed", "verified"));
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("protect"), HasSubstr("absent")));
  const std::string log = dir_.read("log");
  EXPECT_THAT(split(log, '\n'), testing::UnorderedElementsAreArray(split(outcome.out, '\n')));
}

TEST_F(Link, SkipsAnIdenticalImageAndSendsOnlyChanges) {
  const std::string port = start({"p.DF"});
  EXPECT_THAT(ok({"flash", "p.DF", "-p", port, "--skip-identical"}), HasSubstr("skipped"));
  dir_.write("q.kmc", "Include <p.kmc>\n#SB \"two\"");
  EXPECT_EQ(
      json::parse(ok({"flash", "q.kmc", "-p", port, "--since", "p.DF", "--json"}))["only_changes"],
      true);
  EXPECT_THAT(ok({"send", "-p", port, "#MN 1"}), HasSubstr("two"));
}

TEST_F(Link, AWrongModelAndABusyPortHaveTheirOwnMessages) {
  const std::string port = start({"--device", "eDIPTFT32"});
  EXPECT_THAT(fails(3, {"flash", "p.DF", "-p", port}),
              testing::AllOf(HasSubstr("eDIPTFT43"), HasSubstr("eDIPTFT32")));
  Process listener(edipc_command({"send", "-p", port, "#SB \"here\"", "--listen", "600000"}),
                   dir_.path());
  listener.last_word_of_first_line();
  EXPECT_THAT(fails(3, {"info", "-p", port}), HasSubstr("busy"));
}

TEST_F(Link, ADisplayThatCannotReportItsCrcIsUnverified) {
  const std::string port = start({"--device", "eDIP240", "--firmware", "1.0"});
  EXPECT_EQ(json::parse(ok({"flash", sample("timer"), "-p", port, "--json"}))["result"],
            "sent, unverified");
  EXPECT_THAT(fails(3, {"flash", sample("timer"), "-p", port, "--require-verify"}),
              HasSubstr("unverified"));
}

TEST_F(Link, TakesTheVendorSendersFlagsAndTheSourcesTransferDirectives) {
  const std::string com = "EDIPC_COM3=" + start({"--baud", "115200"});
  dir_.write("q.kmc", "Include <p.kmc>\nCOM3: 115200");
  for (Words command :
       {Words{"copycom", "p.DF", "-c3", "-b115200", "-p"}, Words{"flash", "q.kmc"}}) {
    command.insert(command.begin(), {"env", com, program_path()});
    const Outcome outcome = run(command, dir_.path());
    EXPECT_THAT(outcome.out, HasSubstr(": verified")) << outcome.err;
  }
}

TEST_F(Link, CalibrationMakesABuildWorkOnOtherDirectories) {
  dir_.write("other.json", R"({"format": 1, "confirmed": {"Macro": 9, "TouchMacro": 8}})");
  const std::string port = start({"--layout", "other.json"});
  EXPECT_THAT(fails(2, {"calibrate", "-p", port}), HasSubstr("--yes"));
  ok({"calibrate", "-p", port, "--yes"});
  EXPECT_EQ(json::parse(dir_.read("edipc-layout.json"))["confirmed"]["Macro"], 9);
  EXPECT_THAT(dir_.read("edipc-calibration.json"), HasSubstr("as in the preview"));
  EXPECT_THAT(fails(0, {"build", "p.kmc"}), HasSubstr("assumed"));
  ok({"flash", "p.DF", "-p", port});
  EXPECT_THAT(ok({"send", "-p", port, "#MN 1"}), HasSubstr("one"));

  std::filesystem::remove(dir_ / "edipc-layout.json");
  ok({"build", "p.kmc", "--layout", "other.json", "-o", "vendor.DF"});
  EXPECT_THAT(ok({"calibrate", "--from", "vendor.DF", "--source", "p.kmc"}),
              HasSubstr("not confirmed"));
  EXPECT_THAT(fails(0, {"build", "p.kmc"}), HasSubstr("edipc's own work"));
  EXPECT_TRUE(dir_.read("p.DF") == dir_.read("vendor.DF"));
}

TEST_F(Link, ALoopGivesEachUnitItsOwnSerialNumber) {
  dir_.write("s.kmc", "eDIPTFT43-A\nMacro: 1\n#SB !STR(SERIAL,4)!");
  Process line(
      edipc_command({"flash", "s.kmc", "-p", "socket", "--loop", "--serial", "7", "--log", "log"}),
      dir_.path());
  for (const int unit : {0, 1}) {
    const Process display(
        edipc_command({"simulate", "--pty", "socket", "--dump", std::to_string(unit)}),
        dir_.path());
    EXPECT_EQ(records(unit + 1)[unit]["serial"], 7 + unit);
  }
  EXPECT_THAT(dir_.read("1"), HasSubstr("0008"));
  line.signal(SIGINT);
  const Outcome outcome = line.wait();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("2 passed and 0 failed"));
  EXPECT_EQ(json::parse(ok({"flash", "s.kmc", "-p", start(), "--serial", "7", "--log", "log",
                            "--json"}))["serial"],
            9);
}

TEST_F(Link, AScannedNumberReachesTheUnitTheCommandAndTheLogAsData) {
  dir_.write("s.kmc", "eDIPTFT43-A\nPowerOnMacro:\n#SB !SERIAL!");
  dir_.write("scans", "Ł-1\r\n007;$(touch x)\r\n");
  dir_.write("test.sh",
             "cat >got; echo \"$EDIPC_SERIAL\"; \"$1\" send -p \"$EDIPC_PORT\" --listen 1");
  const std::string script = R"("$0" flash s.kmc -p "$1" --count 1 --serial ask --note lot=9 )"
                             R"(--log u.csv --after "sh test.sh '$0'" <scans)";
  const Outcome outcome = run({"sh", "-c", script, program_path(), start()}, dir_.path());
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("  | 007;$(touch x)\n"));
  EXPECT_FALSE(dir_.has("x"));
  EXPECT_EQ(json::parse(dir_.read("got"))["note"]["lot"], "9");
  EXPECT_THAT(dir_.read("u.csv"), HasSubstr(R"x("'007;$(touch x)","verified",true)x"));
}

TEST_F(Link, AScannedNumberIsRefusedWhereTheSourceShowsACountedOne) {
  dir_.write("s.kmc",
             "eDIPTFT43-A\nIf !DEFINED(SERIAL)\nSERIAL = 0\nEndIf\nMacro: 1\n#SB !STR(SERIAL,6)!");
  const std::string script = R"(echo ABC | "$0" flash s.kmc -p "$1" --serial ask)";
  const Outcome outcome = run({"sh", "-c", script, program_path(), start()}, dir_.path());
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("does not use !SERIAL!"));
}

TEST_F(Link, ACountThatIsNotReachedIsAnError) {
  EXPECT_THAT(fails(1, {"flash", "p.kmc", "-p", start(), "--count", "2", "--serial", "ask"}),
              HasSubstr("only 0 of 2"));
}

TEST_F(Link, AFailingCommandFailsItsUnit) {
  const std::string port = start();
  EXPECT_THAT(
      fails(3, {"flash", "p.DF", "-p", port, "--after", "echo stuck; exit 4", "--log", "log"}),
      HasSubstr("ended with status 4: stuck"));
  EXPECT_EQ(records(1)[0]["ok"], false);
  EXPECT_THAT(fails(3, {"flash", "p.DF", "-p", port, "--after", "sleep 600", "--after-limit", "1"}),
              HasSubstr("--after-limit"));
}

TEST_F(Link, ARunKeepsToItsFirstInputs) {
  write_art("dots.png", "GB");
  dir_.write("s.kmc", "eDIPTFT43-A\nPicture: 1 <dots.png>\nPowerOnMacro:\n#SB !STR(SERIAL,4)!");
  const Process line(edipc_command({"flash", "s.kmc", "-p", "socket", "--loop", "--serial", "1",
                                    "--log", "log", "--no-calibrate"}),
                     dir_.path());
  for (const int unit : {0, 1, 2}) {
    if (unit == 1) dir_.write("s.kmc", "a draft");
    if (unit == 2) write_art("dots.png", "RB");
    const Process display(edipc_command({"simulate", "--pty", "socket"}), dir_.path());
    records(unit + 1);
  }
  const std::vector<json> units = records(3);
  EXPECT_EQ(units[1]["result"], "verified");
  EXPECT_EQ(units[1]["inputs_sha256"], units[0]["inputs_sha256"]);
  EXPECT_THAT(units[2]["error"].dump(), HasSubstr("dots.png has changed"));
  EXPECT_EQ(units[2]["sent"], "nothing");
}

TEST_F(Link, NeitherAClosedPipeNorAClosedTerminalStopsAPort) {
  const std::string slow = start({"--restart-time", "1000"});
  const std::string script = R"("$0" flash p.DF -p "$1" -p "$2" --wait --log log 2>&1 | true)";
  run({"sh", "-c", script, program_path(), start(), slow}, dir_.path());
  EXPECT_EQ(records(2)[1]["ok"], true);

  Process line(edipc_command({"flash", "p.DF", "-p", start(), "-p", slow, "--log", "log"}),
               dir_.path());
  records(3);
  line.signal(SIGHUP);
  EXPECT_EQ(line.wait().status, 0);
  EXPECT_EQ(records(4)[3]["ok"], true);
}

TEST_F(Link, AMeasurementGoesIntoTheNamedLayoutFile) {
  dir_.write("mine.json", R"({"format": 1})");
  ok({"flash", "p.kmc", "-p", start(), "--layout", "mine.json"});
  EXPECT_EQ(json::parse(dir_.read("mine.json"))["confirmed"]["Macro"], 8);
  EXPECT_FALSE(dir_.has("edipc-layout.json"));
}

TEST_F(Link, AnAddressIsForRs485Only) {
  EXPECT_THAT(fails(2, {"flash", "p.DF", "-p", "./i2c-1", "--address", "2"}), HasSubstr("RS-485"));
  EXPECT_THAT(fails(2, {"info", "-p", "./spidev0.0", "--address", "2"}), HasSubstr("RS-485"));
}

TEST_F(Link, CtrlCLogsEachUnitAndFreesThePort) {
  const std::string slow = start({"--write-time", "6000", "--restart-time", "9000"});
  Process line(edipc_command({"flash", "p.DF", "-p", start(), "-p", slow, "--log", "log"}),
               dir_.path());
  EXPECT_EQ(records(1)[0]["result"], "verified");
  line.signal(SIGINT);
  EXPECT_EQ(line.wait().status, 128 + SIGINT);
  EXPECT_EQ(records(2)[1]["error"], "interrupted");
  EXPECT_THAT(fails(1, {"flash", "p.DF", "-p", start(), "--log", "/dev/full"}),
              HasSubstr("\"sha256\""));
}

TEST_F(Link, SeveralAddressesOnOneBus) {
  const std::string port = start({"--address", "7", "--address", "2", "--address", "3"});
  ok({"flash", "p.DF", "-p", port, "--address", "7", "--address", "2", "--log", "log"});
  EXPECT_EQ(records(2)[1]["address"], 2);
  EXPECT_EQ(json::parse(ok({"info", "-p", port, "--address", "3", "--json"}))["intact"], false);
  EXPECT_EQ(json::parse(ok({"info", "-p", port, "--json"}))["intact"], true);
}

TEST_F(Link, WatchPutsEachEditOnTheDisplay) {
  const std::string port = start();
  dir_.write("w.kmc", "Include <p.kmc>\nInclude <default_font.kmi>");
  const Process watch(edipc_command({"flash", "w.kmc", "-p", port, "--watch", "--log", "log"}),
                      dir_.path());
  const std::size_t whole = records(1)[0]["bytes_sent"];
  dir_.write("w.kmc",
             "Include <p.kmc>\n#SB \"two\"\nWinFont: 9,\"Liberation Sans\",0,0,65,9\nInclude "
             "<default_font.kmi>");
  EXPECT_LT(records(2)[1]["bytes_sent"], whole / 3);
  EXPECT_THAT(ok({"send", "-p", port, "#MN 1"}), HasSubstr("onetwo"));
}

TEST_F(Link, ATelnetServerIsNamedAndRfc2217SpeaksToIt) {
  const std::string port = start({"--telnet"}, "--listen");
  EXPECT_THAT(fails(3, {"info", "-p", port}), HasSubstr("telnet mode"));
  flash_and_use("rfc2217" + port.substr(3));
}

TEST_F(Link, Rfc2217FindsTheRateThroughSer2net) {
  // A virtual display that has just ended shows which port is free.
  const std::string free =
      start({}, "--listen").substr(std::string_view("tcp://127.0.0.1:").size());
  displays_.clear();
  const Path tty = dir_ / start({"--baud", "57600"});
  dir_.write("ser2net.yaml", "connection: &display\n  accepter: telnet(rfc2217),tcp,127.0.0.1," +
                                 free + "\n  connector: serialdev," + tty.string() +
                                 ",9600n81,local\n");
  const Process server({"/usr/sbin/ser2net", "-n", "-u", "-c", "ser2net.yaml"}, dir_.path());
  const json record =
      json::parse(ok({"flash", "p.DF", "-p", "rfc2217://127.0.0.1:" + free, "--wait", "--json"}));
  EXPECT_EQ(record["baud"], 57600);
  EXPECT_EQ(record["result"], "verified");
}

TEST_F(Link, AnotherReaderOfThePortIsNamed) {
  const std::string port = start({"--address", "1"});
  const Process reader({"sh", "-c", "exec cat " + port}, dir_.path());
  EXPECT_THAT(fails(3, {"info", "-p", port, "--baud", "9600"}),
              testing::AllOf(HasSubstr("cat (process"), Not(HasSubstr("power"))));
}

TEST_F(Link, TheCSenderUpdatesADisplay) {
  ok({"build", "p.kmc", "--emit", "c", "-o", "project.DF"});
  const Path sender = source_root() / "samples/c_sender";
  const Outcome compiled =
      run({"cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror", "-I.",
           "-I", sender, sender / "edip_sender.c", sender / "linux_host.c", "-o", "host"},
          dir_.path());
  ASSERT_EQ(compiled.status, 0) << compiled.err;
  const std::string port = start();
  EXPECT_EQ(run({"./host", port}, dir_.path()).status, 0);
  EXPECT_THAT(ok({"send", "-p", port, "#MN 1"}), HasSubstr("one"));
  EXPECT_NE(run({"./host", start({"--write-protect"})}, dir_.path()).status, 0);
  EXPECT_THAT(run({"./host", start({"--device", "eDIPTFT32"})}, dir_.path()).out,
              HasSubstr("wrong model"));

  dir_.write("old.kmc", "eDIP240-7\nPowerOnMacro:\n#X 30");
  ok({"build", "old.kmc", "--emit", "c", "-o", "project.EEP"});
  ASSERT_EQ(run({"cc", "-I.", "-I", sender, sender / "edip_sender.c", sender / "linux_host.c", "-o",
                 "host"},
                dir_.path())
                .status,
            0);
  EXPECT_EQ(run({"./host", start({"--device", "eDIP240", "--firmware", "1.3"})}, dir_.path()).out,
            "sent, unverified\n");
  EXPECT_EQ(run({"./host", start({"--device", "eDIP240"})}, dir_.path()).out, "verified\n");
}

TEST_F(Link, AnEdip128TakesAVendorsFileButGetsNoneFromUs) {
  EXPECT_THAT(fails(1, {"build", sample("counter"), "--assumed-layout", "-o", "c.EEP"}),
              HasSubstr("layout is unknown"));
  const std::string port = start({"--device", "eDIP128"});
  EXPECT_THAT(fails(1, {"flash", sample("counter"), "-p", port, "--assumed-layout"}),
              HasSubstr("writes none"));
  EXPECT_THAT(ok({"info", "-p", port}), testing::AllOf(HasSubstr("128x64"), HasSubstr("V1.0")));
  dir_.write("like.kmc", "eDIP240-7\nMacro: 1\n#SB \"one\"");
  ok({"build", "like.kmc"});
  std::string file = dir_.read("like.EEP");
  dir_.write("vendor.EEP", file.replace(file.find("eDIP240-7"), 9, "eDIP128-6"));
  EXPECT_THAT(ok({"flash", "vendor.EEP", "-p", port}), HasSubstr("sent, unverified"));
  EXPECT_THAT(ok({"send", "-p", port, "#MN 1"}), HasSubstr("one"));
}

TEST_F(Link, InfoAsksAnOldFirmwareOnlyWhatItKnows) {
  const std::string trace =
      fails(0, {"info", "-p", start({"--device", "eDIP240", "--firmware", "1.2"}), "--trace"});
  EXPECT_THAT(trace, testing::AllOf(HasSubstr("1B 53 56"), Not(HasSubstr("1B 53 49")),
                                    Not(HasSubstr("12 01 50"))));
}

}  // namespace
}  // namespace edipc::test
