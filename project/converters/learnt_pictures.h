// BH7 files as an adopted layout has them.
#pragma once

#include "backends/devices/device.h"
#include "support/files.h"

namespace edipc {

class LearntPictures {
 public:
  /// Takes `layout_file`, else one beside `input` or in the current folder. Nothing unless that was
  /// learnt for a display with BH7 pictures; if it was asked for, that is an InputError.
  static std::optional<LearntPictures> find(const std::optional<Path>& layout_file,
                                            const Path& input);

  [[nodiscard]] const Path& file() const { return file_; }
  [[nodiscard]] AssetFormat format() const { return device_->format_of(ObjectKind::kPicture); }

  /// Throws an InputError that names `input`.
  [[nodiscard]] Bytes record_of(const Path& input, ByteView own_form) const;
  /// Any other content is left as it is.
  [[nodiscard]] Bytes in_own_form(Bytes content) const;

 private:
  Path file_;
  const Device* device_ = nullptr;
  Layout layout_;
};

}  // namespace edipc
