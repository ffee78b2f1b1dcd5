// What `edipc build --host` writes, compiled and run.
#include <fmt/core.h>

#include <random>

#include "host/command_functions.h"
#include "support/text.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using HostFolder = Cli;

// It acknowledges each packet, and prints those with commands without their frame.
constexpr std::string_view kRecorder = R"(#include <stdio.h>
#include "p_host.h"
static edip_display d;
static unsigned char packet[300];
static unsigned length;
static int answer = -1;
static void put(void* context, unsigned char byte) { (void)context; packet[length++] = byte; }
static int get(void* context, unsigned wait) {
  const int byte = answer;
  (void)context; (void)wait; answer = -1;
  return byte;
}
static void end(void* context) {
  const unsigned frame = d.packet_size ? 1 : 0;
  (void)context;
  if (!frame || packet[0] == 0x11) fwrite(packet + 2 * frame, 1, length - 3 * frame, stdout);
  length = 0; answer = 6;
}
int main(void) {
  edip_port port = edip_uart_port(put, get, 0);
  port.end_packet = end;
  port.packet_limit = 7;
  p_init(&d, &port);
)";

/// One command with the same values, as a C statement and as a source line.
struct BothWays {
  std::string in_c;
  std::string in_source;
};

BothWays call_of(const Device& device, const CommandSpec& spec, std::mt19937& random) {
  using enum ParameterType;
  std::string setup;
  std::string arguments;
  std::string values;
  const auto number = [&](const Parameter& parameter) {
    const bool is_wide = device.width_of(parameter.type) == 2;
    const int below_zero = is_wide && parameter.type != kWord ? 300 : 0;
    return std::to_string(static_cast<int>(random() % (is_wide ? 5000 : 256)) - below_zero);
  };
  for (const Parameter& parameter : spec.parameters) {
    std::string value = number(parameter);
    if (parameter.type == kText || parameter.type == kChars) value = "\"Cab|c 12345\"";
    if (!parameter.takes_rest() || value[0] == '"') {
      arguments += ", " + value;
    } else {
      for (int i = 1; i < 9; ++i) value += ", " + number(parameter);
      const bool is_wide = device.width_of(parameter.type) == 2;
      setup = fmt::format("const {} list[] = {{{}}};", is_wide ? "int16_t" : "uint8_t", value);
      arguments += ", list, 9";
    }
    values += (values.empty() ? "" : ", ") + value;
  }
  return {
      fmt::format("  {{ {} if ({}(&d{})) return 1; }}\n", setup, function_name_of(spec), arguments),
      fmt::format("#{} {}\n", spec.letters, values)};
}

Words strict(Words command) {
  for (const char* flag :
       {"-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror", "-Ih"})
    command.emplace_back(flag);
  return command;
}

TEST_F(HostFolder, EachFunctionGivesTheCompilersBytesOnEveryDisplay) {
  std::mt19937 random(1);
  for (const Device& device : all_devices()) {
    SCOPED_TRACE(device.name);
    std::string program(kRecorder);
    std::string source = fmt::format("{}\nMacro: 1\n", device.name);
    dir_.write("p.kmc", source + "#DL\n");
    for (const auto& [letters, spec] : device.commands) {
      const BothWays call = call_of(device, *spec, random);
      program += call.in_c;
      source += call.in_source;
    }
    dir_.write("main.c", program + "  return 0;\n}\n");
    ok({"build", "p.kmc", "--host", "h"});
    const Outcome compiled =
        run(strict({"cc", "-std=c99", "main.c", "h/edip_protocol.c", "h/edip_run.c", "-o", "main"}),
            dir_.path());
    ASSERT_EQ(compiled.status, 0) << compiled.err;
    const Outcome sent = run({"./main"}, dir_.path());
    EXPECT_EQ(sent.status, 0);
    const CompileOptions from_host{.stores_macros = [](const Device& /*device*/) { return false; }};
    EXPECT_EQ(to_hex(as_bytes(sent.out)),
              to_hex(bytes_of(compile_text(source, "/none", from_host))));
  }
}

TEST_F(HostFolder, CompilesAsCxxAndKeepsTextsFromBecomingCommands) {
  dir_.write("7 up.kmc", R"(eDIPTFT70-A
Include <default_constant.kmi>
Include <default_font.kmi>
Start = 3
Macro: Start
#DL
Field: Class, 0,0, 199,19, 5, 2, WHITE,BLACK, "*/ ??/ 9"
)");
  dir_.write("main.cpp", R"(#include "project_7_up_image.h"
static void put(void* count, unsigned char) { ++*static_cast<int*>(count); }
static int get(void*, unsigned) { return -1; }
static_assert(PROJECT_7_UP_START == 3 && PROJECT_7_UP_WHITE == 8, "");
int main() {
  int count = 0;
  edip_display d;
  const edip_port port = edip_uart_port(put, get, &count);
  project_7_up_init(&d, &port);
  const edip_result results[] = {edip_ZL(&d, 0, 0, "a\n#DL"), edip_ZT(&d, "a#DL"), edip_ZT(&d, "#"),
                                 edip_ZT(&d, "\033DL"), edip_SB(&d, d.inbox, 256),
                                 edip_set_text(&d, &project_7_up_field_class, "\xff")};
  for (const edip_result result : results) count += result != EDIP_BAD_VALUE;
  if (edip_result_name(EDIP_BAD_VALUE)[0] != 'B') return 1;
  return count > 0 || edip_ZT(&d, "##1") != EDIP_NO_ANSWER;
}
)");
  ok({"build", "7 up.kmc", "--host", "h"});
  Words command = strict({"c++", "-std=c++11", "-o", "main", "main.cpp", "-xc++"});
  for (const auto& entry : std::filesystem::directory_iterator(dir_ / "h")) {
    if (entry.path().extension() == ".c") command.push_back(entry.path());
  }
  const Outcome compiled = run(command, dir_.path());
  ASSERT_EQ(compiled.status, 0) << compiled.err;
  EXPECT_EQ(run({"./main"}, dir_.path()).status, 0);
}

TEST_F(HostFolder, ReplacesOnlyWhatEdipcWrote) {
  dir_.write("p.kmc", "eDIPTFT43-A\nMacro: 1\n#DL\n");
  dir_.write("h/main.c", "mine");
  ok({"build", "p.kmc", "--host", "h"});
  ok({"build", "p.kmc", "--host", "h"});
  EXPECT_EQ(dir_.read("h/main.c"), "mine");
  dir_.write("h/edip.h", "mine too");
  EXPECT_THAT(fails(1, {"build", "p.kmc", "--host", "h", "-o", "q.DF"}),
              HasSubstr("edip.h, which edipc did not write"));
  EXPECT_EQ(dir_.read("h/edip.h"), "mine too");
  EXPECT_FALSE(dir_.has("q.DF"));
  EXPECT_THAT(fails(1, {"build", "p.kmc", "--host", "h/main.c"}), HasSubstr("needs a folder"));
}

TEST_F(HostFolder, ANameIsNoClashWhereItMeansTheSameNumber) {
  dir_.write("p.kmc", "eDIPTFT43-A\nMacro_1 = 1\nMacro: Macro_1\n#DL\n");
  ok({"build", "p.kmc", "--host", "h", "--emit", "c", "--werror"});
  dir_.write("p.kmc", "eDIPTFT43-A\nMacro_1 = 2\nMacro: 1\n#DL\n");
  EXPECT_THAT(fails(1, {"build", "p.kmc", "--host", "h", "--werror"}),
              HasSubstr("p_host.h uses the name of the constant 'Macro_1'"));
}

}  // namespace
}  // namespace edipc::test
