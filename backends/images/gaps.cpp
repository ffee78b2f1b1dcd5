#include "backends/images/gaps.h"

namespace edipc {
namespace {

constexpr std::string_view kGapListMark = "edipc gaps";
constexpr std::size_t kGapCountBytes = 2;

}  // namespace

Bytes encode_gap_list(const std::vector<Gap>& gaps, const ImageScheme& scheme) {
  Bytes list;
  if (gaps.empty()) return list;
  for (const Gap& gap : gaps) {
    append_le(list, offset_of(gap.address), scheme.field_bytes);
    append_le(list, gap.bytes, scheme.field_bytes);
  }
  append_le(list, gaps.size(), kGapCountBytes);
  append(list, kGapListMark);
  return list;
}

std::vector<Gap> read_gap_list(const FlashImage& image, const ImageScheme& scheme) {
  const ByteView system = image.from(Address{}, scheme);
  const std::size_t tail = kGapCountBytes + kGapListMark.size();
  if (system.size() < tail || !as_text(system).ends_with(kGapListMark)) return {};
  const std::size_t count = ByteReader(system, system.size() - tail).u16();
  const std::size_t length = count * 2 * scheme.field_bytes + tail;
  if (length > system.size()) return {};
  ByteReader reader(system, system.size() - length);
  std::vector<Gap> gaps;
  while (gaps.size() < count)
    gaps.push_back({Address{reader.le(scheme.field_bytes)}, reader.le(scheme.field_bytes)});
  gaps.push_back({static_cast<Address>(system.size() - length), length});
  return gaps;
}

}  // namespace edipc
