#include "adopt/specimen.h"

#include "adopt/picture_rows.h"
#include "backends/images/records.h"

namespace edipc::adopt {
namespace {

/// The vendor's records name their format in their first bytes.
bool names_bh7(ByteView record) {
  constexpr std::size_t kFarthestSignature = 12;
  return as_text(record).substr(0, kFarthestSignature).find("BH7") != std::string_view::npos;
}

}  // namespace

bool is_guessed_format(AssetFormat format) {
  return format == AssetFormat::kBh7Mono || format == AssetFormat::kBh7Colour ||
         format == AssetFormat::kGlyphPattern || format == AssetFormat::kGlyphBorder;
}

Specimen::Specimen(const Sample& sample, Budget& budget)
    : sample_(&sample), budget_(&budget), file_(unwrap(sample.file)) {}

std::span<const Specimen::Pointer> Specimen::pointers(std::size_t width) {
  const auto [found, is_new] = pointers_.try_emplace(width);
  std::vector<Pointer>& pointers = found->second;
  if (!is_new) return pointers;
  const ByteView zone = system().first(std::min(system().size(), kLargestTables));
  for (std::uint32_t offset = 0; offset + width <= zone.size(); ++offset) {
    const std::uint32_t value = ByteReader(zone, offset).le(width);
    if (value >= offset + width && !file_.from(value).empty()) pointers.push_back({value, offset});
  }
  std::ranges::sort(pointers);
  return pointers;
}

std::span<const Specimen::Pointer> Specimen::pointers_to(std::size_t address, std::size_t width) {
  const std::span<const Pointer> all = pointers(width);
  return {std::ranges::lower_bound(all, address, {}, &Pointer::value),
          std::ranges::upper_bound(all, address, {}, &Pointer::value)};
}

const std::vector<std::size_t>& Specimen::occurrences(std::size_t object) {
  constexpr std::size_t kMostOccurrences = 20'000;
  const auto [found, is_new] = occurrences_.try_emplace(object);
  std::vector<std::size_t>& addresses = found->second;
  const std::string_view wanted = as_text(objects()[object].bytes);
  if (!is_new || wanted.empty()) return addresses;
  const auto search = [&](std::size_t start) {
    const std::string_view area = as_text(file_.from(start));
    budget_->spend(area.size() / 64);
    std::size_t at = area.find(wanted);
    for (; at != std::string_view::npos && addresses.size() < kMostOccurrences;
         at = area.find(wanted, at + 1)) {
      addresses.push_back(start + at);
    }
  };
  search(0);
  if (file_.data_start > 0) search(file_.data_start);
  return addresses;
}

Likeness Specimen::likeness_of_asset(std::size_t object, std::size_t address) {
  const auto [found, is_new] = likenesses_.try_emplace({object, address});
  if (is_new) found->second = judge_asset(object, address);
  return found->second;
}

Likeness Specimen::judge_asset(std::size_t object, std::size_t address) {
  constexpr std::size_t kStepsOfARowSearch = 2000;
  const ByteView record = file_.from(address);
  const Bytes& ours = objects()[object].bytes;
  if (!ours.empty() && as_text(record).starts_with(as_text(ours))) return Likeness::kExact;
  if (const Sprite* sprite = picture(object); sprite != nullptr && is_telling(*sprite)) {
    budget_->spend(kStepsOfARowSearch);
    if (!find_rows(*sprite, record).empty()) return Likeness::kRows;
  }
  const AssetFormat format = device().format_of(objects()[object].id.kind);
  if (is_guessed_format(format)) return names_bh7(record) ? Likeness::kFormat : Likeness::kNone;
  // Any two bytes pass for the size of a BLH.
  if (format == AssetFormat::kBlh) return Likeness::kNone;
  budget_->spend(kStepsOfARowSearch);
  return length_in_own_format(format, record) ? Likeness::kFormat : Likeness::kNone;
}

const Sprite* Specimen::picture(std::size_t object) {
  const Object& ours = objects()[object];
  if (!is_asset(ours.id.kind) || ours.bytes.empty()) return nullptr;
  const AssetFormat format = device().format_of(ours.id.kind);
  if (!is_guessed_format(format) && format != AssetFormat::kBlh) return nullptr;
  const auto [found, is_new] = pictures_.try_emplace(object);
  if (is_new) found->second = decode_asset(format, ours.bytes);
  return &found->second;
}

}  // namespace edipc::adopt
