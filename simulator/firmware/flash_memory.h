// The virtual display's flash.
#pragma once

#include <map>
#include <memory>

#include "backends/images/image.h"

namespace edipc::sim {

/// A display's flash. Objects are looked up through the image's own tables, as the firmware does,
/// and nothing in them is trusted.
class FlashMemory {
 public:
  FlashMemory(const Device& device, Layout layout) : device_(&device), layout_(std::move(layout)) {}

  /// What lies past the flash's end is lost.
  void write(Address address, ByteView bytes);
  void load(const FlashImage& image);

  [[nodiscard]] const Layout& layout() const { return layout_; }

  /// The page's own object, else page 0's; empty if there is neither. Only a macro's end is known.
  [[nodiscard]] ByteView find(ObjectId id) const;
  /// Null if it is missing. Throws InputError if it is damaged.
  std::shared_ptr<const Sprite> sprite(ObjectId id);

  /// The image that the header describes; empty if it describes none.
  [[nodiscard]] FlashImage image() const;
  /// The checksum that this image keeps of itself, and what its bytes give.
  [[nodiscard]] std::uint16_t stored_crc(const FlashImage& image) const;
  [[nodiscard]] std::uint16_t computed_crc(const FlashImage& image) const;
  [[nodiscard]] Bytes title() const;
  /// Whether nothing was ever written.
  [[nodiscard]] bool blank() const { return bytes_.empty(); }

  /// For a display without flash: the macros that its host would keep.
  std::map<ObjectId, Bytes> host_objects;

 private:
  [[nodiscard]] std::size_t field(std::size_t offset, std::size_t width) const;
  [[nodiscard]] ByteView range(std::size_t offset, std::size_t length) const;
  [[nodiscard]] std::optional<std::size_t> entry_offset(ObjectId id) const;
  [[nodiscard]] ByteView record_at(std::size_t entry, ObjectKind kind) const;
  struct AreaSizes {
    std::size_t system;
    std::size_t data;
  };
  [[nodiscard]] AreaSizes written_sizes() const;
  /// As written, where the head does not say.
  [[nodiscard]] AreaSizes stated_sizes() const;
  [[nodiscard]] FlashImage image_of(AreaSizes sizes) const;
  /// Where the layout is a guess, a vendor's or an adopted file has another one.
  [[nodiscard]] bool is_foreign(const FlashImage& image) const;

  const Device* device_;
  Layout layout_;
  /// Up to the last byte written; the rest reads as erased.
  Bytes bytes_;
  /// Where the writes since the last one to address 0 have ended, in each area.
  std::size_t system_end_ = 0;
  std::size_t data_end_ = 0;
  std::map<std::pair<ObjectKind, const std::uint8_t*>, std::shared_ptr<const Sprite>> decoded_;
};

}  // namespace edipc::sim
