#include "compiler/conversions.h"

#include <fmt/core.h>

#include <atomic>

#include "assets/standins/standins.h"
#include "support/limits.h"
#include "support/parallel.h"

namespace edipc {
namespace {

bool is_pending(const Definition& definition) {
  return definition.conversion.run && !definition.converted && !definition.failed;
}

void convert(BuildState& build, const std::vector<Definition*>& pending) {
  std::vector<std::optional<InputError>> errors(pending.size());
  std::atomic<std::size_t> total = 0;
  for (const auto& [id, definition] : build.defined) {
    if (definition->converted) total += definition->converted->asset.record.size();
  }
  parallel_for(pending.size(), [&](std::size_t i) {
    if (total > limits::kTotalAssetBytes) return;
    try {
      pending[i]->converted = build.cache.get(pending[i]->conversion);
      total += pending[i]->converted->asset.record.size();
    } catch (const InputError& error) {
      errors[i] = error;
    }
  });
  for (std::size_t i = 0; i < pending.size(); ++i) {
    Definition& definition = *pending[i];
    definition.failed = !definition.converted;
    if (errors[i]) {
      build.report.error(definition.place, errors[i]->what(), errors[i]->remedy());
    } else if (definition.failed) {
      build.report.abort(definition.place,
                         fmt::format("the assets together are past the limit of {} MB",
                                     limits::kTotalAssetBytes >> 20));
    } else if (!definition.converted->lacking.empty()) {
      build.report.warn(Warning::kMissingGlyph, definition.place, definition.converted->lacking);
    }
  }
}

}  // namespace

const ConvertedAsset& convert_now(BuildState& build, Definition& definition) {
  if (is_pending(definition)) convert(build, {&definition});
  if (!definition.converted) throw AlreadyReported();
  return *definition.converted;
}

void convert_all(BuildState& build, const std::function<bool(const Definition&)>& wanted) {
  std::vector<Definition*> pending;
  for (Definition& definition : build.definitions) {
    if (is_pending(definition) && wanted(definition)) pending.push_back(&definition);
  }
  convert(build, pending);
}

const Sprite* font_glyphs(BuildState& build, ObjectId id) {
  const Device& device = *build.program.device;
  Definition* definition = build.find(id);
  if (definition == nullptr) {
    const NamedFont* rom = device.rom_font(id.number);
    return rom != nullptr ? &standins::font(rom->standin) : nullptr;
  }
  if (!definition->glyphs) {
    definition->glyphs =
        decode_asset(device.format_of(id.kind), convert_now(build, *definition).asset.record);
  }
  return &*definition->glyphs;
}

Conversion file_conversion(AssetFormat format, std::vector<AssetFile> files,
                           const PictureOptions& o) {
  Conversion conversion;
  const Size max_size = o.max_size.value_or(Size{});
  for (const int setting :
       {static_cast<int>(format), max_size.width, max_size.height,
        static_cast<int>(o.keep_proportions), o.max_depth, static_cast<int>(o.dithering),
        o.make_transparent, static_cast<int>(o.margin), o.alpha_threshold,
        static_cast<int>(o.apply_gamma), static_cast<int>(o.rle),
        static_cast<int>(o.differences)}) {
    conversion.settings += fmt::format("{} ", setting);
  }
  for (const AssetFile& file : files) conversion.files.push_back(file.path);
  conversion.run = [format, files = std::move(files), o] {
    return ConvertedAsset{convert_asset(format, files, o)};
  };
  return conversion;
}

}  // namespace edipc
