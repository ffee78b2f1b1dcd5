// Learns how an image is wrapped in its upload file.
#pragma once

#include "adopt/specimen.h"

namespace edipc::adopt {

struct FileFindings {
  /// For each specimen. They differ only in bytes that nothing explains.
  std::vector<FileForm> forms{};
  /// The numbers in the commands that nothing explains.
  std::vector<std::string> unexplained{};
  bool shows_block_size = true;
  /// Where a preamble has only the start of a title.
  std::optional<std::size_t> title_bytes{};
};

/// `layout` has its checksums and its areas. Throws InputError if the blocks follow no rule.
FileFindings learn_file_form(const Specimens& specimens, const Layout& layout);

}  // namespace edipc::adopt
