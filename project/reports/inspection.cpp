#include "project/reports/inspection.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "backends/bytecode/disassemble.h"
#include "backends/images/records.h"
#include "project/reports/json_reports.h"
#include "project/reports/object_summary.h"
#include "support/checksum.h"
#include "support/encoding.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string file_heading(const Upload& upload, ByteView title) {
  const std::string blocks =
      upload.blocks.empty() ? "" : fmt::format(" in {} blocks", upload.blocks.size());
  return fmt::format("display   {}{}\ntitle     {}\nfile      {} bytes{}, SHA-256 {}\n",
                     upload.device->name, upload.assumed_layout ? kAssumedLayoutMark : "",
                     printable(from_windows_1252(title)), with_thousands(upload.bytes.size()),
                     blocks, sha256(upload.bytes));
}

}  // namespace

std::string inspection_text(const Upload& upload, const Program& program) {
  const Device& device = *program.device;
  const FlashImage& image = *upload.image;
  std::string text = file_heading(upload, program.title);
  text += fmt::format(
      "CRC       ${} in the image and ${} in the preamble, both correct\n\n{}\naddress       "
      "bytes  object\n",
      crc_text(upload.stored_crc()), crc_text(image.whole_crc()), memory_overview(program, upload));
  std::string source;
  for (const Object& object : program.objects) {
    const std::string line = fmt::format("${:06X} {:>11}  {:<22}{}", offset_of(object.address),
                                         record_or_bytes(object).size(), describe(object.id),
                                         summarise_asset(device, object));
    text += fmt::format("{}\n", trim(line));
    if (is_asset(object.id.kind)) continue;
    const bool macro = is_macro(object.id.kind);
    source += fmt::format("\n{}", directive_for(object.id));
    for (const std::string& part : source_lines(device, object))
      source += fmt::format("{}{}", macro ? "\n  " : " ", part);
  }
  return source.empty() ? text : text + source + '\n';
}

std::string inspection_json(const Upload& upload, const Program& program,
                            const std::vector<std::string>& doubts) {
  Json json = image_json(program, upload);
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

std::string describe_unknown_layout(const Upload& upload, bool as_json) {
  const Json json = {{"device", upload.device->name},
                     {"title", from_windows_1252(upload.title)},
                     {"file_bytes", upload.bytes.size()},
                     {"sha256", sha256(upload.bytes)}};
  return as_json ? to_text(json) + '\n' : file_heading(upload, upload.title);
}

}  // namespace edipc
