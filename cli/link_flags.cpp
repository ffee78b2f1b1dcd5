#include "cli/link_flags.h"

#include <fmt/core.h>

#include <algorithm>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "support/os/interrupts.h"

namespace edipc::cli {
namespace {

const std::string& only_port(const LinkFlags& flags) {
  flags.require_rs485_for_addresses();
  if (flags.addresses.size() > 1) throw UsageError("this command takes one --address");
  if (flags.ports.size() == 1) return flags.ports[0];
  throw UsageError("this command needs one --port", "`edipc ports` lists them");
}

}  // namespace

void LinkFlags::declare(Options& options, Displays displays) {
  const bool many = displays == Displays::kMany;
  options.value("-p,--port", "PORT", ports,
                fmt::format("A device path, usb:VID:PID, usb:SERIAL, usb:PRODUCT, tcp://host:port "
                            "or rfc2217://host:port{}",
                            many ? "; may repeat" : ""));
  options.add({"-b,--baud", "N", "Use only this rate, instead of finding it",
               [this](const std::string& text) {
                 link.baud = read_number("--baud", text, {50, 4'000'000});
                 link.scan = false;
               }});
  options.choice<ProtocolUse>("--protocol", {"auto", "on", "off"}, link.protocol,
                              "Whether the small protocol is on (auto)");
  options.add({"--rtscts", "", "Use RTS/CTS with an eDIP whose protocol is off",
               [this](const std::string& /*text*/) { link.handshake = true; }});
  options.add({"--no-rtscts", "", "Pace a KIT320F or GE120 by waiting, for a cable without RTS/CTS",
               [this](const std::string& /*text*/) { link.handshake = false; }});
  options.number("--address", {0, 255}, addresses,
                 many ? "Select this RS-485 address; may repeat" : "Select this RS-485 address");
  declare_device(options, link.device,
                 "The model to expect; a GE120 needs this, as it cannot answer");
  options.milliseconds("--timeout", {1, 60'000}, link.timeout,
                       "How long to wait for an answer (1000)");
  options.milliseconds("--frame-timeout", {10, 2550}, link.frame_timeout,
                       "Make the display give up on a broken packet sooner than after 2000");
  options.number("--retries", {0, 10'000}, link.retries, "How often to try one block again (25)");
  options.flag("--trace", trace, "Show every byte on the wire");
}

void LinkFlags::take_defaults(const TransferDefaults& defaults) {
  if (ports.empty() && !defaults.simulation) {
    if (defaults.com_port) ports.push_back(fmt::format("COM{}", *defaults.com_port));
    if (defaults.usb_name) ports.push_back("usb:" + *defaults.usb_name);
  }
  if (!link.baud) {
    link.baud = defaults.baud;
    link.scan = defaults.auto_scan.value_or(true);
  }
  if (addresses.empty() && defaults.bus_address && !std::ranges::all_of(ports, names_spi_or_i2c))
    addresses = {*defaults.bus_address};
}

void LinkFlags::require_rs485_for_addresses() const {
  const auto bus = std::ranges::find_if(ports, names_spi_or_i2c);
  if (bus == ports.end() || (addresses.empty() && !link.address_after_restart)) return;
  throw UsageError(fmt::format("an RS-485 address is given, but {} is an SPI or I2C port", *bus),
                   "an I2C address belongs in the port's name, as in /dev/i2c-1,address=0x6E");
}

LinkOptions LinkFlags::options_for(const std::string& port) const {
  LinkOptions options = link;
  options.cancelled = stop_requested;
  if (!addresses.empty()) options.address = addresses[0];
  if (!trace) return options;
  options.trace = [prefix = ports.size() > 1 ? port + ' ' : "", start = steady_now()](
                      char direction, ByteView bytes) {
    print_error(fmt::format("{}{:8.3f} {} {}\n", prefix, seconds_of(steady_now() - start),
                            direction, to_hex(bytes)));
  };
  return options;
}

void with_display(const LinkFlags& flags, const std::function<void(Connection&)>& work) try {
  stop_requested();
  const std::unique_ptr<Port> port = open_port(only_port(flags));
  if (!port->caution().empty()) warn(port->caution());
  try {
    Connection connection(*port, flags.options_for(flags.ports[0]));
    work(connection);
  } catch (const BrokenLink& error) {
    blame_other_users(*port, error);
  }
} catch (const Interrupted&) {
  obey_stop_request();
  throw;
} catch (const LinkError& error) {
  throw LinkError(fmt::format("{}: {}", flags.ports[0], error.what()), error.remedy());
}

}  // namespace edipc::cli
