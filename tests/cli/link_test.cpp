// The real program against a virtual display in another process.
#include <list>
#include <nlohmann/json.hpp>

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

  std::list<Process> displays_;
};

TEST_F(Link, OverAPseudoTerminal) { flash_and_use(start()); }
TEST_F(Link, OverTcp) { flash_and_use(start({}, "--listen")); }
TEST_F(Link, WithoutTheProtocol) { flash_and_use(start({"--no-protocol"})); }

TEST_F(Link, FindsTheRateThroughAnEchoAndFaults) {
  const std::string port = start({"--baud", "57600", "--echo", "--faults", "2"});
  const json record = json::parse(ok({"flash", "p.kmc", "--port", port, "--json"}));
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
  EXPECT_EQ(dir_.read("log"), outcome.out);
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
  EXPECT_THAT(fails(0, {"flash", "p.kmc", "-p", port}), Not(HasSubstr("assumed")));
  EXPECT_THAT(ok({"send", "-p", port, "#MN 1"}), HasSubstr("one"));

  std::filesystem::remove(dir_ / "edipc-layout.json");
  ok({"build", "p.kmc", "--layout", "other.json", "-o", "vendor.DF"});
  EXPECT_THAT(ok({"calibrate", "--from", "vendor.DF", "--source", "p.kmc"}),
              HasSubstr("not confirmed"));
  ok({"build", "p.kmc"});
  EXPECT_TRUE(dir_.read("p.DF") == dir_.read("vendor.DF"));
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
}

}  // namespace
}  // namespace edipc::test
