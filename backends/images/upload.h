// Upload files, .DF and .EEP: commands that write an image into flash. See docs/formats.md.
#pragma once

#include <optional>
#include <vector>

#include "backends/images/built_in_layouts.h"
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
  /// The one that it was linked or read with, else its display's own.
  Layout layout{};

  /// The checksum that its image, which must be known, keeps of itself.
  [[nodiscard]] std::uint16_t stored_crc() const { return image.value().stored_crc(layout); }
  /// The progress command and header of a block, for only `part_bytes` of it from `start` on.
  [[nodiscard]] Bytes header_for_part(const UploadBlock& block, std::size_t start,
                                      std::size_t part_bytes) const;
};

/// Throws InputError if a figure overflows its field.
Bytes write_upload(const Layout& layout, ByteView title, const FlashImage& image);

/// Links the program, on `base` if there is one and that fits, and writes its file. With a learnt
/// layout, all that the adopted files leave open is an InputError.
Upload link_upload(Program& program, const Layout& layout, const FlashImage* base = nullptr);
/// Whether edipc's linker gives exactly this file, or has left its trailers in it.
bool is_arranged_like_ours(const Upload& upload, const Layout& layout);

/// The display that a file's preamble names, if any. Throws InputError for one that edipc lacks.
const Device* device_named_in(ByteView file);

/// Reads it by its display's own layout. A damaged file is an InputError that names the offset.
Upload read_upload(Bytes file);
/// The same by a layout of that display. A file that edipc has marked as a guess stays one.
Upload read_upload(Bytes file, const Device& device, const Layout& layout);

/// The upload's program, by its own layout unless another is given. Throws InputError if the
/// layout of its image is unknown.
ImageContents read_contents(const Upload& upload, const Layout* layout = nullptr);

}  // namespace edipc
