#include "adopt/head.h"

#include <algorithm>

namespace edipc::adopt {
namespace {

constexpr std::size_t kWidestSize = 4;
constexpr std::size_t kShortestCutTitle = 16;
constexpr std::size_t kMostChecksumTries = 8;
constexpr int kLongestTitle = 255;

class HeadExplainer {
 public:
  HeadExplainer(const Specimens& specimens, Layout& layout)
      : specimens_(specimens), layout_(layout), size_(layout.head.size()), explained_(size_) {
    for (const Specimen& specimen : specimens) {
      findings_.blanks.push_back(to_bytes(specimen.system().first(size_)));
    }
  }

  HeadFindings explain(const Combination& combination) {
    blank_entries(combination);
    try_checksum_at(0);
    find_sizes();
    find_title();
    find_empty_slots(combination);
    widen_sizes();
    find_first_padding();
    find_later_checksum();

    findings_.unexplained = unexplained();
    findings_.is_taken = explained_;
    for (const std::size_t offset : findings_.unexplained) findings_.is_taken[offset] = true;
    layout_.head = findings_.blanks.back();
    return std::move(findings_);
  }

 private:
  [[nodiscard]] bool is_free(std::size_t offset, std::size_t bytes) const {
    if (offset > size_ || bytes > size_ - offset) return false;
    const auto first = explained_.begin() + static_cast<std::ptrdiff_t>(offset);
    return std::find(first, first + static_cast<std::ptrdiff_t>(bytes), true) ==
           first + static_cast<std::ptrdiff_t>(bytes);
  }

  /// Whether all heads have these bytes there, and nothing else explains them.
  [[nodiscard]] bool holds(std::size_t offset, ByteView bytes) const {
    const auto has_them = [&](const Bytes& head) {
      return std::ranges::equal(ByteView(head).subspan(offset, bytes.size()), bytes);
    };
    return is_free(offset, bytes.size()) && std::ranges::all_of(findings_.blanks, has_them);
  }

  void claim(std::size_t offset, ByteView blank) {
    for (std::size_t i = 0; i < blank.size(); ++i) {
      explained_[offset + i] = true;
      for (Bytes& head : findings_.blanks) head[offset + i] = blank[i];
    }
  }
  void claim(std::size_t offset, std::size_t bytes) { claim(offset, Bytes(bytes, layout_.filler)); }

  [[nodiscard]] std::vector<std::size_t> unexplained() const {
    std::vector<bool> is_odd(size_);
    for (const Bytes& head : findings_.blanks) {
      for (std::size_t offset = 0; offset < size_; ++offset) {
        if (head[offset] != layout_.filler && !explained_[offset]) is_odd[offset] = true;
      }
    }
    std::vector<std::size_t> offsets;
    for (std::size_t offset = 0; offset < size_; ++offset) {
      if (is_odd[offset]) offsets.push_back(offset);
    }
    return offsets;
  }

  /// An entry that only another specimen uses must be filler in this one, so it is not claimed.
  void blank_entries(const Combination& combination) {
    for (const Candidate* candidate : combination) {
      for (std::size_t specimen = 0; specimen < specimens_.size(); ++specimen) {
        const Sighting& sighting = candidate->sightings[specimen];
        if (sighting.hits.empty()) continue;
        const std::size_t begin = candidate->is_directory() ? candidate->offset : sighting.begin;
        const std::size_t end =
            candidate->is_directory() ? begin + layout_.entry.slot_bytes() : sighting.end;
        std::fill(&findings_.blanks[specimen][begin], findings_.blanks[specimen].data() + end,
                  layout_.filler);
        in_tables_.emplace_back(begin, end);
      }
    }
  }

  [[nodiscard]] bool is_outside_tables(std::size_t offset, std::size_t bytes) const {
    return std::ranges::none_of(in_tables_, [&](const auto& table) {
      return offset < table.second && table.first < offset + bytes;
    });
  }

  bool try_checksum_at(std::size_t offset) {
    if (!is_free(offset, kChecksumBytes) || !is_outside_tables(offset, kChecksumBytes))
      return false;
    const std::size_t closing = layout_.has_closing_checksum() ? kChecksumBytes : 0;
    for (const ChecksumMethod method :
         {ChecksumMethod::kCrc, ChecksumMethod::kByteSum, ChecksumMethod::kWordSum}) {
      const auto fits = [&](const Specimen& specimen) {
        ByteView system = specimen.system().subspan(offset + kChecksumBytes);
        ByteView data = specimen.file().image.data;
        ByteView& last = layout_.has_data_area() ? data : system;
        last = last.first(last.size() - std::min(closing, last.size()));
        return checksum_of(method, system, data) == ByteReader(specimen.system(), offset).u16();
      };
      if (!std::ranges::all_of(specimens_, fits)) continue;
      layout_.checksums.leading = method;
      layout_.checksums.leading_offset = offset;
      claim(offset, kChecksumBytes);
      return true;
    }
    return false;
  }

  void find_later_checksum() {
    const std::vector<std::size_t> left = unexplained();
    if (layout_.checksums.leading != ChecksumMethod::kNone) return;
    for (std::size_t i = 0; i < std::min(left.size(), kMostChecksumTries); ++i) {
      // Its low byte may equal the filler.
      if (try_checksum_at(left[i]) || (left[i] > 1 && try_checksum_at(left[i] - 1))) return;
    }
  }

  bool try_field(const HeadField& field) {
    if (!is_free(field.offset, field.bytes)) return false;
    for (std::size_t i = 0; i < specimens_.size(); ++i) {
      const std::size_t value = specimens_[i].file().image.measure(field.measure, layout_);
      if (ByteReader(findings_.blanks[i], field.offset).le(field.bytes) != value) return false;
    }
    if (!is_outside_tables(field.offset, field.bytes)) return false;
    layout_.fields.push_back(field);
    claim(field.offset, field.bytes);
    return true;
  }

  /// A size is as wide as an address, where it can be.
  void find_size_at(std::size_t offset) {
    const EntryForm& entry = layout_.entry;
    std::vector<Measure> measures = {Measure::kSystemBytes, Measure::kAllBytes, Measure::kTailEnd,
                                     Measure::kRecordsEnd, Measure::kBytesAfterHead};
    if (layout_.has_data_area()) measures.push_back(Measure::kDataBytes);
    const std::size_t usual = std::max(entry.asset_address_bytes, entry.macro_address_bytes);
    for (const std::size_t width : {usual, std::size_t{2}, std::size_t{3}, kWidestSize}) {
      for (const Measure measure : measures) {
        if (!try_field({measure, offset, width})) continue;
        // As on a TFT, the size of a data area may follow, even if there is none.
        if (measure == Measure::kSystemBytes && layout_.filler != 0) {
          try_field({Measure::kDataBytes, offset + width, width});
        }
        return;
      }
    }
  }

  void find_sizes() {
    // A size's low bytes may equal the filler.
    std::set<std::size_t> starts;
    const std::vector<std::size_t> left = unexplained();
    for (std::size_t i = 0; i < std::min(left.size(), 16 * kMostUnexplained); ++i) {
      for (std::size_t back = 0; back <= std::min<std::size_t>(left[i], 2); ++back) {
        starts.insert(left[i] - back);
      }
    }
    for (const std::size_t offset : starts) find_size_at(offset);
  }

  /// Zeros after a size that nothing else explains are its high bytes.
  void widen_sizes() {
    if (layout_.filler == 0) return;
    for (HeadField& field : layout_.fields) {
      while (field.bytes < kWidestSize && holds(field.offset + field.bytes, Bytes{0})) {
        claim(field.offset + field.bytes, 1);
        ++field.bytes;
      }
    }
  }

  /// The head reaches up to the first record, and so holds the padding before it.
  void find_first_padding() {
    const Placement& placement = layout_.placement;
    const Bytes padding{placement.padding_byte};
    if (placement.padding_byte == layout_.filler || size_ % placement.alignment != 0) return;
    for (std::size_t back = 1; back < std::min(placement.alignment, size_); ++back) {
      if (!holds(size_ - back, padding) || !is_outside_tables(size_ - back, 1)) return;
      claim(size_ - back, padding);
    }
  }

  [[nodiscard]] ByteView title_of(std::size_t specimen, std::size_t most) const {
    const ByteView title = specimens_[specimen].sample().program.title;
    return title.first(std::min(title.size(), most));
  }

  [[nodiscard]] bool has_titles_at(std::size_t offset, std::size_t length) const {
    for (std::size_t i = 0; i < specimens_.size(); ++i) {
      const std::string_view rest = as_text(findings_.blanks[i]).substr(offset);
      if (!rest.starts_with(as_text(title_of(i, length)))) return false;
    }
    return is_free(offset, length);
  }

  void find_title() {
    std::size_t longest = 0;
    for (std::size_t i = 0; i < specimens_.size(); ++i) {
      longest = std::max(longest, title_of(i, kLongestTitle).size());
    }
    if (longest == 0) {
      findings_.title_lengths = {0, 0};
      return;
    }
    const std::vector<std::size_t> left = unexplained();
    for (std::size_t length = longest; length >= std::min(longest, kShortestCutTitle); --length) {
      const auto offset = std::ranges::find_if(
          left, [&](std::size_t start) { return has_titles_at(start, length); });
      if (offset == left.end()) continue;
      take_title(*offset, length);
      if (length < longest && findings_.title_lengths) findings_.title_lengths->max = kLongestTitle;
      return;
    }
  }

  /// The first `length` bytes of the field are known. The padding shows how far it goes on.
  void take_title(std::size_t offset, std::size_t length) {
    std::size_t shortest = 0;
    for (std::size_t i = 0; i < specimens_.size(); ++i) {
      if (title_of(i, length).size() < title_of(shortest, length).size()) shortest = i;
    }
    const std::size_t least = title_of(shortest, length).size();
    const std::uint8_t next =
        offset + least < size_ ? findings_.blanks[shortest][offset + least] : 1;
    const bool is_padding = next == 0 || next == ' ' || next == 0xFF;
    std::size_t bytes = length;
    while (is_padding && next != layout_.filler && bytes < kLongestTitle &&
           holds(offset + bytes, Bytes{next}) && is_outside_tables(offset + bytes, 1)) {
      ++bytes;
    }
    layout_.title = {offset, bytes, next};
    claim(offset, bytes);

    // One byte after the title may be its end mark, and the filler may be the start of a table.
    const bool shows_padding = is_padding && (next == layout_.filler || bytes > least + 1);
    const std::size_t most = shows_padding ? bytes : length;
    if (shows_padding && most >= layout_.title_bytes) return;
    findings_.title_lengths = {shows_padding ? 0 : static_cast<int>(least), static_cast<int>(most)};
  }

  /// A slot that some specimen does not use shows the empty one. Else it is a likely one that
  /// stands beside a slot.
  [[nodiscard]] Bytes guess_empty_slot(const std::set<std::size_t>& slots,
                                       const Combination& combination) const {
    const std::size_t width = layout_.entry.slot_bytes();
    for (const std::size_t slot : slots) {
      const auto user = std::ranges::find_if(combination, [&](const Candidate* candidate) {
        return candidate->is_directory() && candidate->offset == static_cast<std::ptrdiff_t>(slot);
      });
      for (std::size_t i = 0; i < specimens_.size(); ++i) {
        const bool is_used = user != combination.end() && !(*user)->sightings[i].hits.empty();
        if (!is_used) return to_bytes(specimens_[i].system().subspan(slot, width));
      }
    }
    for (const Bytes& numbers : {Bytes{0xFF, 0}, Bytes{1, 0}, Bytes{0xFF, 0xFF}, Bytes{0, 0}}) {
      for (const std::uint8_t address_byte : Bytes{0xFF, 0}) {
        Bytes empty = numbers;
        empty.resize(width, address_byte);
        const auto stands_beside = [&](std::size_t slot) {
          return holds(slot + width, empty) || holds(slot - width, empty);
        };
        const bool is_filler = empty == Bytes(width, layout_.filler);
        if (!is_filler && std::ranges::any_of(slots, stands_beside)) return empty;
      }
    }
    return {};
  }

  void find_empty_slots(const Combination& combination) {
    std::set<std::size_t> slots;
    for (const Directory& directory : layout_.directories) {
      for (int page = directory.pages.min; page <= directory.pages.max; ++page) {
        slots.insert(directory.slot_offset(page));
      }
    }
    const std::size_t width = layout_.entry.slot_bytes();
    for (const std::size_t slot : slots)
      std::fill_n(explained_.begin() + static_cast<std::ptrdiff_t>(slot), width, true);
    const Bytes empty = guess_empty_slot(slots, combination);
    layout_.empty_slot = empty;
    if (empty.empty()) return;
    for (const std::size_t slot : slots) claim(slot, empty);
    if (empty == Bytes(width, layout_.filler)) return;

    // The slots of pages and kinds that no file uses: beside a known one, or two in a row.
    const auto claim_run = [&](std::size_t from) {
      for (std::size_t slot = from + width; holds(slot, empty); slot += width) claim(slot, empty);
      for (std::size_t slot = from - width; holds(slot, empty); slot -= width) claim(slot, empty);
    };
    for (const std::size_t slot : slots) claim_run(slot);
    for (std::size_t slot = 0; slot < size_; ++slot) {
      if (!holds(slot, empty) || !holds(slot + width, empty)) continue;
      claim(slot, empty);
      claim_run(slot);
    }
  }

  const Specimens& specimens_;
  Layout& layout_;
  std::size_t size_;
  std::vector<bool> explained_;
  /// Where the slots and the used parts of fixed tables begin and end.
  std::vector<std::pair<std::size_t, std::size_t>> in_tables_;
  HeadFindings findings_;
};

}  // namespace

HeadFindings explain_head(const Specimens& specimens, const Combination& combination,
                          Layout& layout) {
  return HeadExplainer(specimens, layout).explain(combination);
}

}  // namespace edipc::adopt
