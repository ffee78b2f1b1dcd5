#include "project/host_items.h"

#include <fmt/core.h>

#include <algorithm>

#include "backends/bytecode/command.h"
#include "compiler/host_lines.h"
#include "project/converters/picture_converter.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

bool is_line(const std::string& item) {
  return item != "-" && !os::exists(item) && item.find_first_of("#=") != std::string::npos;
}

bool holds_lines(const Path& file) {
  return is_source(file) || equals_ignoring_case(file.extension().string(), ".txt");
}

Bytes draw_picture(const HostItems& host, const Device& device, const Path& file,
                   std::vector<Diagnostic>& diagnostics) {
  const AssetFormat format = device.format_of(ObjectKind::kPicture);
  const auto [x, y] = host.corner;
  if (std::max(x, y) >> 8 * device.coordinate_bytes != 0)
    throw UsageError(fmt::format("--at is past the {}'s coordinates", device.name));
  PictureOptions options = host.pictures;
  if (!options.max_size) options.max_size = device.screen;
  const Asset asset = convert_asset(format, {{file}}, options);
  add_warnings(asset.losses, diagnostics);
  return command_bytes(device, device.find_command(Op::kImage)->letters, {x, y},
                       image_parameter(format, asset.record));
}

}  // namespace

Bytes encode_host_items(const HostItems& host, const Device& device, const Project* project,
                        std::vector<Diagnostic>& diagnostics) {
  Bytes bytes;
  for (const int number : host.macros) {
    const auto macro = std::ranges::find(project->program.objects,
                                         ObjectId{ObjectKind::kMacro, number}, &Object::id);
    if (macro == project->program.objects.end())
      throw InputError(fmt::format("the project has no macro {}", number));
    append(bytes, macro->bytes);
  }
  HostLines lines(device, project != nullptr ? &project->compilation.scope : nullptr);
  const auto collect = [&](ByteView command, const Diagnostic& /*place*/) {
    append(bytes, command);
  };
  const auto run = [&](const Path& name, ByteView content) {
    const std::vector<Diagnostic> found = lines.run(name, content, {collect});
    diagnostics.insert(diagnostics.end(), found.begin(), found.end());
  };
  for (const std::string& item : host.items) {
    if (is_line(item)) {
      run("<command line>", as_bytes(item));
    } else if (item == "-") {
      run(item, host.standard_input());
    } else if (holds_lines(item)) {
      run(item, read_file(item));
    } else {
      append(bytes, draw_picture(host, device, item, diagnostics));
    }
  }
  return bytes;
}

}  // namespace edipc
