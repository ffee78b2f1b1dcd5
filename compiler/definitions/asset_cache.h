// Describes conversions, and keeps their results between builds.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>

#include "assets/asset.h"
#include "assets/fonts/rasterise.h"

namespace edipc {

struct ConvertedAsset {
  Asset asset{};
  /// For a WinFont or TextFont.
  CharacterMap characters{};
  std::string lacking{};
  std::optional<int> baseline{};
};

/// A conversion that has not run yet.
struct Conversion {
  /// Everything that the result depends on besides the files' content.
  std::string settings{};
  std::vector<Path> files{};
  std::function<ConvertedAsset()> run{};
};

Conversion file_conversion(AssetFormat format, std::vector<AssetFile> files,
                           const PictureOptions& options);

/// Keeps converted assets from one build to the next, for editors and the live preview.
class AssetCache {
 public:
  /// Runs the conversion, unless the same one ran on files that have not changed since.
  /// Several threads may call this.
  std::shared_ptr<const ConvertedAsset> get(const Conversion& conversion);

  /// Forgets what was not asked for since the last call.
  void sweep();

 private:
  struct Entry {
    std::shared_ptr<const ConvertedAsset> asset;
    bool used = true;
  };

  std::mutex mutex_;
  std::map<std::string, Entry> entries_;
};

/// Changes whenever the file does.
std::string file_stamp(const Path& path);

}  // namespace edipc
