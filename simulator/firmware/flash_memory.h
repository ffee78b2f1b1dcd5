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

  /// The page's own object, else page 0's; empty if there is neither. Only a macro's end is known.
  [[nodiscard]] ByteView find(ObjectId id) const;
  /// Null if it is missing. Throws InputError if it is damaged.
  std::shared_ptr<const Sprite> sprite(ObjectId id);

  /// The image that the header describes; empty if it describes none.
  [[nodiscard]] FlashImage image() const;
  [[nodiscard]] Bytes title() const;
  /// Whether nothing was ever written.
  [[nodiscard]] bool blank() const { return bytes_.empty(); }

  /// For a display without flash: the macros that its host would keep.
  std::map<ObjectId, Bytes> host_objects;

 private:
  [[nodiscard]] std::size_t field(std::size_t offset, std::size_t width) const;
  [[nodiscard]] ByteView range(std::size_t offset, std::size_t length) const;
  [[nodiscard]] std::optional<std::size_t> entry_offset(ObjectId id) const;

  const Device* device_;
  Layout layout_;
  /// Up to the last byte written; the rest reads as erased.
  Bytes bytes_;
  std::map<std::pair<ObjectKind, const std::uint8_t*>, std::shared_ptr<const Sprite>> decoded_;
};

}  // namespace edipc::sim
