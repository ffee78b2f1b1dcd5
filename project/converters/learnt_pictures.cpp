#include "project/converters/learnt_pictures.h"

#include <fmt/core.h>

#include "adopt/specimen.h"
#include "backends/images/records.h"
#include "project/layout_choice.h"
#include "support/error.h"

namespace edipc {

std::optional<LearntPictures> LearntPictures::find(const std::optional<Path>& layout_file,
                                                   const Path& input) {
  BuildOptions flags;
  flags.layout = layout_file;
  for (const Path& neighbour : {input, input.filename()}) {
    const LayoutChoice choice(neighbour, flags);
    const Device* device = choice.adopted_device();
    if (device == nullptr || !adopt::is_guessed_format(device->format_of(ObjectKind::kPicture)))
      continue;
    LearntPictures pictures;
    pictures.file_ = choice.path();
    pictures.device_ = device;
    pictures.layout_ = choice.layout_for(*device);
    return pictures;
  }
  if (!layout_file) return std::nullopt;
  throw InputError(
      fmt::format("{} is no layout file that was adopted for a display with BH7 pictures",
                  layout_file->string()));
}

Bytes LearntPictures::record_of(const Path& input, ByteView own_form) const try {
  return asset_record(*device_, layout_, ObjectKind::kPicture, own_form);
} catch (const InputError& error) {
  throw InputError(fmt::format("{}: {}", input.string(), error.what()),
                   std::string(kHowToLearnMore));
}

Bytes LearntPictures::in_own_form(Bytes content) const {
  std::optional<ReadAsset> asset = read_asset(*device_, layout_, ObjectKind::kPicture, content);
  if (asset && asset->record_bytes == content.size()) return std::move(asset->compiled);
  return content;
}

}  // namespace edipc
