// Which layout a source or a built file has, and what an adopted one adds to a compilation.
#pragma once

#include "project/project.h"

namespace edipc {

/// Everything throws an InputError that names the layout file.
class LayoutChoice {
 public:
  /// Takes the layout file that `flags` name, else the one beside `file`.
  LayoutChoice(const Path& file, const BuildOptions& flags);

  /// Where the layout file is, or would be.
  [[nodiscard]] const Path& path() const { return path_; }
  /// Null unless that file holds an adoption.
  [[nodiscard]] const Device* adopted_device() const { return adopted_device_; }

  /// Whether the file has anything to say about this display, which has flash.
  [[nodiscard]] bool applies_to(const Device& device) const;
  [[nodiscard]] Layout layout_for(const Device& device) const;
  [[nodiscard]] bool is_real_for(const Device& device) const;

  /// Adds the adoption's kept assets, includes and encoding. Gives the files that it has read.
  std::vector<Path> prepare(CompileOptions& options) const;

  /// Reads a built file by the layout of the display that it names.
  [[nodiscard]] Upload load(const Path& file) const;

 private:
  const BuildOptions& flags_;
  Path path_;
  std::optional<Bytes> content_;
  const Device* adopted_device_ = nullptr;
  Layout adopted_;
};

}  // namespace edipc
