// The vendor's bytes for assets that edipc cannot reproduce, and where each asset comes from.
#pragma once

#include "backends/images/adoption.h"
#include "compiler/compile.h"
#include "compiler/definitions/asset_cache.h"

namespace edipc {

struct Definition;

/// What an asset's directive asks for.
struct AssetOrigin {
  enum class Source {
    kFiles,
    /// A BH7 that no layout at hand can read.
    kVendorFormat,
    /// Its files, or its font, were not found.
    kGone,
    /// It is in a default include that was not found.
    kStandIn,
    kInstalledFont,
  };

  ObjectId id{};
  Source source = Source::kFiles;
  /// A hash of its directive and the options that shape it.
  std::string recipe{};
  std::vector<Path> files{};
  SourceLocation location{};
  bool is_kept = false;
};

/// A hash of the files' content, which a change of line ends in a text font leaves as it is.
std::string content_hash(const std::vector<Path>& files);

class KeptAssets {
 public:
  struct Entry {
    KeptAsset asset{};
    Bytes record{};
    /// In edipc's own form; empty if the record's format is unknown.
    Bytes compiled{};
    /// Whether the layout stores `compiled` as it is.
    bool needs_no_record = false;
  };
  /// While `edipc adopt` surveys a source, an asset whose files are gone gets a placeholder.
  enum class Use { kBuild, kSurvey };

  /// `device` may be null for a survey.
  KeptAssets(const Device* device, std::vector<Entry> entries, Use use)
      : device_(device), entries_(std::move(entries)), use_(use) {}

  [[nodiscard]] bool is_for(const Device& device) const { return device_ == &device; }
  [[nodiscard]] bool is_survey() const { return use_ == Use::kSurvey; }
  /// Whether the build can go on without this asset's files.
  [[nodiscard]] bool can_do_without_files(const Device& device, const AssetOrigin& origin) const;

  /// Records the origin. If an entry serves it, or it is gone, gives the definition those bytes or
  /// a placeholder, in place of its conversion. False if it has left the definition as it was.
  bool settle(const Device& device, AssetOrigin origin, Definition& definition);

  /// For a survey: a font that cannot be drawn here becomes a placeholder, since it will be kept.
  static void forgive_failure(const Device& device, Definition& definition);

  /// Lets the build read files in the picture form of that layout.
  void use_forms_of(Layout layout) { layout_ = std::move(layout); }
  /// A file of such a form as edipc's own record; nothing for any other file.
  [[nodiscard]] std::optional<Bytes> read_learnt_file(ObjectKind kind, ByteView content) const;

  /// Those of the last pass over the source.
  [[nodiscard]] const std::map<ObjectId, AssetOrigin>& origins() const { return origins_; }

 private:
  [[nodiscard]] const Entry* entry_for(const AssetOrigin& origin) const;

  const Device* device_;
  std::vector<Entry> entries_;
  Use use_;
  Layout layout_;
  std::map<ObjectId, AssetOrigin> origins_;
};

/// Whether the build's file is meant to replace all that a real display holds.
bool replaces_flash(const CompileOptions& options, const Device& device);

}  // namespace edipc
