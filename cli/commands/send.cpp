#include <fmt/core.h>

#include "backends/commands/command.h"
#include "backends/commands/replies.h"
#include "cli/console.h"
#include "cli/link_flags.h"
#include "cli/picture_flags.h"
#include "cli/project_flags.h"
#include "compiler/host_lines.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

bool is_line(const std::string& item) {
  std::error_code error;
  return item != "-" && !std::filesystem::exists(item, error) &&
         item.find_first_of("#=") != std::string::npos;
}

bool holds_lines(const Path& file) {
  return is_source(file) || equals_ignoring_case(file.extension().string(), ".txt");
}

class Send final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("WHAT", "TEXT", items_,
                  "A KMC line such as '#DL', a .kmi or .txt file of them, - for standard input, or "
                  "a picture");
    link_.declare(options);
    options.add(
        {"--at", "X,Y", "Where a picture goes (0,0)", [this](const std::string& text) {
           std::tie(corner_.x, corner_.y) = Options::read_pair("--at", text, ',', {0, 32767});
         }});
    declare_picture_flags(options, pictures_);
    options.value("--project", "SRC", source_, "Take constants and code tables from this source");
    options.number("--macro", {0, 255}, macros_,
                   "Send the bytes of this macro of --project, before all else");
    options.number("--listen", {0, 86'400'000}, listen_,
                   "Go on showing replies for so many milliseconds");
    options.flag("--no-wait", no_wait_, "Do not wait for the commands to finish, as after #PD");
  }

  ExitStatus run() override {
    if (!macros_.empty() && !source_) throw UsageError("--macro needs --project");
    if (items_.empty() && macros_.empty() && listen_ == 0) items_.emplace_back("-");
    BuildOptions flags;
    flags.bundle_only = true;
    if (source_) project_ = open_project(*source_, flags);
    if (source_) link_.link.device = project_.device;
    // Where the model is known, a mistake shows before the port is touched.
    std::optional<Bytes> bytes;
    if (link_.link.device != nullptr) bytes = encode(*link_.link.device);
    OpenDisplay display(link_);
    const Device& device = *display.identity.device;
    if (!bytes) bytes = encode(device);
    Connection& connection = display.connection;
    try {
      connection.send(*bytes);
      if (!no_wait_) show(device, connection.collect());
      for (const Duration end = connection.now() + listen_ * 1ms; connection.now() < end;)
        show(device, connection.listen(100ms));
    } catch (const Hiccup& hiccup) {
      throw LinkError(fmt::format("{}, so the commands may have run only in part", hiccup.what()),
                      "send them again");
    }
    return ExitStatus::kDone;
  }

 private:
  static void show(const Device& device, ByteView replies) {
    for (const Reply& reply : parse_replies(&device, replies))
      print(describe(device, reply) + '\n');
  }

  Bytes encode(const Device& device) {
    Bytes bytes;
    for (const int number : macros_) {
      const auto macro = std::ranges::find(project_.program.objects,
                                           ObjectId{ObjectKind::kMacro, number}, &Object::id);
      if (macro == project_.program.objects.end())
        throw InputError(fmt::format("{} has no macro {}", source_->string(), number));
      append(bytes, macro->bytes);
    }
    HostLines lines(device, source_ ? &project_.compilation.scope : nullptr);
    const HostLines::Handlers handlers{
        [&](ByteView command, const Diagnostic& /*place*/) { append(bytes, command); }};
    bool failed = false;
    for (const std::string& item : items_) {
      if (is_line(item)) {
        failed |= report(lines.run("<command line>", as_bytes(item), handlers));
      } else if (item == "-" || holds_lines(item)) {
        failed |= report(
            lines.run(item, item == "-" ? read_standard_input() : read_file(item), handlers));
      } else {
        append(bytes, draw_picture(device, item));
      }
    }
    if (failed) throw Failed();
    return bytes;
  }

  Bytes draw_picture(const Device& device, const Path& file) {
    const AssetFormat format = device.format_of(ObjectKind::kPicture);
    if (corner_.x >> 8 * device.coordinate_bytes != 0 ||
        corner_.y >> 8 * device.coordinate_bytes != 0) {
      throw UsageError(fmt::format("--at is past the {}'s coordinates", device.name));
    }
    if (!pictures_.max_size) pictures_.max_size = device.screen;
    const Bytes record = convert_asset(format, {{file}}, pictures_).record;
    return command_bytes(device, device.find_command(Op::kImage)->letters, {corner_.x, corner_.y},
                         image_parameter(format, record));
  }

  std::vector<std::string> items_;
  LinkFlags link_;
  Point corner_;
  PictureOptions pictures_;
  std::optional<Path> source_;
  Project project_;
  std::vector<int> macros_;
  int listen_ = 0;
  bool no_wait_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_send() { return std::make_unique<Send>(); }

}  // namespace edipc::cli
