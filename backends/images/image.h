// Between a program and what a display's flash holds.
#pragma once

#include "backends/program.h"

namespace edipc {

/// What a display's flash holds.
struct FlashImage {
  Bytes system{};
  /// Only a TFT has a data area.
  Bytes data{};

  [[nodiscard]] std::size_t size() const { return system.size() + data.size(); }
  /// The CRC of every byte, which an upload file announces.
  [[nodiscard]] std::uint16_t whole_crc() const;
  /// The CRC that the image keeps of itself, and what that should be.
  [[nodiscard]] std::uint16_t stored_crc(const ImageScheme& scheme) const;
  [[nodiscard]] std::uint16_t computed_crc(const ImageScheme& scheme) const;
  /// From `address` to the end of its area; empty if it lies in neither.
  [[nodiscard]] ByteView from(Address address, const ImageScheme& scheme) const;
  /// Fills in the sizes and checksums.
  void seal(const ImageScheme& scheme);
  bool operator==(const FlashImage&) const = default;
};

/// Gives each object its address and writes the tables. A full flash is an InputError that
/// names the overflow and the largest objects.
FlashImage link_program(Program& program, const Layout& layout);

/// The same, but objects that `base` holds keep their addresses, and what lies between them keeps
/// its bytes. Nothing if the gaps would make the program too large for the flash.
std::optional<FlashImage> link_on_base(Program& program, const Layout& layout,
                                       const FlashImage& base);
/// An image with no objects and no tables, not yet sealed.
FlashImage blank_image(const ImageScheme& scheme, ByteView title);

struct ImageContents {
  Program program{};
  /// Directories that do not fit the layout, and whose objects are therefore missing.
  std::vector<std::string> doubts{};
};

/// Finds the objects through the image's tables. Errors name the address.
ImageContents read_image(const Device& device, const FlashImage& image, const Layout& layout);

/// The objects that one directory holds if it is of `kind`. An asset's bytes run to the end of
/// its area. Throws InputError if the directory cannot be of that kind.
struct TableEntry {
  ObjectId id;
  Address address;
  ByteView bytes;
};
std::vector<TableEntry> read_directory(const FlashImage& image, const ImageScheme& scheme,
                                       int directory, ObjectKind kind);

/// The kinds in the program whose directory number is only assumed.
std::vector<ObjectKind> assumed_kinds(const Program& program, const Layout& layout);

}  // namespace edipc
