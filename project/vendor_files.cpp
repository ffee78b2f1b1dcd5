#include "project/vendor_files.h"

#include <fmt/core.h>

#include "support/checksum.h"
#include "support/error.h"

namespace edipc {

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
