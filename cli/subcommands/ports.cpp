#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/console.h"
#include "flasher/ports/port_list.h"
#include "project/reports/json.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Ports final : public Subcommand {
 public:
  void declare(Options& options) override { options.flag("--json", json_, "Print JSON"); }

  ExitStatus run() override {
    Json list = Json::array();
    std::string text;
    const std::vector<PortInfo> ports = list_ports();
    for (const PortInfo& port : ports) {
      const std::string channel = shares_adapter(port, ports) ? std::string(1, port.channel) : "";
      list.push_back({{"path", port.path},
                      {"usb_id", port.usb_id},
                      {"serial", port.serial},
                      {"product", port.product},
                      {"maker", port.maker},
                      {"channel", channel}});
      const std::string line = fmt::format("{:<18}{:<11}{:<18}{} {}", port.path, port.usb_id,
                                           port.serial, port.maker, port.product);
      text += printable(trim(line));
      if (!channel.empty()) text += ", channel=" + channel;
      text += '\n';
      if (const std::string hint = latency_hint(port); !hint.empty()) note(hint);
    }
    if (list.empty() && !json_)
      note(fmt::format("no ports found; `edipc simulate {}` makes a virtual one",
                       kOnWindows ? "--listen 0" : "--pty LINK"));
    print(json_ ? to_text(list) + '\n' : text);
    return ExitStatus::kDone;
  }

 private:
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_ports() { return std::make_unique<Ports>(); }

}  // namespace edipc::cli
