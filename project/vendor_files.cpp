#include "project/vendor_files.h"

#include <fmt/core.h>

#include "backends/images/adoption.h"
#include "backends/images/trailers.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/shell.h"
#include "support/text.h"

namespace edipc {
namespace {

/// Its first line names the compiler and its version, which edipc's own log does not.
std::optional<Path> vendor_log_beside(const Path& output, const Path& source) {
  constexpr std::size_t kHeadingBytes = 200;
  for (const Path& name : {output, output.parent_path() / source.filename()}) {
    for (const char* ending : {".log", ".LOG", ".Log"}) {
      const Path log = Path(name).replace_extension(ending);
      if (!os::is_file(log)) continue;
      const std::string heading = to_lower(as_text(peek_file(log)).substr(0, kHeadingBytes));
      if (heading.find("compiler v") != std::string::npos) return log;
    }
  }
  return std::nullopt;
}

/// The size of the image, as the log's overview gives it.
std::optional<int> size_in_log(const Path& log) {
  constexpr std::string_view kTotal = "sumary:";
  const std::string text = to_lower(as_text(peek_file(log)));
  const std::size_t label = text.rfind(kTotal);
  if (label == std::string::npos) return std::nullopt;
  const std::string_view rest = trim(std::string_view(text).substr(label + kTotal.size()));
  return parse_int(rest.substr(0, rest.find(' ')));
}

Path copy_name(const Path& file, int number) {
  const std::string count = number > 1 ? std::to_string(number) : "";
  return Path(file).replace_extension(fmt::format(".vendor{}{}", count, file.extension().string()));
}

/// Nothing for a damaged file.
std::optional<Upload> read_like(const Bytes& content, const Project& project) try {
  const Device* named = device_named_in(content);
  if (named != project.device) return read_upload(content);
  return read_upload(content, *project.device, project.layout);
} catch (const InputError&) {
  return std::nullopt;
}

bool is_arranged_otherwise(const Upload& upload) {
  if (upload.device == nullptr || !upload.image) return true;
  const Layout& built_in = upload.device->layout.value();
  if (is_arranged_like_ours(upload, upload.layout)) return false;
  return !built_in.can_be_calibrated() || !is_arranged_like_ours(upload, built_in);
}

/// Whether replacing the file at `output` would lose something that only the vendor's compiler
/// can make.
bool is_worth_keeping(const Bytes& old, const Path& output, const std::optional<Path>& log,
                      const Project& project) {
  const std::optional<Upload> upload = read_like(old, project);
  if (upload && is_marked_as_ours(*upload)) return false;
  const Adoption* adoption = project.layout.adoption.get();
  if (adoption != nullptr &&
      std::ranges::count(adoption->files, sha256(old), &AdoptedFile::sha256) > 0) {
    return false;
  }
  // The log stays when its file is replaced. So it speaks only for the first copy, or once that
  // is adopted, for a file that is no younger than itself.
  if (log && adoption == nullptr && !os::exists(vendor_copy_of(output))) return true;
  if (log && adoption != nullptr && os::facts_of(*log).changed > os::facts_of(output).changed)
    return true;
  if (old == project.upload.value().bytes) return false;
  return upload ? is_arranged_otherwise(*upload) : project.layout.origin == LayoutOrigin::kLearnt;
}

/// Whether the file holds an asset that the project converts to other bytes.
bool has_other_assets(const Upload& vendor, const Layout& layout, const Project& project) try {
  std::map<ObjectId, const Object*> ours;
  for (const Object& object : project.program.objects) ours[object.id] = &object;
  return std::ranges::any_of(
      read_contents(vendor, &layout).program.objects, [&](const Object& object) {
        // Stand-ins differ from the library with which edipc may have built the file.
        const ObjectKind kind = object.id.kind;
        const bool is_picture = kind >= ObjectKind::kButton && kind <= ObjectKind::kAnimation;
        return is_picture && ours.contains(object.id) && ours[object.id]->bytes != object.bytes;
      });
} catch (const InputError&) {
  return false;
}

}  // namespace

bool is_marked_as_ours(const Upload& upload) {
  return upload.assumed_layout || (upload.image && has_trailer(*upload.image, upload.layout));
}

Path vendor_copy_of(const Path& file) { return copy_name(file, 1); }

bool is_vouched_by_log(const BuiltFile& file, LogAge age) {
  std::optional<Path> log = vendor_log_beside(file.path, file.source);
  if (!log) log = vendor_log_beside(file.source, file.source);
  if (!log) return false;
  // Once a build has set the vendor's file aside, the log is about that one.
  const Path copy = vendor_copy_of(file.path);
  const bool was_replaced = os::is_file(copy) && peek_file(copy) != peek_file(file.path);
  const bool is_newer = os::facts_of(*log).changed > os::facts_of(file.path).changed;
  if (!is_newer && (was_replaced || age == LogAge::kNewerThanFile)) return false;
  const std::optional<int> size = size_in_log(*log);
  return !size || !file.image_bytes || static_cast<std::size_t>(*size) == *file.image_bytes;
}

std::optional<Diagnostic> keep_vendor_file(const Path& output, const Path& source,
                                           const Project& project, OutputFiles& files) {
  const std::optional<Path> log = vendor_log_beside(output, source);
  if (log && !project.compilation.log.empty() && !os::exists(vendor_copy_of(*log))) {
    files.add(vendor_copy_of(*log), peek_file(*log));
  }
  if (!os::is_file(output)) return std::nullopt;
  Bytes old = peek_file(output);
  if (!is_worth_keeping(old, output, log, project)) return std::nullopt;
  int number = 1;
  for (; os::exists(copy_name(output, number)); ++number) {
    if (peek_file(copy_name(output, number)) == old) return std::nullopt;
  }
  const std::string copy = copy_name(output, number).string();
  files.add(copy, std::move(old));
  return Diagnostic{Severity::kNote,
                    fmt::format("{} seems to come from the vendor's compiler, so it is kept as {}",
                                output.string(), copy),
                    fmt::format("to build the same bytes, run `edipc adopt {} {}`",
                                shell_word(source.string()), shell_word(copy))};
}

Witness witness_of_file(Witness::Kind kind, const Path& file, ByteView content) {
  return {kind, fmt::format("{}, SHA-256 {}", file.filename().string(), sha256(content))};
}

FileFindings examine_vendor_file(const Path& file, const Project& project, UsersWord word) {
  const Upload vendor = load_upload(file);
  if (vendor.device != project.device) {
    throw InputError(
        fmt::format("{} is not a file for the {}", file.string(), project.device->name));
  }
  const Layout& built_in = project.device->layout.value();
  if (!vendor.image || !built_in.can_be_calibrated()) {
    throw InputError(
        fmt::format("only the TFTs have directory numbers to settle, and this is an {}",
                    vendor.device->name),
        "`edipc adopt` learns the layout of any display");
  }
  const Findings findings = find_directories(project.program, *vendor.image);
  Findings scratch = findings;
  const Layout found = layout_from(built_in, scratch);
  const Path& source = project.compilation.inputs.front();
  const bool looks_like_ours =
      is_arranged_like_ours(vendor, found) || is_arranged_like_ours(vendor, built_in);
  const bool is_vouched = word == UsersWord::kVendorBuilt ||
                          is_vouched_by_log({file, source, vendor.image->size()}, LogAge::kAny) ||
                          has_other_assets(vendor, found, project);
  const bool is_evidence = !is_marked_as_ours(vendor) && (is_vouched || !looks_like_ours);
  const auto kind = is_evidence ? Witness::Kind::kVendorFile : Witness::Kind::kOwnBuild;
  return {findings, witness_of_file(kind, file, vendor.bytes)};
}

}  // namespace edipc
