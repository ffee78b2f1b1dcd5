#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/reports/json.h"
#include "project/reports/reference_pages.h"

namespace edipc::cli {
namespace {

Json device_json(const Device& device) {
  Json json = {{"name", device.name},
               {"width", device.screen.width},
               {"height", device.screen.height},
               {"flash_bytes", device.layout ? device.layout->capacity() : 0},
               {"pages", device.pages}};
  for (const Evidence evidence : kClaimOrder)
    json[std::string(name_of(evidence))] = claims_of(device, evidence);
  for (const auto& [letters, spec] : device.commands)
    json["commands"][signature_of(*spec)] = spec->summary;
  return json;
}

class Devices final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("NAME", "NAME", name_, "Only this display, with its commands");
    options.flag("--json", json_, "Print JSON");
  }

  ExitStatus run() override {
    Json list = Json::array();
    std::string text;
    for (const Device& device : all_devices()) {
      if (name_ && &require_device(*name_) != &device) continue;
      list.push_back(device_json(device));
      text += fmt::format("{}: {}\n", device.name, hardware_summary(device));
      for (const Evidence evidence : kClaimOrder) {
        for (const std::string_view claim : claims_of(device, evidence))
          text += fmt::format("  {:<12}{}\n", name_of(evidence), claim);
      }
      for (const auto& [letters, spec] : device.commands) {
        if (name_) text += fmt::format("  {:<40} {}\n", signature_of(*spec), spec->summary);
      }
    }
    print(json_ ? to_text(list) + '\n' : fmt::format("{}\n{}", text, kEvidenceLegend));
    return ExitStatus::kDone;
  }

 private:
  std::optional<std::string> name_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_devices() { return std::make_unique<Devices>(); }

}  // namespace edipc::cli
