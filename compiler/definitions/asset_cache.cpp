#include "compiler/definitions/asset_cache.h"

#include <fmt/core.h>

#include "assets/option_table.h"
#include "support/os/disk.h"

namespace edipc {

std::string file_stamp(const Path& path) {
  const os::FileFacts facts = os::facts_of(path);
  return fmt::format("{}\n{}\n{}\n", path.string(), facts.changed, facts.size);
}

Conversion file_conversion(AssetFormat format, std::vector<AssetFile> files,
                           const PictureOptions& options) {
  Conversion conversion;
  conversion.settings = fmt::format("{} {}", static_cast<int>(format), changed_options(options));
  for (const AssetFile& file : files) conversion.files.push_back(file.path);
  conversion.run = [format, files = std::move(files), options] {
    return ConvertedAsset{convert_asset(format, files, options)};
  };
  return conversion;
}

std::shared_ptr<const ConvertedAsset> AssetCache::get(const Conversion& conversion) {
  std::string key = conversion.settings;
  for (const Path& file : conversion.files) key += file_stamp(file);
  std::unique_lock lock(mutex_);
  if (const auto found = entries_.find(key); found != entries_.end()) {
    found->second.used = true;
    return found->second.asset;
  }
  lock.unlock();
  auto asset = std::make_shared<const ConvertedAsset>(conversion.run());
  lock.lock();
  entries_[key] = {asset};
  return asset;
}

void AssetCache::sweep() {
  const std::lock_guard lock(mutex_);
  std::erase_if(entries_, [](const auto& entry) { return !entry.second.used; });
  for (auto& [key, entry] : entries_) entry.used = false;
}

}  // namespace edipc
