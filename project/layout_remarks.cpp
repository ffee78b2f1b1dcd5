#include "project/layout_remarks.h"

#include <fmt/core.h>

#include "adopt/specimen.h"
#include "backends/bytecode/command.h"
#include "project/adoption/adopted_folder.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string what_is_assumed(const Project& project) {
  const Layout& layout = project.layout;
  if (!layout.may_be_written()) return {};
  if (!layout.is_real()) {
    return fmt::format(
        "the whole layout of this file is assumed, and may well not work on a real {}; `edipc "
        "adopt` learns the real one",
        project.device->name);
  }
  const bool is_rehearsed = !std::ranges::all_of(layout.measured_on, &Witness::is_evidence);
  if (layout.origin == LayoutOrigin::kLearnt && is_rehearsed) {
    return "this layout was learnt from a file that may be edipc's own, which is no evidence";
  }
  std::vector<std::string> kinds;
  for (const ObjectKind kind : assumed_kinds(project.program, layout)) {
    kinds.push_back(fmt::format("{}s", names_of(kind).noun));
  }
  if (kinds.empty()) return {};
  return fmt::format(
      "the directory numbers of {} are assumed{}; `edipc adopt`, `edipc calibrate`, or flashing "
      "the source to a real display, settles them",
      join_words(kinds),
      is_rehearsed ? ", since the layout was measured only on edipc's own work" : "");
}

/// The things that no adopted file has shown, though nothing speaks against them.
std::vector<std::string> firsts_of(const Project& project, const Adoption& adoption) {
  constexpr std::size_t kKilobyte = 1024;
  const Upload& upload = project.upload.value();
  std::vector<std::string> firsts;
  for (const std::size_t kilobytes : {64, 32}) {
    const std::size_t mark = kilobytes * kKilobyte;
    if (upload.image.value().size() <= mark || adoption.largest_image > mark) continue;
    firsts.push_back(fmt::format("this image passes {} kB, which no adopted file does", kilobytes));
    break;
  }
  const std::size_t areas = upload.image.value().data.empty() ? 1 : 2;
  if (!adoption.shows_block_size && upload.blocks.size() > areas) {
    firsts.emplace_back(
        "this file needs more than one block, and no adopted file shows their size");
  }

  std::vector<std::string> unseen;
  for (const std::string& letters : commands_in(project.program)) {
    if (adoption.commands.contains(letters)) continue;
    const bool holds_picture = project.device->find_command(letters)->op == Op::kImage;
    if (holds_picture &&
        adopt::is_guessed_format(project.device->format_of(ObjectKind::kPicture))) {
      throw InputError(
          fmt::format("no adopted file shows how #{} stores its picture in a macro", letters),
          "store it with 'Picture:', and draw it with #UI");
    }
    unseen.push_back('#' + letters);
  }
  if (!unseen.empty()) {
    firsts.push_back(
        fmt::format("no adopted file has {}, whose bytes are as the data sheet gives them",
                    join_words(unseen, "or")));
  }
  return firsts;
}

void warn_of_firsts(const BuildOptions& flags, Project& project) {
  const std::optional<Severity> severity = flags.compile.warnings.severity(Warning::kAdoptedLayout);
  for (std::string& first : firsts_of(project, *project.layout.adoption)) {
    if (!severity) continue;
    project.compilation.diagnostics.push_back(
        {*severity, std::move(first), fmt::format("try it on a display, or {}", kHowToLearnMore),
         "adopted-layout"});
  }
}

/// An asset that was kept when this source was last adopted, and is converted now.
void note_superseded(const KeptAssets& kept, const Path& source, Project& project) {
  const Adoption& adoption = *project.layout.adoption;
  std::string latest;
  for (const AdoptedFile& file : adoption.files) {
    if (file.source == source.filename().string()) latest = file.sha256;
  }
  for (const KeptAsset& asset : adoption.kept) {
    const auto origin = kept.origins().find(asset.id);
    if (asset.file_sha256 != latest || origin == kept.origins().end() || origin->second.is_kept)
      continue;
    project.compilation.diagnostics.push_back(
        {.severity = Severity::kNote,
         .message = fmt::format("{} has changed since it was adopted, so edipc converts it and no "
                                "longer takes the vendor's bytes",
                                describe(asset.id)),
         .location = origin->second.location});
  }
}

/// A machine without the original would build from the copy, and so build something else.
void note_stale_copies(const Path& copies, Project& project) {
  for (const Path& input : project.compilation.inputs) {
    const Path copy = copies / input.filename();
    if (!os::is_file(copy) || os::is_same_file(copy, input) ||
        peek_file(copy) == peek_file(input)) {
      continue;
    }
    project.compilation.diagnostics.push_back(
        {Severity::kNote,
         fmt::format("{} differs from {}, which a build uses where that file is missing",
                     input.string(), copy.string()),
         "copy it there again"});
  }
}

}  // namespace

std::set<std::string> commands_in(const Program& program) {
  std::set<std::string> letters;
  for (const Object& object : program.objects) {
    if (!is_macro(object.id.kind)) continue;
    try {
      ByteReader reader(object.bytes);
      while (reader.remaining() > 0)
        letters.emplace(decode_command(*program.device, reader).spec->letters);
    } catch (const InputError&) {
      // The rest comes from `Bytes:`.
    }
  }
  return letters;
}

void remark_on_layout(const LayoutChoice& choice, const BuildOptions& flags,
                      const CompileOptions& compiled_with, Project& project) {
  std::vector<Diagnostic>& diagnostics = project.compilation.diagnostics;
  if (project.layout.adoption && compiled_with.kept) {
    note_superseded(*compiled_with.kept, compiled_with.source, project);
    note_stale_copies(AdoptedFolder(choice.path(), flags.unwritten).include_folder(), project);
  }
  if (project.layout.origin == LayoutOrigin::kLearnt) warn_of_firsts(flags, project);
  const std::string assumed = what_is_assumed(project);
  const bool is_wanted = flags.note_assumed_directories || !project.layout.can_be_calibrated();
  if (flags.notes && is_wanted && !assumed.empty())
    diagnostics.push_back({Severity::kNote, assumed});
}

}  // namespace edipc
