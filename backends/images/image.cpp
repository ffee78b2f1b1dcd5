#include "backends/images/image.h"

#include <fmt/core.h>

#include "backends/images/adoption.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

ByteView without_last(ByteView bytes, std::size_t count) {
  return bytes.first(bytes.size() - std::min(count, bytes.size()));
}

/// Both areas, without the last `count` bytes of the image.
std::pair<ByteView, ByteView> areas_without_last(const FlashImage& image, const Layout& layout,
                                                 std::size_t count) {
  if (layout.has_data_area()) return {image.system, without_last(image.data, count)};
  return {without_last(image.system, count), {}};
}

std::size_t closing_checksum_bytes(const Layout& layout) {
  return layout.has_closing_checksum() ? kChecksumBytes : 0;
}

std::uint16_t leading_checksum(const FlashImage& image, const Layout& layout) {
  const auto [system, data] = areas_without_last(image, layout, closing_checksum_bytes(layout));
  const std::size_t start = layout.checksums.leading_offset + kChecksumBytes;
  return checksum_of(layout.checksums.leading, system.subspan(std::min(start, system.size())),
                     data);
}

std::uint16_t closing_checksum(const FlashImage& image, const Layout& layout) {
  const auto [system, data] = areas_without_last(image, layout, kChecksumBytes);
  return checksum_of(layout.checksums.closing, system, data);
}

}  // namespace

std::uint16_t checksum_of(ChecksumMethod method, ByteView first, ByteView second) {
  if (method == ChecksumMethod::kCrc) return crc16(second, crc16(first));
  const unsigned high_shift = method == ChecksumMethod::kWordSum ? 8 : 0;
  unsigned sum = 0;
  bool is_high = false;
  for (const ByteView bytes : {first, second}) {
    for (const unsigned byte : bytes) {
      sum += is_high ? byte << high_shift : byte;
      is_high = !is_high;
    }
  }
  return static_cast<std::uint16_t>(sum);
}

void store_field(Bytes& out, std::size_t offset, std::size_t value, std::size_t width) {
  if (value >> (8 * width) != 0) {
    throw InputError(fmt::format("a size or address of {} overflows its field of {} bytes",
                                 with_thousands(value), width),
                     "make the project smaller, or " + std::string(kHowToLearnMore));
  }
  store_le(out, offset, value, width);
}

std::uint16_t FlashImage::whole_crc() const { return crc16(data, crc16(system)); }

std::uint16_t FlashImage::stored_crc(const Layout& layout) const {
  if (layout.has_closing_checksum()) {
    const ByteView last = layout.has_data_area() ? data : system;
    return ByteReader(last, without_last(last, kChecksumBytes).size()).u16();
  }
  if (layout.checksums.leading == ChecksumMethod::kNone) return whole_crc();
  return ByteReader(system, layout.checksums.leading_offset).u16();
}

std::uint16_t FlashImage::computed_crc(const Layout& layout) const {
  if (layout.has_closing_checksum()) return closing_checksum(*this, layout);
  if (layout.checksums.leading == ChecksumMethod::kNone) return whole_crc();
  return leading_checksum(*this, layout);
}

ByteView FlashImage::from(Address address, const Layout& layout) const {
  const auto [in_system, in_data] = areas_without_last(*this, layout, layout.closing_bytes());
  const bool is_data = layout.is_in_data_area(address);
  const ByteView area = is_data ? in_data : in_system;
  const std::size_t offset = offset_of(address) - (is_data ? layout.system_capacity : 0);
  return area.subspan(std::min(offset, area.size()));
}

std::size_t FlashImage::end_address(const Layout& layout) const {
  return data.empty() ? system.size() : layout.system_capacity + data.size();
}

std::size_t FlashImage::measure(Measure what, const Layout& layout) const {
  const std::size_t end = layout.has_data_area() ? layout.system_capacity + data.size() : size();
  switch (what) {
    case Measure::kSystemBytes:
      return system.size();
    case Measure::kDataBytes:
      return data.size();
    case Measure::kRecordsEnd:
      return end - layout.closing_bytes();
    case Measure::kTailEnd:
      return end - closing_checksum_bytes(layout);
    case Measure::kBytesAfterHead:
      return size() - layout.closing_bytes() - layout.head.size();
    default:
      return size();
  }
}

void FlashImage::seal(const Layout& layout) {
  Bytes& last = last_area(layout);
  append(last, layout.tail);
  last.resize(last.size() + closing_checksum_bytes(layout));
  for (const HeadField& field : layout.fields) {
    store_field(system, field.offset, measure(field.measure, layout), field.bytes);
  }
  if (layout.checksums.leading != ChecksumMethod::kNone) {
    const std::uint16_t checksum = leading_checksum(*this, layout);
    store_le(system, layout.checksums.leading_offset, checksum, kChecksumBytes);
  }
  if (layout.has_closing_checksum()) {
    const std::uint16_t checksum = closing_checksum(*this, layout);
    store_le(last, last.size() - kChecksumBytes, checksum, kChecksumBytes);
  }
}

FlashImage blank_image(const Layout& layout, ByteView title) {
  FlashImage image{.system = layout.head};
  for (std::size_t i = 0; i < layout.title.bytes; ++i) {
    image.system[layout.title.offset + i] = i < title.size() ? title[i] : layout.title.padding;
  }
  return image;
}

std::vector<ObjectKind> assumed_kinds(const Program& program, const Layout& layout) {
  std::set<ObjectKind> used;
  for (const Object& object : program.objects) used.insert(object.id.kind);
  std::vector<ObjectKind> kinds;
  for (const auto& [kind, entry] : layout.entries) {
    if (!is_settled(entry.evidence) && used.contains(kind)) kinds.push_back(kind);
  }
  return kinds;
}

}  // namespace edipc
