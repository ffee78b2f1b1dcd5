#include "project/adoption/keeping.h"

#include <fmt/core.h>

#include "adopt/resemblance.h"
#include "backends/images/records.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

bool lies_outside(const Path& file, const SourceSurvey& survey) {
  const Path folder = os::real_path(survey.compilation.inputs.front()).parent_path();
  Path parent = os::real_path(file).parent_path();
  while (parent != folder && parent != parent.parent_path()) parent = parent.parent_path();
  return parent != folder;
}

std::optional<Bytes> record_made_of(const Object& ours, const Upload& vendor) try {
  if (ours.bytes.empty()) return std::nullopt;
  return asset_record(*vendor.device, vendor.layout, ours.id.kind, ours.bytes);
} catch (const InputError&) {
  return std::nullopt;
}

std::optional<Picture> first_picture_in(const Path& file) try {
  return read_picture_file(file, read_file(file), {}).front();
} catch (const InputError&) {
  return std::nullopt;
}

std::string difference_in_content(const Device& device, const AssetOrigin& origin,
                                  const Object& ours, const Object& theirs) {
  if (origin.source != AssetOrigin::Source::kFiles || origin.files.empty() ||
      theirs.bytes.empty()) {
    return {};
  }
  const std::optional<Picture> original = first_picture_in(origin.files.front());
  return adopt::plain_difference(
      {device.format_of(ours.id.kind), ours.bytes, theirs.bytes, original ? &*original : nullptr});
}

class Keeper {
 public:
  Keeper(const SourceSurvey& survey, const Upload& vendor, const std::string& file_name)
      : survey_(survey),
        vendor_(vendor),
        file_name_(file_name),
        file_sha256_(sha256(vendor.bytes)) {}

  Keeping decide() {
    const Program stored = read_contents(vendor_).program;
    std::map<ObjectId, const Object*> theirs;
    for (const Object& object : stored.objects) theirs[object.id] = &object;
    for (const Object& ours : survey_.program.objects) {
      if (is_asset(ours.id.kind)) decide_on(ours, *theirs.at(ours.id));
    }
    return std::move(keeping_);
  }

 private:
  void decide_on(const Object& ours, const Object& theirs) {
    const Bytes& record = theirs.record.empty() ? theirs.bytes : theirs.record;
    const std::optional<Bytes> made = record_made_of(ours, vendor_);
    const bool is_reproduced = made == record;
    if (is_reproduced) keeping_.reproduced.push_back(ours.id);
    if (!is_reproduced && !ours.bytes.empty()) keeping_.shows_another_maker = true;

    const auto found = survey_.origins.find(ours.id);
    if (found == survey_.origins.end()) {
      if (!is_reproduced) refuse(ours.id, {}, "edipc draws it, and the file has another");
      return;
    }
    const AssetOrigin& origin = found->second;
    const auto is_outside = [&](const Path& file) { return lies_outside(file, survey_); };
    const bool needs_outside =
        origin.files.empty() || std::ranges::any_of(origin.files, is_outside);
    if (is_reproduced && !needs_outside) return;

    const std::string difference =
        is_reproduced ? "" : difference_in_content(*vendor_.device, origin, ours, theirs);
    if (!difference.empty()) return refuse(ours.id, origin.location, difference);

    KeepReason reason = made ? KeepReason::kMadeOtherwise : KeepReason::kFormNotSettled;
    if (is_reproduced) reason = KeepReason::kOutsideProject;
    if (ours.bytes.empty() && origin.files.empty()) reason = KeepReason::kGone;
    if (origin.source == AssetOrigin::Source::kInstalledFont) reason = KeepReason::kInstalledFont;
    if (reason == KeepReason::kInstalledFont) compare_win_fonts(ours, theirs, origin.location);
    if (theirs.pinned) keeping_.reasons[KeepReason::kUnknownFormat].push_back(ours.id);
    if (!theirs.pinned || reason != KeepReason::kFormNotSettled) {
      keeping_.reasons[reason].push_back(ours.id);
    }
    keeping_.assets.push_back({ours.id, origin.recipe, content_hash(origin.files), needs_outside,
                               file_sha256_, theirs.address, record.size(), sha256(record)});
  }

  /// How the vendor's compiler sizes a font is not known, so this is no error.
  void compare_win_fonts(const Object& ours, const Object& theirs, const SourceLocation& location) {
    if (ours.bytes.empty() || theirs.bytes.empty()) return;
    const AssetFormat format = vendor_.device->format_of(ours.id.kind);
    const Sprite wanted = decode_asset(format, ours.bytes);
    const Sprite stored = decode_asset(format, theirs.bytes);
    const int height = stored.extent().height;
    const bool has_height = std::abs(wanted.extent().height - height) <= 1 + height / 8;
    if (has_height && wanted.first == stored.first && wanted.last() == stored.last()) return;
    keeping_.warnings.push_back(
        {.severity = Severity::kWarning,
         .message =
             fmt::format("this line gives codes {} to {} and a height of {}, but {} in {} has "
                         "{} to {} and a height of {}, and that one is kept",
                         wanted.first, wanted.last(), wanted.extent().height, describe(ours.id),
                         file_name_, stored.first, stored.last(), height),
         .remedy =
             "if the line was edited after that build, change it back, adopt, and edit it again",
         .location = location});
  }

  void refuse(ObjectId id, const SourceLocation& location, std::string_view difference) {
    keeping_.errors.push_back(
        {.message =
             fmt::format("{} is not the one in {}: {}", describe(id), file_name_, difference),
         .remedy =
             "take the files that it was built from, or build it again with the vendor's compiler",
         .location = location});
  }

  const SourceSurvey& survey_;
  const Upload& vendor_;
  const std::string& file_name_;
  std::string file_sha256_;
  Keeping keeping_;
};

}  // namespace

Keeping decide_what_to_keep(const SourceSurvey& survey, const Upload& vendor,
                            const std::string& file_name) {
  return Keeper(survey, vendor, file_name).decide();
}

std::map<Path, Path> outside_includes(const SourceSurvey& survey) {
  std::set<Path> of_assets;
  for (const auto& [id, origin] : survey.origins) {
    of_assets.insert(origin.files.begin(), origin.files.end());
  }
  std::map<Path, Path> copies;
  std::map<std::string, Path> by_name;
  for (const Path& input : survey.compilation.inputs) {
    if (of_assets.contains(input) || !lies_outside(input, survey)) continue;
    if (is_font_file(read_file(input))) continue;
    const auto [other, is_first] = by_name.try_emplace(to_lower(input.filename().string()), input);
    if (is_first) copies[input.filename()] = input;
    if (is_first || read_file(other->second) == read_file(input)) continue;
    throw InputError(fmt::format("{} and {} lie outside the project and have one name",
                                 other->second.string(), input.string()),
                     "move one of them into the project");
  }
  return copies;
}

}  // namespace edipc
