// The fuzz targets for what comes over a port, and flash logs.
#include "backends/bytecode/replies.h"
#include "flasher/line/unit_log.h"
#include "flasher/ports/telnet.h"
#include "simulator/link/serial_end.h"
#include "tests/fuzz/helpers.h"

namespace edipc::fuzz {
namespace {

void frames(ByteView input) {
  sim::Display display(require_device("eDIP240"), impatient());
  sim::SerialEnd end(display, {.fault_rate = input.size() % 2 == 0 ? 0 : 0.3});
  end.receive(input);
  display.advance(10ms);
  // Again with good checksums, and as what a host has to read.
  for (ByteView rest = input; rest.size() >= 2 && rest.size() >= rest[1] + 3U;
       rest = rest.subspan(rest[1] + 3)) {
    Bytes frame = to_bytes(rest.first(rest[1] + 2));
    unsigned sum = 0;
    for (const std::uint8_t byte : frame) sum += byte;
    append_le(frame, sum, 1);
    end.receive(frame);
  }
  end.take_output();
  for (const char* model : {"eDIPTFT43", "KIT320F"}) {
    for (const Reply& reply : parse_replies(find_device(model), input))
      describe(*find_device(model), reply);
  }
}

void telnet(ByteView input) {
  Telnet whole;
  Telnet parted;
  Bytes data = parted.receive(input.first(input.size() / 2));
  append(data, parted.receive(input.subspan(input.size() / 2)));
  require(whole.receive(input) == data, "the split changed the data");
  whole.take_output();
  whole.send(input);
  require(Telnet().receive(whole.take_output()) == to_bytes(input), "the data did not survive");
}

void unit_log(ByteView input) {
  Bytes log = to_bytes(input);
  append(log, "\n{\"serial\":5}");
  require(serials_in(log).highest >= 5, "a serial number was missed");

  const RunFacts run{.notes = {{"lot", std::string(as_text(input))}}};
  const std::vector<std::string> columns = csv_columns(run);
  const std::string row = csv_row(record_of({"port"}, run), columns);
  require(csv_cells(row).size() == columns.size() && row.find('\n') == row.size() - 1,
          "a text has left its cell");
}

constexpr auto kLinkTargets = std::to_array<Target>({
    {"frames", frames},
    {"telnet", telnet},
    {"log", unit_log},
});

}  // namespace

std::span<const Target> link_targets() { return kLinkTargets; }

}  // namespace edipc::fuzz
