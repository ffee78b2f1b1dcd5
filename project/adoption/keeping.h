// Decides which assets are kept, and which files from outside the project are copied.
#pragma once

#include "backends/images/upload.h"
#include "project/adoption/survey.h"

namespace edipc {

enum class KeepReason {
  kInstalledFont,
  kGone,
  kOutsideProject,
  /// edipc would dither, shrink or compress it otherwise.
  kMadeOtherwise,
  /// It can be read, but too few pictures show how to write it.
  kFormNotSettled,
  kUnknownFormat,
};

struct Keeping {
  std::vector<KeptAsset> assets{};
  std::map<KeepReason, std::vector<ObjectId>> reasons{};
  /// Those that edipc makes byte for byte.
  std::vector<ObjectId> reproduced{};
  /// Whether edipc, with the same files at hand, would have made some asset otherwise.
  bool shows_another_maker = false;
  /// An error for each asset that is plainly not the one in the file.
  std::vector<Diagnostic> errors{};
  /// One for each WinFont that may not be.
  std::vector<Diagnostic> warnings{};
};

/// `vendor` was read by the layout that gives it.
Keeping decide_what_to_keep(const SourceSurvey& survey, const Upload& vendor,
                            const std::string& file_name);

/// The inputs outside the source's folder that are no assets, by the names of their copies. Throws
/// InputError if two have one name.
std::map<Path, Path> outside_includes(const SourceSurvey& survey);

}  // namespace edipc
