#include "project/adoption/survey.h"

#include <fmt/core.h>

#include "backends/bytecode/disassemble.h"
#include "support/checksum.h"

namespace edipc {
namespace {

SourceSurvey survey_with(CompileOptions options, const std::shared_ptr<KeptAssets>& kept) {
  options.kept = kept;
  options.map_commands = true;
  SourceSurvey survey{compile(options), {}, kept->origins()};
  std::erase_if(survey.compilation.diagnostics, [](const Diagnostic& diagnostic) {
    return diagnostic.severity != Severity::kError;
  });
  if (!survey.compilation.program) return survey;
  survey.program = std::move(*survey.compilation.program);
  survey.compilation.program.reset();
  for (Object& object : survey.program.objects) {
    const auto origin = survey.origins.find(object.id);
    if (origin == survey.origins.end()) continue;
    const AssetOrigin::Source source = origin->second.source;
    if (source != AssetOrigin::Source::kFiles && source != AssetOrigin::Source::kInstalledFont) {
      object.bytes.clear();
    }
  }
  return survey;
}

/// From `start` on, and not too many.
std::string some_bytes(ByteView bytes, std::size_t start) {
  constexpr std::size_t kMostShown = 32;
  const ByteView rest = bytes.subspan(std::min(start, bytes.size()));
  if (rest.empty()) return "nothing more";
  const bool is_cut = rest.size() > kMostShown;
  return to_hex(rest.first(std::min(rest.size(), kMostShown))) + (is_cut ? " ..." : "");
}

}  // namespace

SourceSurvey survey_source(CompileOptions options) {
  auto kept = std::make_shared<KeptAssets>(nullptr, std::vector<KeptAssets::Entry>(),
                                           KeptAssets::Use::kSurvey);
  return survey_with(std::move(options), kept);
}

SourceSurvey survey_source_with(CompileOptions options, const SourceSurvey& first,
                                const std::map<ObjectId, Bytes>& assets) {
  std::vector<KeptAssets::Entry> entries;
  for (const auto& [id, bytes] : assets) {
    const auto origin = first.origins.find(id);
    if (origin == first.origins.end()) continue;
    const KeptAsset asset{.id = id,
                          .recipe = origin->second.recipe,
                          .content = content_hash(origin->second.files),
                          .outlives_files = true,
                          .record_sha256 = sha256(bytes)};
    entries.push_back({asset, bytes, bytes, true});
  }
  auto kept = std::make_shared<KeptAssets>(first.program.device, std::move(entries),
                                           KeptAssets::Use::kSurvey);
  SourceSurvey second = survey_with(std::move(options), kept);

  // The assets are still to be judged as edipc makes them.
  second.origins = first.origins;
  std::map<ObjectId, const Object*> ours;
  for (const Object& object : first.program.objects) ours[object.id] = &object;
  for (Object& object : second.program.objects) {
    if (is_asset(object.id.kind) && ours.contains(object.id)) object = *ours[object.id];
  }
  return second;
}

Diagnostic explain_difference(const adopt::Difference& difference, const SourceSurvey& survey,
                              const std::string& file_name) {
  const std::string name = describe(difference.id);
  if (!difference.ours) {
    const bool may_be_default = is_asset(difference.id.kind);
    return {Severity::kError, fmt::format("{} has {}, which the source lacks", file_name, name),
            may_be_default ? "if it comes from a default include, name the vendor's folder with -I"
                           : "take the source that this file was built from"};
  }
  Diagnostic diagnostic{.remedy =
                            "either this source did not build this file, or edipc encodes a "
                            "command wrongly; if so, send the report to its maintainers"};
  const Bytes& ours = *difference.ours;
  std::size_t start = 0;
  if (difference.theirs) start = std::ranges::mismatch(ours, *difference.theirs).in1 - ours.begin();

  const CommandLines& lines = survey.compilation.command_lines;
  if (const auto macro = lines.find(difference.id);
      macro != lines.end() && !macro->second.empty()) {
    auto line = macro->second.upper_bound(start);
    if (line != macro->second.begin()) --line;
    start = line->first;
    diagnostic.location = line->second.location;
    diagnostic.location.column = 0;
    diagnostic.source_line = line->second.text;
  } else if (const auto origin = survey.origins.find(difference.id);
             origin != survey.origins.end()) {
    diagnostic.location = origin->second.location;
  } else {
    start = 0;
  }

  if (difference.theirs) {
    diagnostic.message =
        fmt::format("{} differs: the source gives {}, but {} has {}", name, some_bytes(ours, start),
                    file_name, some_bytes(*difference.theirs, start));
    const ByteView theirs = *difference.theirs;
    const ByteView rest = theirs.subspan(std::min(start, theirs.size()));
    if (is_macro(difference.id.kind) && !rest.empty()) {
      diagnostic.message +=
          ", which starts with " + disassemble(*survey.program.device, rest).front();
    }
  } else if (is_asset(difference.id.kind)) {
    diagnostic.message = fmt::format("{} lacks {}", file_name, name);
    diagnostic.remedy = "take the source that this file was built from";
  } else {
    diagnostic.message = fmt::format("{} was not found in {}; the source gives {}", name, file_name,
                                     some_bytes(ours, 0));
  }
  return diagnostic;
}

}  // namespace edipc
