// Between a program and what a display's flash holds. layout.h defines the words.
#pragma once

#include "backends/program.h"

namespace edipc {

/// What a display's flash holds.
struct FlashImage {
  Bytes system{};
  /// Empty unless the layout has a data area.
  Bytes data{};

  [[nodiscard]] std::size_t size() const { return system.size() + data.size(); }
  /// The CRC of every byte, which an upload file announces.
  [[nodiscard]] std::uint16_t whole_crc() const;
  /// The checksum that the image keeps of itself, and what that should be. For a layout without
  /// one, both are the whole CRC.
  [[nodiscard]] std::uint16_t stored_crc(const Layout& layout) const;
  [[nodiscard]] std::uint16_t computed_crc(const Layout& layout) const;
  /// From `address` to the end of its area's records; empty if it lies in neither area.
  [[nodiscard]] ByteView from(Address address, const Layout& layout) const;
  /// The address after the last byte.
  [[nodiscard]] std::size_t end_address(const Layout& layout) const;
  /// What a field of the sealed image's head should hold.
  [[nodiscard]] std::size_t measure(Measure what, const Layout& layout) const;
  /// The area that the tail and a closing checksum go into.
  Bytes& last_area(const Layout& layout) { return layout.has_data_area() ? data : system; }
  /// Adds the tail, and fills in the sizes and checksums. Throws InputError if a size overflows.
  void seal(const Layout& layout);
  bool operator==(const FlashImage&) const = default;
};

/// Over `first` and then `second`.
std::uint16_t checksum_of(ChecksumMethod method, ByteView first, ByteView second = {});

/// Writes a field of an image or a file. Throws InputError if the value overflows it.
void store_field(Bytes& out, std::size_t offset, std::size_t value, std::size_t width);

/// Gives each object its address and writes the tables. A full flash is an InputError that
/// names the overflow and the largest objects, and so is what a learnt layout does not cover.
FlashImage link_program(Program& program, const Layout& layout);

/// The same, but objects that `base` holds keep their addresses, and what lies between them keeps
/// its bytes. Nothing if the gaps would make the program too large for the flash.
std::optional<FlashImage> link_on_base(Program& program, const Layout& layout,
                                       const FlashImage& base);
/// An image with no objects and no tables, not yet sealed.
FlashImage blank_image(const Layout& layout, ByteView title);

struct ImageContents {
  Program program{};
  /// Directories that do not fit the layout, and whose objects are therefore missing.
  std::vector<std::string> doubts{};
};

/// Finds the objects through the image's tables. Errors name the address.
ImageContents read_image(const Device& device, const FlashImage& image, const Layout& layout);

struct TableEntry {
  ObjectId id;
  Address address;
  /// A macro's body or a string. An asset's bytes run to the end of its area.
  ByteView bytes;
};
/// The objects that one directory holds if it is of `kind`. Throws InputError if it cannot be.
std::vector<TableEntry> read_directory(const Device& device, const FlashImage& image,
                                       const Layout& layout, std::pair<int, ObjectKind> directory);

/// The kinds in the program whose directory number is only assumed.
std::vector<ObjectKind> assumed_kinds(const Program& program, const Layout& layout);

}  // namespace edipc
