// A picture's record as plain data, for the formats that are learnt from a vendor-built file.
//
// A record is a header and then the rows of each frame. Each byte of the header has one or more
// *readings*: a constant, or one byte of a figure such as the width. All of them fit every picture
// that was seen, and a new picture is written only if they agree on it too.
#pragma once

#include <map>
#include <set>

#include "assets/options.h"
#include "assets/sprite.h"

namespace edipc {

/// What a header can say about its picture.
enum class Figure {
  kConstant,
  kWidth,
  kHeight,
  kFrames,
  kRowBytes,
  kFrameBytes,
  kAllFrameBytes,
  /// The first frame's bytes if there is a second, else the whole field is 0.
  kSecondFrameOffset,
  /// 1 if the rows are run-length coded.
  kPacked,
  /// The same in the highest bit.
  kPackedHighBit,
};

struct Reading {
  Figure figure = Figure::kConstant;
  /// A constant's value, or what is added to the figure.
  int addend = 0;
  /// Which byte of the sum, from the lowest.
  int byte = 0;
  auto operator<=>(const Reading&) const = default;
};

enum class DotOrder { kHighBitsLeft, kLowBitsLeft };

struct RowForm {
  /// 1, 2, 4 or 8.
  int bits = 1;
  DotOrder order = DotOrder::kHighBitsLeft;
  RleMode rle = RleMode::kNever;
  bool operator==(const RowForm&) const = default;
};

/// A palette in the header, with the picture's colours in their own order.
struct PaletteForm {
  std::size_t offset = 0;
  std::size_t entry_bytes = 3;
  std::map<Rgb565, Bytes> entries{};
  bool operator==(const PaletteForm&) const = default;
};

struct PictureForm {
  /// A byte of the palette has no reading.
  std::vector<std::vector<Reading>> header{};
  RowForm rows{};
  /// The code of each colour, unless each picture has a palette.
  std::map<Rgb565, int> codes{};
  std::optional<PaletteForm> palette{};
  /// The code that fills a row's last byte; nothing if no picture showed it.
  std::optional<int> padding{};

  /// What the pictures that were seen had in edipc's own form.
  std::set<int> depths{};
  std::set<int> frame_counts{};
  /// The width or height of them all, where the header does not hold it; else 0.
  Size only_size{};
  /// One picture cannot tell a constant from a checksum, so its form serves only to read it.
  bool writes = true;

  bool operator==(const PictureForm&) const = default;
};

/// The figures of one picture, for its header.
struct PictureFigures {
  Size size{};
  std::size_t frames = 1;
  std::size_t row_bytes = 0;
  std::size_t first_frame_bytes = 0;
  std::size_t all_frame_bytes = 0;
  bool packed = false;

  /// The whole number that the reading takes a byte of.
  [[nodiscard]] std::int64_t value_of(const Reading& reading) const;
  [[nodiscard]] std::uint8_t byte_of(const Reading& reading) const;
};

/// The code of dot `x` in a row of plain bytes.
int code_at(ByteView row, int x, const RowForm& form);

/// Throws an InputError that says what about the picture no adopted file shows.
Bytes encode_by_form(const PictureForm& form, const Sprite& sprite);

struct FormedPicture {
  Sprite sprite{};
  std::size_t record_bytes = 0;
};
/// `record` may go on after the picture. Throws InputError if it is not of this form.
FormedPicture decode_by_form(const PictureForm& form, ByteView record);

}  // namespace edipc
