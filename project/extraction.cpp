#include "project/extraction.h"

#include <fmt/core.h>

#include "backends/images/extract.h"
#include "backends/images/layout_file.h"
#include "backends/images/records.h"
#include "project/adoption/adopted_folder.h"
#include "project/adoption/survey.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/os/disk.h"

namespace edipc {
namespace {

bool can_be_made_again(const Device& device, const Layout& layout, const Object& object) try {
  if (object.bytes.empty()) return false;
  return std::ranges::equal(asset_record(device, layout, object.id.kind, object.bytes),
                            record_or_bytes(object));
} catch (const InputError&) {
  return false;
}

/// Takes the bytes from the assets that no file would give again, and gives how they were kept.
std::vector<KeptAsset> leave_to_layout_file(Program& program, const Layout& layout) {
  std::vector<KeptAsset> kept;
  for (Object& object : program.objects) {
    if (!is_asset(object.id.kind) || can_be_made_again(*program.device, layout, object)) continue;
    const std::vector<KeptAsset>& earlier = layout.adoption->kept;
    const auto found =
        std::ranges::find(earlier, sha256(record_or_bytes(object)), &KeptAsset::record_sha256);
    if (found == earlier.end()) {
      throw InputError(fmt::format("{} is in a form that edipc cannot write", describe(object.id)),
                       "adopt this file too, with its source");
    }
    KeptAsset& asset = kept.emplace_back(*found);
    asset.id = object.id;
    asset.content.clear();
    asset.outlives_files = true;
    object.bytes.clear();
  }
  return kept;
}

void give_recipes(std::vector<KeptAsset>& kept, ByteView source) {
  if (kept.empty()) return;
  CompileOptions options{.source = os::real_path(Path(kExtractedSource))};
  options.overlay[options.source] = as_text(source);
  const SourceSurvey survey = survey_source(options);
  for (KeptAsset& asset : kept) asset.recipe = survey.origins.at(asset.id).recipe;
}

void add_adopted_files(const Adoption& adoption, const Path& layout_file,
                       std::map<Path, Bytes>& files) {
  const std::map<Path, Bytes> none;
  const AdoptedFolder from(layout_file, none);
  const AdoptedFolder to(Path(kLayoutFileName), none);
  for (const AdoptedFile& file : adoption.files) {
    files[to.copy_for(file.sha256)] = read_file(from.copy_for(file.sha256));
    files[to.list_for(file.sha256)] = read_file(from.list_for(file.sha256));
  }
}

}  // namespace

std::map<Path, Bytes> extracted_files(const Project& original, Program program,
                                      const Path& layout_file) {
  Layout layout = original.layout;
  std::map<Path, Bytes> files;
  if (layout.origin == LayoutOrigin::kLearnt) {
    const auto adoption = std::make_shared<Adoption>(*layout.adoption);
    adoption->kept = leave_to_layout_file(program, layout);
    adoption->encoding.clear();
    files = extract_project(program);
    give_recipes(adoption->kept, files[kExtractedSource]);
    add_adopted_files(*adoption, layout_file, files);
    layout.adoption = adoption;
  } else {
    files = extract_project(program);
    layout.adoption = nullptr;
  }
  const std::string text = format_layout(layout);
  if (text != format_layout(program.device->layout.value()))
    files[kLayoutFileName] = to_bytes(text);
  return files;
}

}  // namespace edipc
