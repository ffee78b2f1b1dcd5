
#include "backends/bytecode/replies.h"
#include "cli/console.h"
#include "cli/link_flags.h"
#include "cli/picture_flags.h"
#include "cli/project_flags.h"
#include "flasher/host_commands.h"
#include "project/host_items.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Send final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value(
        "WHAT", "TEXT", host_.items,
        "A KMC line such as \"#DL\", a .kmi or .txt file of them, - for standard input, or "
        "a picture");
    link_.declare(options);
    options.add({"--at", "X,Y", "Where a picture goes (0,0)", [this](const std::string& text) {
                   std::tie(host_.corner.x, host_.corner.y) =
                       Options::read_pair("--at", text, ',', {0, 32767});
                 }});
    declare_picture_flags(options, host_.pictures);
    options.value("--project", "SRC", source_, "Take constants and code tables from this source");
    options.number("--macro", {0, 255}, host_.macros,
                   "Send the bytes of this macro of --project, before all else");
    options.milliseconds("--listen", {0, 86'400'000}, listen_,
                         "Go on showing replies for so many milliseconds");
    options.flag("--no-wait", no_wait_, "Do not wait for the commands to finish, as after #PD");
  }

  ExitStatus run() override {
    if (!host_.macros.empty() && !source_) throw UsageError("--macro needs --project");
    if (host_.items.empty() && host_.macros.empty() && listen_ == Duration())
      host_.items.emplace_back("-");
    BuildOptions flags;
    flags.bundle_only = true;
    if (source_) project_ = open_project(*source_, flags);
    if (source_) link_.link.device = project_.device;
    // Where the model is known, a mistake shows before the port is touched.
    std::optional<Bytes> bytes;
    if (link_.link.device != nullptr) bytes = encode(*link_.link.device);
    with_display(link_, [&](Connection& connection) { send(connection, bytes); });
    return ExitStatus::kDone;
  }

 private:
  void send(Connection& connection, std::optional<Bytes> bytes) {
    // Even asking for the model would stop a timed macro.
    const bool only_listens = host_.items.empty() && host_.macros.empty();
    const Device* device = only_listens ? link_.link.device : identify(connection).device;
    if (!bytes) bytes = only_listens ? Bytes() : encode(*device);
    const auto print_replies = [device](ByteView replies) {
      for (const Reply& reply : parse_replies(device, replies))
        print(describe(device != nullptr ? *device : all_devices()[0], reply) + '\n');
    };
    const SendOptions options{.wait_until_done = !no_wait_, .listen = listen_};
    send_commands(connection, device, *bytes, options, print_replies);
  }

  Bytes encode(const Device& device) {
    ReportedAtEnd found;
    Bytes bytes =
        encode_host_items(host_, device, source_ ? &project_ : nullptr, found.diagnostics);
    if (has_errors(found.diagnostics)) throw Failed();
    return bytes;
  }

  HostItems host_{.standard_input = read_standard_input};
  LinkFlags link_;
  std::optional<Path> source_;
  Project project_;
  Duration listen_{};
  bool no_wait_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_send() { return std::make_unique<Send>(); }

}  // namespace edipc::cli
