#include "project/layout_choice.h"

#include <fmt/core.h>

#include "backends/images/layout_file.h"
#include "project/adoption/adopted_folder.h"
#include "support/error.h"
#include "support/os/disk.h"

namespace edipc {

LayoutChoice::LayoutChoice(const Path& file, const BuildOptions& flags)
    : flags_(flags), path_(flags.layout.value_or(file.parent_path() / kLayoutFileName)) {
  if (const auto found = flags.unwritten.find(path_); found != flags.unwritten.end()) {
    content_ = found->second;
  } else if (os::is_file(path_)) {
    content_ = read_file(path_);
  }
  if (!content_) return;
  naming_file(path_.string(), [&] {
    adopted_device_ = edipc::adopted_device(*content_);
    if (adopted_device_ != nullptr) adopted_ = parse_layout(*content_, *adopted_device_);
  });
}

bool LayoutChoice::applies_to(const Device& device) const {
  if (flags_.layout || &device == adopted_device_) return true;
  const bool is_learnt = adopted_device_ != nullptr && adopted_.origin == LayoutOrigin::kLearnt;
  return content_ && !is_learnt && device.layout.value().can_be_calibrated();
}

Layout LayoutChoice::layout_for(const Device& device) const {
  if (&device == adopted_device_) return adopted_;
  if (!applies_to(device)) return device.layout.value();
  // The TFTs share their directory numbers, and nothing else carries over.
  const bool carries_over =
      adopted_.can_be_calibrated() && device.layout.value().can_be_calibrated();
  if (adopted_device_ != nullptr && !carries_over) {
    throw InputError(fmt::format("{} was adopted for the {}, and not for the {}", path_.string(),
                                 adopted_device_->name, device.name));
  }
  if (!content_) return load_layout(path_, device);
  return naming_file(path_.string(), [&] { return parse_layout(*content_, device); });
}

bool LayoutChoice::is_real_for(const Device& device) const {
  return &device == adopted_device_ ? adopted_.is_real() : device.layout.value().is_real();
}

std::vector<Path> LayoutChoice::prepare(CompileOptions& options) const {
  std::vector<Path> inputs;
  if (adopted_device_ == nullptr) return inputs;
  const AdoptedFolder folder(path_, flags_.unwritten);
  options.kept = std::make_shared<KeptAssets>(
      adopted_device_, folder.kept_entries(*adopted_device_, adopted_, inputs),
      KeptAssets::Use::kBuild);
  options.kept->use_forms_of(adopted_);
  if (os::is_folder(folder.include_folder()))
    options.include_folders.push_back(folder.include_folder());
  if (options.encoding.empty()) options.encoding = adopted_.adoption->encoding;
  return inputs;
}

Upload LayoutChoice::load(const Path& file) const {
  Bytes content = read_file(file);
  const Device* named = naming_file(file.string(), [&] { return device_named_in(content); });
  const bool is_learnt = adopted_device_ != nullptr && adopted_.origin == LayoutOrigin::kLearnt;
  // A learnt preamble need not name its display.
  const bool has_no_heading =
      is_learnt && adopted_.file.preamble.find(kUploadHeading) == std::string::npos;
  const Device* device = named == nullptr && has_no_heading ? adopted_device_ : named;
  if (device == nullptr || !applies_to(*device)) {
    return naming_file(file.string(), [&] { return read_upload(std::move(content)); });
  }
  const Layout layout = layout_for(*device);
  return naming_file(file.string(),
                     [&] { return read_upload(std::move(content), *device, layout); });
}

}  // namespace edipc
