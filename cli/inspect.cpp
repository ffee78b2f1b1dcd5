#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "backends/disassemble.h"
#include "cli/console.h"
#include "cli/object_summary.h"
#include "cli/reports.h"
#include "support/checksum.h"
#include "support/encoding.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Inspect final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("FILE", "FILE", file_, "A .DF or .EEP, ours or the vendor's").required = true;
    options.flag("--json", json_, "Print JSON");
    flags_.declare_layout(options);
  }

  ExitStatus run() override {
    flags_.assumed_layout = true;
    const Project project = open_project(file_, flags_);
    if (!project.upload)
      throw InputError(fmt::format("the {} has no flash, and so no image", project.device->name));
    const Upload& upload = *project.upload;
    if (upload.device != nullptr && !upload.image) {
      print(describe_unknown_layout(upload));
      return ExitStatus::kDone;
    }
    std::vector<std::string> doubts;
    const Program program = program_of(project, file_, &doubts);
    print(naming_file(file_.string(), [&] {
      return json_ ? as_json(upload, program, doubts) : as_text(upload, program);
    }));
    for (const std::string& doubt : doubts) warn(doubt, "give --layout from `edipc calibrate`");
    return ExitStatus::kDone;
  }

 private:
  [[nodiscard]] std::string describe_unknown_layout(const Upload& upload) const {
    note(fmt::format(
        "the layout of vendor-built files for the {} is unknown, so this one is not checked",
        upload.device->name));
    const Json json = {{"device", upload.device->name},
                       {"title", from_windows_1252(upload.title)},
                       {"file_bytes", upload.bytes.size()},
                       {"sha256", sha256(upload.bytes)}};
    return json_ ? to_text(json) + '\n' : heading(upload, upload.title);
  }

  static std::string heading(const Upload& upload, ByteView title) {
    return fmt::format(
        "display   {}{}\ntitle     {}\nfile      {} bytes in {} blocks, SHA-256 {}\n",
        upload.device->name, upload.assumed_layout ? kAssumedLayoutMark : "",
        printable(from_windows_1252(title)), with_thousands(upload.bytes.size()),
        upload.blocks.size(), sha256(upload.bytes));
  }

  static std::string as_text(const Upload& upload, const Program& program) {
    const Device& device = *program.device;
    const FlashImage& image = *upload.image;
    std::string text = heading(upload, program.title);
    text += fmt::format(
        "CRC       ${} in the image and ${} in the preamble, both correct\n\n{}\naddress       "
        "bytes  object\n",
        crc_text(image.stored_crc(*device.scheme)), crc_text(image.whole_crc()),
        memory_overview(program, image));
    std::string source;
    for (const Object& object : program.objects) {
      const std::string line =
          fmt::format("${:06X} {:>11}  {:<22}{}", offset_of(object.address), object.bytes.size(),
                      describe(object.id), summarise_asset(device, object));
      text += fmt::format("{}\n", trim(line));
      if (is_asset(object.id.kind)) continue;
      const bool macro = is_macro(object.id.kind);
      source += fmt::format("\n{}", directive_for(object.id));
      for (const std::string& part : source_lines(device, object))
        source += fmt::format("{}{}", macro ? "\n  " : " ", part);
    }
    return source.empty() ? text : text + source + '\n';
  }

  static std::string as_json(const Upload& upload, const Program& program,
                             const std::vector<std::string>& doubts) {
    Json json = image_json(program, *upload.image);
    json.update({{"file_bytes", upload.bytes.size()},
                 {"sha256", sha256(upload.bytes)},
                 {"assumed_layout", upload.assumed_layout},
                 {"doubts", doubts},
                 {"objects", Json::array()}});
    for (const Object& object : program.objects) {
      Json& entry = json["objects"].emplace_back(object_json(object));
      if (is_asset(object.id.kind)) {
        entry["summary"] = summarise_asset(*program.device, object);
      } else {
        entry["source"] = source_lines(*program.device, object);
      }
    }
    return to_text(json) + '\n';
  }

  Path file_;
  bool json_ = false;
  BuildFlags flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_inspect() { return std::make_unique<Inspect>(); }

}  // namespace edipc::cli
