#include "backends/images/image.h"

#include "support/checksum.h"

namespace edipc {

std::uint16_t FlashImage::whole_crc() const { return crc16(data, crc16(system)); }

std::uint16_t FlashImage::stored_crc(const ImageScheme& scheme) const {
  return ByteReader(system, scheme.has_closing_crc ? system.size() - ImageScheme::kCrcBytes : 0)
      .u16();
}

std::uint16_t FlashImage::computed_crc(const ImageScheme& scheme) const {
  const ByteView bytes = system;
  if (scheme.has_closing_crc) return crc16(bytes.first(bytes.size() - ImageScheme::kCrcBytes));
  return crc16(data, crc16(bytes.subspan(ImageScheme::kCrcBytes)));
}

ByteView FlashImage::from(Address address, const ImageScheme& scheme) const {
  const std::size_t offset = offset_of(address);
  const std::size_t system_end =
      system.size() - (scheme.has_closing_crc ? ImageScheme::kCrcBytes : 0);
  if (offset < system_end) return ByteView(system).subspan(offset, system_end - offset);
  if (offset < scheme.system_capacity || offset - scheme.system_capacity >= data.size()) return {};
  return ByteView(data).subspan(offset - scheme.system_capacity);
}

void FlashImage::seal(const ImageScheme& scheme) {
  constexpr std::size_t kCrcBytes = ImageScheme::kCrcBytes;
  if (scheme.has_header) {
    const std::size_t closing = scheme.has_closing_crc ? kCrcBytes : 0;
    store_le(system, ImageScheme::kSystemSizeField, system.size() + closing, scheme.field_bytes);
    store_le(system, ImageScheme::kDataSizeField, data.size(), scheme.field_bytes);
    store_le(system, 0, crc16(data, crc16(ByteView(system).subspan(kCrcBytes))), kCrcBytes);
  } else {
    store_le(system, 0, system.size(), scheme.field_bytes);
  }
  if (scheme.has_closing_crc) append_le(system, crc16(system), kCrcBytes);
}

std::vector<ObjectKind> assumed_kinds(const Program& program, const Layout& layout) {
  std::vector<ObjectKind> kinds;
  for (const auto& [kind, entry] : layout.entries) {
    const auto is_of_kind = [wanted = kind](const Object& o) { return o.id.kind == wanted; };
    if (!is_settled(entry.evidence) && std::ranges::any_of(program.objects, is_of_kind)) {
      kinds.push_back(kind);
    }
  }
  return kinds;
}

}  // namespace edipc
