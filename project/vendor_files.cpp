#include "project/vendor_files.h"

#include <fmt/core.h>

#include "support/checksum.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {

namespace {

/// Its first line names the compiler and its version, which edipc's own log does not.
std::optional<Path> vendor_log_beside(const Path& output, const Path& source) {
  for (const Path& name : {output, output.parent_path() / source.filename()}) {
    for (const char* ending : {".log", ".LOG", ".Log"}) {
      const Path log = Path(name).replace_extension(ending);
      if (!os::is_file(log)) continue;
      const Bytes content = peek_file(log);
      if (to_lower(as_text(content).substr(0, 200)).find("compiler v") != std::string::npos)
        return log;
    }
  }
  return std::nullopt;
}

bool is_foreign(const Bytes& content, const Project& project) try {
  const Upload upload = read_upload(content);
  if (upload.device == nullptr || !upload.image) return true;
  return !is_arranged_like_ours(upload, upload.device->scheme->layout) &&
         !(upload.device == project.device && is_arranged_like_ours(upload, project.layout));
} catch (const InputError&) {
  return false;
}

Path copy_name(const Path& file, int number) {
  return Path(file).replace_extension(fmt::format(
      ".vendor{}{}", number > 1 ? std::to_string(number) : "", file.extension().string()));
}

}  // namespace

std::optional<Diagnostic> keep_vendor_file(const Path& output, const Path& source,
                                           const Project& project, OutputFiles& files) {
  const std::optional<Path> log = vendor_log_beside(output, source);
  if (log && !project.compilation.log.empty() && !os::exists(copy_name(*log, 1)))
    files.add(copy_name(*log, 1), peek_file(*log));
  if (!os::is_file(output)) return std::nullopt;
  Bytes old = peek_file(output);
  // The log stays when its file is replaced, so it speaks only for the first copy.
  const bool by_log = log && !os::exists(copy_name(output, 1));
  if (!by_log && (old == project.upload->bytes || !is_foreign(old, project))) return std::nullopt;
  int number = 1;
  for (; os::exists(copy_name(output, number)); ++number) {
    if (peek_file(copy_name(output, number)) == old) return std::nullopt;
  }
  const std::string copy = copy_name(output, number).string();
  files.add(copy, std::move(old));
  const bool calibrates = project.device->scheme->upload == UploadStyle::kTft;
  return Diagnostic{
      Severity::kNote,
      fmt::format("{} seems to come from the vendor's compiler, so it is kept as {}",
                  output.string(), copy),
      fmt::format(
          "{}compare with `edipc diff {} {}`",
          calibrates
              ? fmt::format("learn its layout with `edipc calibrate --from {} --source {}`, then ",
                            copy, source.string())
              : "",
          copy, source.string())};
}

FileFindings examine_vendor_file(const Path& file, const Project& project) {
  const Upload vendor = load_upload(file);
  if (vendor.device != project.device)
    throw InputError(
        fmt::format("{} is not a file for the {}", file.string(), project.device->name));
  const ImageScheme& scheme = *vendor.device->scheme;
  if (!vendor.image || scheme.upload != UploadStyle::kTft) {
    throw InputError(fmt::format(
        "only the TFTs have directory numbers to settle, and this is an {}", vendor.device->name));
  }
  const Findings findings = find_directories(project.program, *vendor.image);
  Findings scratch = findings;
  const bool ours = is_arranged_like_ours(vendor, layout_from(scheme, scratch)) ||
                    is_arranged_like_ours(vendor, scheme.layout);
  return {findings,
          {ours ? Witness::Kind::kOwnBuild : Witness::Kind::kVendorFile,
           fmt::format("{}, SHA-256 {}", file.filename().string(), sha256(vendor.bytes))}};
}

}  // namespace edipc
