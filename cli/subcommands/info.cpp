#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/console.h"
#include "cli/link_flags.h"
#include "project/reports/json_reports.h"
#include "support/encoding.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Info final : public Subcommand {
 public:
  void declare(Options& options) override {
    link_.declare(options);
    options.flag("--json", json_, "Print JSON");
  }

  ExitStatus run() override {
    with_display(link_, [&](Connection& connection) { describe(connection); });
    return ExitStatus::kDone;
  }

 private:
  void describe(Connection& connection) const {
    const Identity identity = identify(connection);
    if (!connection.can_answer())
      note(fmt::format("the {} cannot answer, so this is only what was given",
                       identity.device->name));
    const Size screen = identity.screen.value_or(identity.device->screen);
    Json facts = {{"device", identity.device->name},
                  {"screen", fmt::format("{}x{}", screen.width, screen.height)}};
    if (!identity.version.empty()) facts["firmware"] = identity.version;
    if (connection.baud() > 0) facts["baud"] = connection.baud();
    facts["protocol"] = connection.uses_protocol();
    facts["echo"] = connection.echoes();
    if (identity.flash_bytes) facts["flash_bytes"] = *identity.flash_bytes;
    if (identity.flash) {
      facts["used_bytes"] = identity.flash->used;
      facts["crc"] = crc_text(identity.flash->crc);
      facts["intact"] = identity.flash->crc == identity.flash->expected_crc;
    }
    if (const auto title = ask_title(connection, identity); title && facts.value("intact", false)) {
      facts["title"] = from_windows_1252(*title);
    }
    if (json_) return print(to_text(facts) + '\n');
    for (const auto& fact : facts.items()) {
      const Json& value = fact.value();
      const std::string text =
          value.is_string() ? printable(value.get<std::string>()) : value.dump();
      print(fmt::format("{:<13}{}\n", fact.key(), text));
    }
  }

  LinkFlags link_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_info() { return std::make_unique<Info>(); }

}  // namespace edipc::cli
