#include "project/adoption/vendor_file_choice.h"

#include <fmt/core.h>

#include "project/vendor_files.h"
#include "support/encoding.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

std::optional<Path> in_any_case(const Path& file) {
  if (os::is_file(file)) return file;
  std::vector<std::string> names = os::names_in(file.parent_path());
  std::ranges::sort(names);
  for (const std::string& name : names) {
    if (equals_ignoring_case(name, file.filename().string())) return file.parent_path() / name;
  }
  return std::nullopt;
}

std::optional<Upload> read_if_possible(const Bytes& file, const Device& device,
                                       const Layout& layout) try {
  return read_upload(file, device, layout);
} catch (const InputError&) {
  return std::nullopt;
}

bool may_be_own_build(const Path& file, const Device& device, const Layout& layout) {
  const std::optional<Upload> upload = read_if_possible(peek_file(file), device, layout);
  return upload && (is_marked_as_ours(*upload) || is_arranged_like_ours(*upload, upload->layout));
}

}  // namespace

Path vendor_file_for(const Path& source, const Compilation& compilation, const Layout& layout) {
  const Path beside = Path(source).replace_extension(layout.file.ending);
  for (const Path& output : {compilation.destination.value_or(beside), beside}) {
    const std::optional<Path> file = in_any_case(output);
    const std::optional<Path> copy = in_any_case(vendor_copy_of(output));
    if (file && !copy) return *file;
    if (copy && (!file || may_be_own_build(*file, *compilation.device, layout))) {
      const bool is_rebuilt = file && is_vouched_by_log({*file, source}, LogAge::kNewerThanFile);
      return is_rebuilt ? *file : *copy;
    }
    if (file) return *file;
  }
  throw InputError(fmt::format("there is no {} to adopt", beside.string()),
                   "name the file that the vendor's compiler built after the source; for a new "
                   "project, use `edipc adopt --kit`");
}

void require_vendor_file(const Bytes& file, const Device& device, const Layout& layout) {
  const Device* named = device_named_in(file);
  if (named != nullptr && named != &device) {
    throw InputError(
        fmt::format("it is for the {}, and the source for the {}", named->name, device.name));
  }
  const std::optional<Upload> upload = read_if_possible(file, device, layout);
  if (!upload || !is_marked_as_ours(*upload)) return;
  throw InputError("edipc built this file, so it shows nothing about the vendor's compiler",
                   "name the file that the vendor's compiler built");
}

void require_same_title(const Bytes& file, const Program& program) {
  constexpr std::size_t kShortestCut = 16;
  // Under a guess, the file is read no further than its heading.
  const Upload heading = read_upload(file, *program.device, {.origin = LayoutOrigin::kGuessed});
  const std::string shown = from_windows_1252(heading.title);
  const std::string own = from_windows_1252(program.title);
  const bool is_cut =
      (shown.size() >= kShortestCut && own.starts_with(shown)) || own.starts_with(shown + '#');
  const bool is_shown = trim(shown).ends_with(trim(own)) && !trim(own).empty();
  if (trim(shown).empty() || is_cut || is_shown) return;
  throw InputError(
      fmt::format(R"(its title is "{}", and the source's is "{}")", printable(shown), own),
      "take the source that this file was built from");
}

}  // namespace edipc
