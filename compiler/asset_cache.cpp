#include "compiler/asset_cache.h"

#include <fmt/core.h>

namespace edipc {

std::string file_stamp(const Path& path) {
  std::error_code error;
  const auto time = std::filesystem::last_write_time(path, error).time_since_epoch().count();
  return fmt::format("{}\n{}\n{}\n", path.string(), time, std::filesystem::file_size(path, error));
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
