#include <fmt/core.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "editors/lsp/server.h"
#include "support/limits.h"
#include "support/os/process.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

/// Nothing at the end of the input.
std::optional<std::string> read_message() {
  constexpr std::string_view kLength = "content-length:";
  std::size_t length = 0;
  for (std::array<char, 256> line{};;) {
    if (std::fgets(line.data(), line.size(), stdin) == nullptr) return std::nullopt;
    const std::string header = to_lower(trim(line.data()));
    if (header.empty()) break;
    if (header.starts_with(kLength))
      length = parse_int(trim(header.substr(kLength.size()))).value_or(0);
  }
  if (length > limits::kFileBytes)
    throw InputError("the editor's message has an impossible length");
  std::string body(length, '\0');
  if (std::fread(body.data(), 1, length, stdin) != length) return std::nullopt;
  return body;
}

class Lsp final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.flag("--stdio", stdio_, "Talk over standard input and output, as it always does");
    declare_build_flags(options, flags_);
  }

  ExitStatus run() override {
    lsp::Server server(flags_, [](const Json& message) {
      const std::string body = to_text(message, -1);
      print(fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body));
    });
    // Without a buffer, the system knows whether more edits are queued.
    std::setvbuf(stdin, nullptr, _IONBF, 0);
    while (!server.exited()) {
      const std::optional<std::string> message = read_message();
      if (!message) break;
      server.handle(*message);
      if (!os::input_is_waiting()) server.catch_up();
    }
    server.catch_up();
    return server.was_shut_down() ? ExitStatus::kDone : ExitStatus::kBadInput;
  }

 private:
  bool stdio_ = false;
  BuildOptions flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_lsp() { return std::make_unique<Lsp>(); }

}  // namespace edipc::cli
