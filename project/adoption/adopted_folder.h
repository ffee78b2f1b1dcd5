// The folder beside a layout file that holds what was adopted. See docs/formats.md.
#pragma once

#include "adopt/learner.h"
#include "backends/images/upload.h"
#include "compiler/definitions/kept_assets.h"

namespace edipc {

class AdoptedFolder {
 public:
  static constexpr std::string_view kName = "edipc-adopted";

  /// `unwritten` has files that are not on the disk yet. It must outlive this.
  AdoptedFolder(const Path& layout_file, const std::map<Path, Bytes>& unwritten)
      : path_(layout_file.parent_path() / kName), unwritten_(unwritten) {}

  [[nodiscard]] const Path& path() const { return path_; }
  /// It has copies of the includes that lie outside the project.
  [[nodiscard]] Path include_folder() const { return path_ / "include"; }

  /// Where the copy of an adopted file lies, and the list of its objects.
  [[nodiscard]] Path copy_for(const std::string& sha256) const {
    return file_for(sha256, ".vendor");
  }
  [[nodiscard]] Path list_for(const std::string& sha256) const { return file_for(sha256, ".json"); }

  /// The layout's kept assets. Adds the files that it reads to `inputs`. Throws InputError.
  [[nodiscard]] std::vector<KeptAssets::Entry> kept_entries(const Device& device,
                                                            const Layout& layout,
                                                            std::vector<Path>& inputs) const;

  /// Throws InputError.
  [[nodiscard]] adopt::Sample load_sample(const Device& device, const AdoptedFile& file) const;
  /// The files that store a sample. Its program has been linked to give its file.
  void add_sample(const adopt::Sample& sample, const Upload& upload,
                  std::map<Path, Bytes>& files) const;

 private:
  [[nodiscard]] Path file_for(const std::string& sha256, std::string_view ending) const;
  [[nodiscard]] Bytes read(const Path& file) const;

  Path path_;
  const std::map<Path, Bytes>& unwritten_;
};

/// What a kept asset's record is to a build in this layout.
KeptAssets::Entry kept_entry(const Device& device, const Layout& layout, const KeptAsset& asset,
                             ByteView record);

}  // namespace edipc
