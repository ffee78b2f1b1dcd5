// A source as `edipc adopt` reads it.
#pragma once

#include "adopt/learner.h"
#include "compiler/definitions/kept_assets.h"

namespace edipc {

struct SourceSurvey {
  Compilation compilation{};
  /// An asset that is gone, or only a stand-in, has no bytes. Empty after errors.
  Program program{};
  std::map<ObjectId, AssetOrigin> origins{};
};

/// Only errors are left in its diagnostics.
SourceSurvey survey_source(CompileOptions options);

/// Again, measuring texts and pictures by the vendor's assets, which are given in edipc's own form.
SourceSurvey survey_source_with(CompileOptions options, const SourceSurvey& first,
                                const std::map<ObjectId, Bytes>& assets);

/// An error that shows the source's line and both sets of bytes.
Diagnostic explain_difference(const adopt::Difference& difference, const SourceSurvey& survey,
                              const std::string& file_name);

}  // namespace edipc
