// What `edipc adopt` records beside a layout: its evidence, its limits and the kept assets.
#pragma once

#include "backends/images/layout.h"

namespace edipc {

/// A vendor-built file that edipc has reproduced. A copy lies beside the layout file.
struct AdoptedFile {
  std::string name{};
  /// The name of the source that it was built from.
  std::string source{};
  std::string sha256{};
  bool operator==(const AdoptedFile&) const = default;
};

/// An asset that edipc cannot make, or not without files from outside the project. Its record is
/// taken from an adopted file.
struct KeptAsset {
  ObjectId id{};
  /// A hash of its directive and the options in force.
  std::string recipe{};
  /// A hash of its files; empty if they were gone.
  std::string content{};
  /// Whether it is still used when its files are not found.
  bool outlives_files = false;

  std::string file_sha256{};
  Address address{};
  std::size_t bytes = 0;
  std::string record_sha256{};
  bool operator==(const KeptAsset&) const = default;
};

struct Adoption {
  std::string device{};
  /// The code page of the sources, if one was given.
  std::string encoding{};
  std::vector<AdoptedFile> files{};
  std::vector<KeptAsset> kept{};

  // The rest is only for a learnt layout.

  /// Other layouts that explain the files as well. A build must come out the same in all.
  std::vector<Layout> rivals{};
  /// Bytes that nothing explains. While there are any, only the adopted files are built.
  std::vector<std::string> doubts{};
  /// Sets of equal objects whose tables could not be told apart.
  std::vector<std::vector<ObjectId>> twins{};
  /// Pairs of kinds whose order no file shows.
  std::vector<std::pair<ObjectKind, ObjectKind>> unordered_kinds{};
  /// Where the title's field is not wholly known: the lengths whose bytes are.
  std::optional<Range> title_lengths{};

  // Going beyond these is a warning.

  std::size_t largest_image = 0;
  /// Whether any file has more than one block in an area, and so shows their size.
  bool shows_block_size = true;
  /// The letters of the commands in the files' macros.
  std::set<std::string> commands{};

  bool operator==(const Adoption&) const = default;
};

/// The remedy for what a learnt layout does not cover.
inline constexpr std::string_view kHowToLearnMore =
    "build this source once with the vendor's compiler and run `edipc adopt` on it again, or "
    "adopt the projects of `edipc adopt --kit`";

}  // namespace edipc
