#include "adopt/explanation.h"

#include <fmt/core.h>

#include "adopt/doubts.h"
#include "adopt/head.h"
#include "adopt/picture_forms.h"
#include "adopt/tables.h"
#include "backends/images/records.h"

namespace edipc::adopt {
namespace {

/// How far a combination has come.
enum Stage : int { kTables = 1, kRecords, kHead };

ChecksumMethod closing_checksum_of(const Specimens& specimens, Layout frame) {
  for (const ChecksumMethod method :
       {ChecksumMethod::kCrc, ChecksumMethod::kByteSum, ChecksumMethod::kWordSum}) {
    frame.checksums.closing = method;
    const auto fits = [&](const Specimen& specimen) {
      const FlashImage& image = specimen.file().image;
      const std::size_t last_area = frame.has_data_area() ? image.data.size() : image.system.size();
      return last_area >= kChecksumBytes && image.stored_crc(frame) == image.computed_crc(frame);
    };
    if (std::ranges::all_of(specimens, fits)) return method;
  }
  return ChecksumMethod::kNone;
}

/// The areas, and a closing checksum.
Layout frame_of(const Specimens& specimens) {
  const Layout& built_in = specimens.front().device().layout.value();
  const Unwrapped& first = specimens.front().file();
  std::size_t data_start = 0;
  std::size_t capacity = built_in.capacity();
  for (const Specimen& specimen : specimens) {
    const Unwrapped& file = specimen.file();
    const bool has_other_area =
        data_start > 0 && file.data_start > 0 && file.data_start != data_start;
    if (has_other_area || file.address_bytes != first.address_bytes ||
        file.length_bytes != first.length_bytes) {
      throw InputError(fmt::format("{} and {} are not written in the same kind of blocks",
                                   specimens.front().sample().name, specimen.sample().name));
    }
    data_start = std::max(data_start, file.data_start);
    const std::size_t end = file.blocks.back().address + file.blocks.back().bytes;
    capacity = std::max(capacity, end);
  }
  if (capacity > kLargestFile) throw InputError("it writes past the flash of any such display");
  Layout frame{.origin = LayoutOrigin::kLearnt,
               .system_capacity = data_start > 0 ? data_start : capacity,
               .data_capacity = data_start > 0 ? capacity - data_start : 0,
               .title_bytes = built_in.title_bytes};
  frame.checksums.closing = closing_checksum_of(specimens, frame);
  return frame;
}

/// Nothing if a record runs into the next.
std::optional<Site> site_of(const Specimen& specimen, std::size_t index,
                            const Combination& combination, const Layout& layout) {
  const FlashImage& image = specimen.file().image;
  Site site{.spots = std::vector<Spot>(specimen.objects().size()),
            .system_bytes = image.from(Address{}, layout).size()};
  if (layout.has_data_area()) {
    site.data_bytes = image.from(static_cast<Address>(layout.system_capacity), layout).size();
  }
  std::map<std::size_t, const Hit*> hits;
  for (const Candidate* candidate : combination) {
    const Sighting& sighting = candidate->sightings[index];
    if (candidate->is_directory() && !sighting.hits.empty()) {
      site.tables.emplace_back(sighting.begin, sighting.end - sighting.begin);
    }
    for (const Hit& hit : sighting.hits) hits[hit.address] = &hit;
  }
  std::ranges::sort(site.tables);

  for (auto next = hits.begin(); next != hits.end();) {
    const Hit& hit = *next->second;
    ++next;
    Spot& spot = site.spots[hit.object];
    spot = {specimen.objects()[hit.object].id, hit.address};
    spot.room = image.from(static_cast<Address>(hit.address), layout);
    if (next != hits.end()) {
      spot.room = spot.room.first(std::min(spot.room.size(), next->first - hit.address));
    }
    if (spot.room.empty() || hit.known_bytes > spot.room.size()) return std::nullopt;
    if (hit.known_bytes > 0) spot.bytes = hit.known_bytes;
    const bool is_in_last_area =
        !layout.has_data_area() || layout.is_in_data_area(static_cast<Address>(hit.address));
    if (next == hits.end() && is_in_last_area) site.last = hit.object;
  }
  return site;
}

/// Where the first table of a directory, or the first record, lies in any specimen.
std::size_t head_bytes_of(const std::vector<Site>& sites) {
  std::size_t bytes = SIZE_MAX;
  for (const Site& site : sites) {
    bytes = std::min(bytes, site.system_bytes);
    for (const Spot& spot : site.spots) bytes = std::min(bytes, spot.address);
    for (const auto& table : site.tables) bytes = std::min(bytes, table.first);
  }
  return bytes;
}

bool lies_in_head(const Candidate& candidate, const Layout& layout) {
  if (candidate.is_directory()) {
    return candidate.offset + layout.entry.slot_bytes() <= layout.head.size();
  }
  return std::ranges::all_of(candidate.sightings,
                             [&](const Sighting& s) { return s.end <= layout.head.size(); });
}

/// The first place where something lies that the source does not account for.
std::string describe_stray_bytes(const std::vector<Site>& sites) {
  constexpr std::size_t kMostPadding = 16;
  for (const Spot& spot : sites.back().spots) {
    const std::size_t after = spot.room.size() - spot.bytes.value_or(spot.room.size());
    if (after <= kMostPadding) continue;
    return fmt::format("{} bytes after {}, from address ${:X}, belong to no object of the source",
                       after, describe(spot.id), spot.address + spot.room.size() - after);
  }
  return "the objects lie in no order, or with no padding, that edipc knows";
}

}  // namespace

Explainer::Explainer(Specimens& specimens, Budget& budget)
    : specimens_(specimens), budget_(budget), frame_(frame_of(specimens)) {
  file_findings(frame_);
}

void Explainer::note_setback(int stage, std::string cause) {
  if (stage <= farthest_stage_) return;
  farthest_stage_ = stage;
  setback_ = std::move(cause);
}

const FileFindings& Explainer::file_findings(const Layout& layout) {
  const std::pair key{layout.checksums.leading, layout.checksums.leading_offset};
  if (!file_findings_.contains(key)) file_findings_[key] = learn_file_form(specimens_, layout);
  return file_findings_[key];
}

std::optional<std::vector<Site>> Explainer::survey(const Combination& combination, Layout& layout) {
  std::vector<Site> sites;
  for (std::size_t i = 0; i < specimens_.size(); ++i) {
    std::optional<Site> site = site_of(specimens_[i], i, combination, layout);
    if (!site) return std::nullopt;
    sites.push_back(std::move(*site));
  }
  const std::size_t head_bytes = head_bytes_of(sites);
  if (head_bytes > kLargestTables) return std::nullopt;
  layout.head.resize(head_bytes);
  const auto is_in_head = [&](const Candidate* one) { return lies_in_head(*one, layout); };
  if (!std::ranges::all_of(combination, is_in_head) || !add_directories(combination, layout)) {
    return std::nullopt;
  }
  return sites;
}

RecordForm Explainer::learn_record_form(ObjectKind kind, const std::vector<Site>& sites) {
  const AssetFormat format = specimens_.front().device().format_of(kind);
  std::vector<StoredPicture> pictures;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    for (std::size_t object = 0; object < sites[i].spots.size(); ++object) {
      const Spot& spot = sites[i].spots[object];
      if (spot.id.kind != kind) continue;
      const Sprite* ours = specimens_[i].picture(object);
      if (ours != nullptr) pictures.push_back({ours, spot.room, spot.address});
      if (is_guessed_format(format)) continue;
      const Likeness likeness = specimens_[i].likeness_of_asset(object, spot.address);
      if (likeness == Likeness::kExact || likeness == Likeness::kFormat) return {true};
    }
  }
  budget_.spend(pictures.size() * 10'000);
  return {false, learn_picture_forms(pictures)};
}

void Explainer::learn_records(std::vector<Site>& sites, Layout& layout) {
  std::map<ObjectKind, std::vector<std::size_t>> bounds;
  for (const Site& site : sites) {
    for (const Spot& spot : site.spots) {
      if (!is_asset(spot.id.kind)) continue;
      bounds[spot.id.kind].insert(bounds[spot.id.kind].end(), {spot.address, spot.room.size()});
    }
  }
  for (const auto& key : bounds) {
    if (!record_forms_.contains(key)) record_forms_[key] = learn_record_form(key.first, sites);
    layout.records[key.first] = record_forms_[key];
  }
  const Device& device = specimens_.front().device();
  for (Site& site : sites) {
    for (Spot& spot : site.spots) {
      if (!is_asset(spot.id.kind)) continue;
      if (spot.bytes && layout.records[spot.id.kind].as_compiled) continue;
      budget_.spend(spot.room.size() / 8);
      const std::optional<ReadAsset> asset = read_asset(device, layout, spot.id.kind, spot.room);
      spot.bytes = asset ? std::optional(asset->record_bytes) : std::nullopt;
    }
  }
}

std::vector<Explanation> Explainer::explain(const Combination& combination, const TableForm& form) {
  Layout layout = frame_;
  layout.filler = form.filler;
  layout.entry = form.entry;
  std::optional<std::vector<Site>> sites = survey(combination, layout);
  if (!sites) {
    note_setback(kTables, "its tables and objects overlap");
    return {};
  }
  budget_.spend(layout.head.size() * specimens_.size());
  learn_records(*sites, layout);
  std::vector<Arrangement> arrangements = find_arrangements(*sites, layout);
  if (arrangements.empty()) note_setback(kRecords, describe_stray_bytes(*sites));

  // The pictures' records may go on after their rows, in a way that edipc does not know.
  if (arrangements.empty()) {
    for (auto& [kind, record_form] : layout.records) record_form.pictures.clear();
    for (Site& site : *sites) {
      for (Spot& spot : site.spots) {
        if (is_asset(spot.id.kind) && !layout.records[spot.id.kind].as_compiled) spot.bytes.reset();
      }
    }
    arrangements = find_arrangements(*sites, layout);
  }

  std::vector<Explanation> explanations;
  for (const Arrangement& arrangement : arrangements) {
    std::optional<Explanation> explanation = complete(combination, *sites, arrangement, layout);
    if (explanation) explanations.push_back(std::move(*explanation));
  }
  return explanations;
}

std::optional<Explanation> Explainer::complete(const Combination& combination,
                                               const std::vector<Site>& sites,
                                               const Arrangement& arrangement, Layout layout) {
  layout.placement = arrangement.placement;
  layout.entry.end_mark = arrangement.end_mark;
  layout.tail.resize(arrangement.tail_bytes.value_or(0));
  const HeadFindings head = explain_head(specimens_, combination, layout);
  if (head.unexplained.size() > kMostUnexplained) {
    note_setback(kHead,
                 fmt::format("nothing explains {} bytes before the objects, from address ${:X}",
                             head.unexplained.size(), head.unexplained.front()));
    return std::nullopt;
  }
  add_fixed_tables(specimens_.front().device(), combination, head.is_taken, layout);
  const FileFindings& file = file_findings(layout);
  layout.title_bytes = file.title_bytes.value_or(layout.title_bytes);

  Explanation result{.unexplained_bytes = head.unexplained.size() + layout.tail.size(),
                     .sort = arrangement.sort};
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const FlashImage& image = specimens_[i].file().image;
    const ByteView last_area = layout.has_data_area() ? image.data : image.system;
    Layout& own = result.layouts.emplace_back(layout);
    own.head = head.blanks[i];
    own.tail = to_bytes(last_area.last(layout.closing_bytes()).first(layout.tail.size()));
    own.file = file.forms[i];

    std::vector<ByteView>& records = result.records.emplace_back();
    for (const Spot& spot : sites[i].spots) {
      const std::size_t before_tail = image.from(static_cast<Address>(spot.address), own).size();
      records.push_back(
          spot.room.first(spot.bytes.value_or(std::min(spot.room.size(), before_tail))));
      if (!spot.bytes) ++result.unknown_records;
    }
  }

  Adoption& adoption = result.adoption;
  adoption.doubts = doubts_about(specimens_, result.layouts, head.unexplained, file.unexplained);
  if (!arrangement.tail_bytes && layout.checksums == Checksums()) {
    adoption.doubts.emplace_back(
        "no checksum was found, and an asset of unknown format ends the image, which may hide one");
  }
  const bool is_told_by_order =
      arrangement.sort == OrderSort::kSource && !arrangement.kinds_are_together;
  if (!is_told_by_order) adoption.twins = twins_in(specimens_, combination);
  adoption.unordered_kinds = arrangement.unordered_kinds;
  adoption.title_lengths = head.title_lengths;
  adoption.shows_block_size = file.shows_block_size;
  return result;
}

}  // namespace edipc::adopt
