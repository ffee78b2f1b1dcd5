#include "project/reports/object_summary.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {

std::string summarise_asset(const Device& device, const Object& object) {
  if (!is_asset(object.id.kind)) return {};
  if (object.pinned) return "of unknown format";
  const Sprite sprite = naming_file(
      fmt::format("{} at address ${:X}", describe(object.id), offset_of(object.address)),
      [&] { return decode_asset(device.format_of(object.id.kind), object.bytes); });
  std::string text = fmt::format("{}x{}, {} bit{}", sprite.extent().width, sprite.extent().height,
                                 sprite.depth, sprite.depth == 1 ? "" : "s");
  if (object.id.kind == ObjectKind::kFont) {
    text += fmt::format(", codes {}-{}", sprite.first, sprite.last());
  } else if (sprite.frames.size() > 1) {
    text += fmt::format(", {} frames", sprite.frames.size());
  }
  return sprite.transparent ? text + ", transparent" : text;
}

}  // namespace edipc
