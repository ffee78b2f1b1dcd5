#include <fmt/core.h>

#include "cli/flash_run.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Copycom final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("FILE", "FILE", flags_.plan.run.file, "A .DF or .EEP").required = true;
    options.value(
        "-c", "N", port_,
        "COM port N, which on Linux is $EDIPC_COMN or else /dev/ttyS(N-1); or a port's name (1)");
    options.number("-b", {50, 4'000'000}, flags_.link.link.baud, "The baud rate");
    options.flag("-p", protocol_, "The small protocol is on; without this, edipc finds out");
  }

  ExitStatus run() override {
    flags_.link.ports = {parse_int(port_) ? fmt::format("COM{}", port_) : port_};
    flags_.link.link.scan = false;
    if (protocol_) flags_.link.link.protocol = ProtocolUse::kOn;
    return flash_ports(flags_);
  }

 private:
  FlashFlags flags_;
  std::string port_ = "1";
  bool protocol_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_copycom() { return std::make_unique<Copycom>(); }

}  // namespace edipc::cli
