// Upload files, .DF and .EEP: commands that write an image into flash. See docs/formats.md.
#pragma once

#include <optional>
#include <vector>

#include "backends/images/image.h"

namespace edipc {

/// One write, as offsets into the file.
struct UploadBlock {
  /// Where its progress command starts, and where its payload starts and ends.
  std::size_t begin = 0;
  std::size_t payload = 0;
  std::size_t end = 0;
  Address address{};
};

/// What the preamble says that the display will hold.
struct ImageFigures {
  std::size_t size = 0;
  std::uint16_t crc = 0;
};

struct Upload {
  Bytes bytes{};
  /// Null for a vendor file that does not name its display.
  const Device* device = nullptr;
  Bytes title{};
  /// Before the first block lies the preamble, and after the last the restart. There are none
  /// in a vendor file whose structure is unknown.
  std::vector<UploadBlock> blocks{};
  std::optional<ImageFigures> figures{};
  /// Where the layout is known; its checksums were checked.
  std::optional<FlashImage> image{};
  /// edipc wrote it in a guessed layout.
  bool assumed_layout = false;
};

Bytes write_upload(const Device& device, ByteView title, const FlashImage& image);

/// Links the program, on `base` if there is one and that fits, and writes its file.
Upload link_upload(Program& program, const Layout& layout, const FlashImage* base = nullptr);
/// Whether edipc's linker gives exactly this file, or has left its gaps in it.
bool is_arranged_like_ours(const Upload& upload, const Layout& layout);

/// A damaged file is an InputError that names the offset.
Upload read_upload(Bytes file);

/// The upload's program. Throws InputError if the layout of its image is unknown.
ImageContents read_contents(const Upload& upload, const Layout* layout = nullptr);

/// The marks in the preamble that the writer and the reader share.
inline constexpr std::string_view kUploadHeading = "program ";
inline constexpr std::string_view kAssumedLayoutMark = " (assumed layout)";

}  // namespace edipc
