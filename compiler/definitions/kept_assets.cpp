#include "compiler/definitions/kept_assets.h"

#include "assets/standins/standins.h"
#include "backends/images/records.h"
#include "compiler/definitions/definition.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

/// Something of the right format for an asset of which nothing can be shown.
Asset placeholder_for(AssetFormat format) {
  constexpr int kSide = 24;
  constexpr int kPatternSide = 8;
  if (format == AssetFormat::kG16Font || format == AssetFormat::kFh7Font) {
    return encode_asset(format, standins::font("6x8"));
  }
  const int side = format == AssetFormat::kPattern ? kPatternSide : kSide;
  const int depth = format == AssetFormat::kInstrument ? 16 : 1;
  return encode_asset(format, {.depth = depth, .frames = {Frame::filled({side, side}, 1)}});
}

void set_conversion(Definition& definition, std::string settings,
                    std::function<ConvertedAsset()> run) {
  definition.converted = nullptr;
  definition.conversion.settings = std::move(settings);
  definition.conversion.run = std::move(run);
}

}  // namespace

std::string content_hash(const std::vector<Path>& files) {
  std::string hashes;
  for (const Path& file : files) {
    Bytes content = read_file(file);
    if (equals_ignoring_case(file.extension().string(), ".fxt")) std::erase(content, '\r');
    hashes += sha256(content);
  }
  return hashes.empty() ? hashes : sha256(as_bytes(hashes));
}

bool KeptAssets::can_do_without_files(const Device& device, const AssetOrigin& origin) const {
  AssetOrigin gone = origin;
  gone.files.clear();
  return is_survey() || (is_for(device) && entry_for(gone) != nullptr);
}

const KeptAssets::Entry* KeptAssets::entry_for(const AssetOrigin& origin) const {
  std::optional<std::string> content;
  const Entry* found = nullptr;
  for (const Entry& entry : entries_) {
    const KeptAsset& kept = entry.asset;
    if (kept.recipe != origin.recipe || kept.id.kind != origin.id.kind) continue;
    // A record of unknown format may hold its number.
    const bool has_same_id = kept.id == origin.id;
    if (!has_same_id &&
        (entry.compiled.empty() || (found != nullptr && found->asset.id == origin.id))) {
      continue;
    }
    if (!origin.files.empty()) {
      if (!content) content = content_hash(origin.files);
      if (kept.content != *content) continue;
    } else if (!kept.outlives_files) {
      continue;
    }
    found = &entry;
  }
  return found;
}

bool KeptAssets::settle(const Device& device, AssetOrigin origin, Definition& definition) {
  const Entry* entry = is_for(device) ? entry_for(origin) : nullptr;
  const AssetFormat format = device.format_of(origin.id.kind);
  using enum AssetOrigin::Source;
  const bool cannot_be_made =
      origin.source == kGone || (origin.source == kVendorFormat && is_survey());
  const bool has_own_form = origin.source == kFiles || (!cannot_be_made && entry == nullptr);
  origin.is_kept = entry != nullptr;
  origins_[origin.id] = std::move(origin);

  if (entry != nullptr && !entry->needs_no_record) definition.object.record = entry->record;
  if (entry != nullptr && entry->compiled.empty()) definition.object.pinned = entry->asset.address;
  if (entry != nullptr && !entry->compiled.empty()) {
    set_conversion(definition, "kept " + entry->asset.record_sha256,
                   [format, bytes = entry->compiled] {
                     return ConvertedAsset{{bytes, decode_asset(format, bytes).extent()}};
                   });
    return true;
  }
  if (has_own_form) return false;
  set_conversion(definition, "placeholder " + std::to_string(static_cast<int>(format)),
                 [format] { return ConvertedAsset{placeholder_for(format)}; });
  return true;
}

void KeptAssets::forgive_failure(const Device& device, Definition& definition) {
  Conversion& conversion = definition.conversion;
  conversion.settings += " or a placeholder";
  conversion.run = [run = conversion.run, format = device.format_of(definition.object.id.kind)] {
    try {
      return run();
    } catch (const InputError&) {
      return ConvertedAsset{placeholder_for(format)};
    }
  };
}

std::optional<Bytes> KeptAssets::read_learnt_file(ObjectKind kind, ByteView content) const {
  if (device_ == nullptr || layout_.origin != LayoutOrigin::kLearnt) return std::nullopt;
  std::optional<ReadAsset> asset = read_asset(*device_, layout_, kind, content);
  if (!asset || asset->record_bytes != content.size()) return std::nullopt;
  return std::move(asset->compiled);
}

bool replaces_flash(const CompileOptions& options, const Device& device) {
  if (!device.layout || !options.stores_macros(device)) return false;
  return device.layout->is_real() || (options.kept && options.kept->is_for(device));
}

}  // namespace edipc
