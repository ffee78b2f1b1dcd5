#include "backends/images/trailers.h"

namespace edipc {
namespace {

constexpr std::string_view kGapListMark = "edipc gaps";
constexpr std::size_t kGapCountBytes = 2;
constexpr std::string_view kLedgerMark = "edipc names";
constexpr std::size_t kLedgerLengthBytes = 3;
constexpr std::size_t kLedgerNumberBytes = 4;

std::size_t gap_field_bytes(const Layout& layout) {
  return std::max(layout.entry.asset_address_bytes, layout.entry.macro_address_bytes);
}

}  // namespace

Bytes encode_gap_list(const std::vector<Gap>& gaps, const Layout& layout) {
  Bytes list;
  for (const Gap& gap : gaps) {
    append_le(list, offset_of(gap.address), gap_field_bytes(layout));
    append_le(list, gap.bytes, gap_field_bytes(layout));
  }
  append_le(list, gaps.size(), kGapCountBytes);
  append(list, kGapListMark);
  return list;
}

std::vector<Gap> read_gap_list(const FlashImage& image, const Layout& layout) {
  const ByteView system = image.from(Address{}, layout);
  const std::size_t width = gap_field_bytes(layout);
  const std::size_t tail = kGapCountBytes + kGapListMark.size();
  if (system.size() < tail || !as_text(system).ends_with(kGapListMark)) return {};
  const std::size_t count = ByteReader(system, system.size() - tail).u16();
  const std::size_t length = count * 2 * width + tail;
  if (length > system.size()) return {};
  ByteReader reader(system, system.size() - length);
  std::vector<Gap> gaps;
  while (gaps.size() < count) gaps.push_back({Address{reader.le(width)}, reader.le(width)});
  gaps.push_back({static_cast<Address>(system.size() - length), length});
  return gaps;
}

Bytes encode_ledger(const Ledger& ledger) {
  Bytes bytes;
  if (ledger.empty()) return bytes;
  for (const auto& [name, number] : ledger) {
    append(bytes, name);
    bytes.push_back(0);
    append_le(bytes, number, kLedgerNumberBytes);
  }
  append_le(bytes, bytes.size(), kLedgerLengthBytes);
  append(bytes, kLedgerMark);
  return bytes;
}

std::optional<StoredLedger> read_ledger(const FlashImage& image, const Layout& layout) {
  const std::size_t start = layout.has_data_area() ? layout.system_capacity : 0;
  ByteView area = image.from(static_cast<Address>(start), layout);
  if (const std::vector<Gap> gaps = read_gap_list(image, layout); start == 0 && !gaps.empty()) {
    area = area.first(offset_of(gaps.back().address));
  }
  const std::size_t tail = kLedgerLengthBytes + kLedgerMark.size();
  if (area.size() < tail || !as_text(area).ends_with(kLedgerMark)) return std::nullopt;
  const std::size_t end = area.size() - tail;
  const std::size_t length = ByteReader(area, end).le(kLedgerLengthBytes);
  if (length > end) return std::nullopt;

  StoredLedger stored{{}, static_cast<Address>(start + end - length)};
  std::string_view rest = as_text(area.subspan(end - length, length));
  while (!rest.empty()) {
    const std::size_t name_end = std::min(rest.find('\0'), rest.size());
    const std::size_t entry_bytes = name_end + 1 + kLedgerNumberBytes;
    if (entry_bytes > rest.size()) return std::nullopt;
    const std::uint32_t number = ByteReader(as_bytes(rest), name_end + 1).u32();
    stored.ledger[std::string(rest.substr(0, name_end))] = static_cast<int>(number);
    rest.remove_prefix(entry_bytes);
  }
  return stored;
}

bool has_trailer(const FlashImage& image, const Layout& layout) {
  return !read_gap_list(image, layout).empty() || read_ledger(image, layout).has_value();
}

}  // namespace edipc
