#include "compiler/texts/piece_plan.h"

#include <algorithm>
#include <unordered_map>

#include "assets/fonts/strike.h"

namespace edipc {
namespace {

/// One way to cut the texts that share a set of codes.
struct Attempt {
  /// Fonts up to this em must be able to show each piece, even where no text needs them to.
  int largest_spare_em = 0;
  Syllables syllables = Syllables::kKeepInWords;
  /// Whether texts that other pages show too are packed, which costs those pages codes.
  bool packs_shared_texts = false;
  int widest_glyph = kWidestGlyph;
};

/// The demands that share a set of codes: those of a page, or of one of its fonts.
struct Crowd {
  Page page;
  std::vector<std::size_t> demands{};
};

bool is_ascii_without_letters(const TypedText& text) {
  return std::ranges::all_of(text, [](const TypedCode& typed) {
    return typed.character < 127 && std::isalpha(typed.code) == 0;
  });
}

class PiecePlanner {
 public:
  PiecePlanner(const std::vector<TextDemand>& demands, const TextUses& uses, const Device& device,
               FontSlots& slots)
      : demands_(demands),
        uses_(uses),
        device_(device),
        slots_(slots),
        assignable_(assignable_codes(uses.string_codes)),
        packed_for_(demands.size()) {}

  PiecePlan plan() {
    plan_.texts.reserve(demands_.size());
    for (const TextDemand& demand : demands_) plan_.texts.push_back(cut_into_clusters(demand));
    // Packing a text that several pages show can overfill one that was done.
    for (int round = 0; round < 2; ++round) {
      for (const Page page : uses_.pages) make_room_on(page);
    }
    return std::move(plan_);
  }

 private:
  char32_t number_of_cluster(const Cluster& cluster) {
    const auto [entry, added] =
        numbers_.try_emplace(cluster, static_cast<char32_t>(plan_.clusters.size()));
    if (added) plan_.clusters.push_back(cluster);
    return entry->second;
  }

  /// The slots that the pieces of a text must suit.
  [[nodiscard]] std::vector<ObjectId> gauges_for(const TextDemand& demand, int spare_em) const {
    const FontSet needed = demand.needed();
    std::vector<ObjectId> gauges;
    for (const ObjectId slot : slots_.all()) {
      const bool is_spare = demand.pages.contains(slot.page) &&
                            slots_.definition_of(slot).text_font->takes_spares &&
                            slots_.request_of(slot).size <= spare_em;
      if (is_spare || needed[bit_of(slot)]) gauges.push_back(slot);
    }
    return gauges;
  }

  [[nodiscard]] int width_in(const std::vector<ObjectId>& gauges, const Cluster& cluster) const {
    int width = 0;
    for (const ObjectId slot : gauges) {
      const GlyphImage* image = slots_.image_of(slot, cluster);
      if (image == nullptr) continue;
      // A monospaced font's cells may be a dot wider than most of its glyphs.
      const bool is_monospaced = slots_.definition_of(slot).text_font->painter.is_monospaced();
      width = std::max(width, own_width(*image) + (is_monospaced ? 1 : 0));
    }
    return width;
  }

  CutText cut_into_clusters(const TextDemand& demand) {
    // A larger font is for a few signs, and would cut each word into many slices.
    constexpr int kLargestEmForWords = 48;
    CutText text{demand.shaped(device_, slots_.rule_for(demand.pages, Syllables::kKeepInWords))};
    std::vector<ObjectId> gauges;
    for (const Run& run : text.shaped.runs()) {
      std::vector<PackedPiece>& pieces = text.runs.emplace_back();
      pieces.reserve(run.size());
      for (const Cluster& cluster : run) {
        pieces.push_back({{number_of_cluster(cluster)}});
        if (letters_of(cluster).size() < 2) continue;
        if (gauges.empty()) gauges = gauges_for(demand, kLargestEmForWords);
        pieces.back().slices = slices_for(width_in(gauges, cluster), kWidestGlyph);
      }
    }
    return text;
  }

  /// The ASCII characters whose codes nothing else could have.
  [[nodiscard]] bool costs_nothing(const PackedPiece& piece) const {
    const int code = piece.clusters.size() == 1 ? own_code(plan_.clusters[piece.clusters[0]]) : 0;
    return code != 0 && std::ranges::count(assignable_, code) == 0;
  }

  [[nodiscard]] std::set<PackedPiece> pieces_of(const std::vector<std::size_t>& demands) const {
    std::vector<bool> is_alone(plan_.clusters.size());
    std::set<PackedPiece> all;
    for (const std::size_t demand : demands) {
      for (const std::vector<PackedPiece>& run : plan_.texts[demand].runs) {
        for (const PackedPiece& piece : run) {
          const bool is_simple = piece.clusters.size() == 1 && piece.slices == 1;
          if (is_simple && is_alone[piece.clusters[0]]) continue;
          if (is_simple) is_alone[piece.clusters[0]] = true;
          all.insert(piece);
        }
      }
    }
    return all;
  }

  [[nodiscard]] std::size_t codes_for(const std::set<PackedPiece>& pieces) const {
    std::size_t codes = 0;
    for (const PackedPiece& piece : pieces) {
      if (!costs_nothing(piece)) codes += static_cast<std::size_t>(piece.slices);
    }
    return codes;
  }

  [[nodiscard]] bool has_room(const Crowd& crowd) const {
    return codes_for(pieces_of(crowd.demands)) <= assignable_.size();
  }

  void make_room_on(Page page) {
    Crowd crowd{page};
    for (std::size_t i = 0; i < demands_.size(); ++i) {
      if (demands_[i].pages.contains(page)) crowd.demands.push_back(i);
    }
    if (has_room(crowd)) return;
    std::set<int, std::greater<>> ems{0};
    for (const ObjectId slot : slots_.on_page(page)) ems.insert(slots_.request_of(slot).size);
    for (const int em : ems) {
      if (pack_somehow(crowd, {.largest_spare_em = em})) return;
    }
    // The page's fonts must share their codes, then.
    for (const ObjectId slot : slots_.on_page(page)) make_room_in(slot, crowd);
  }

  void make_room_in(ObjectId slot, Crowd crowd) {
    std::erase_if(crowd.demands,
                  [&](std::size_t i) { return !demands_[i].needed()[bit_of(slot)]; });
    if (has_room(crowd) || pack_somehow(crowd, {})) return;
    const bool has_wide_format = device_.format_of(ObjectKind::kFont) == AssetFormat::kG16Font;
    if (has_wide_format && pack_somehow(crowd, {.widest_glyph = device_.screen.width}))
      plan_.with_wide_glyphs.insert(slot);
  }

  bool pack_somehow(const Crowd& crowd, Attempt attempt) {
    const bool has_syllables =
        std::ranges::any_of(plan_.clusters, [](const Cluster& c) { return is_syllabic(c[0]); });
    for (const Syllables syllables : {Syllables::kKeepInWords, Syllables::kPartWherePossible}) {
      if (syllables == Syllables::kPartWherePossible && !has_syllables) break;
      attempt.syllables = syllables;
      for (const bool packs_shared_texts : {false, true}) {
        attempt.packs_shared_texts = packs_shared_texts;
        if (pack(crowd, attempt)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool may_pack(std::size_t index, Page page, const Attempt& attempt) const {
    const TextDemand& demand = demands_[index];
    // Such a string may be a scale, which the display reads and does not draw.
    const bool may_be_read = !demand.op && is_ascii_without_letters(demand.typed);
    if (demand.keeps_clusters || may_be_read || packed_for_[index].value_or(page) != page)
      return false;
    return attempt.packs_shared_texts || demand.pages.size() == 1;
  }

  /// Adds a run to the job, in several parts if its blanks must stay blanks. Gives their count.
  std::size_t add_run(PackingJob& job, const Run& run, const std::vector<ObjectId>& gauges) {
    const std::size_t before = job.runs.size();
    bool starts_anew = true;
    for (const Cluster& cluster : run) {
      const bool stands_alone = uses_.widens_blanks && cluster == U" ";
      if (starts_anew || stands_alone) job.runs.emplace_back();
      job.runs.back().clusters += number_of_cluster(cluster);
      job.runs.back().widths.push_back(stands_alone ? 0 : width_in(gauges, cluster));
      starts_anew = stands_alone;
    }
    return job.runs.size() - before;
  }

  /// Changes nothing unless the crowd then has room.
  bool pack(const Crowd& crowd, const Attempt& attempt) {
    std::vector<std::size_t> fixed;
    std::map<std::size_t, CutText> packed;
    std::vector<std::size_t> part_counts;
    PackingJob job{.widest_glyph = attempt.widest_glyph};
    for (const std::size_t index : crowd.demands) {
      if (!may_pack(index, crowd.page, attempt)) {
        fixed.push_back(index);
        continue;
      }
      const TextDemand& demand = demands_[index];
      ShapedText& shaped = packed[index].shaped;
      shaped = demand.shaped(device_, slots_.rule_for(demand.pages, attempt.syllables));
      const std::vector<ObjectId> gauges = gauges_for(demand, attempt.largest_spare_em);
      for (const Run& run : shaped.runs()) part_counts.push_back(add_run(job, run, gauges));
    }
    job.free = pieces_of(fixed);
    const std::size_t spent = codes_for(job.free);
    if (spent > assignable_.size()) return false;
    job.codes = assignable_.size() - spent;
    for (char32_t c = ' '; c < 127; ++c) {
      const PackedPiece piece{{number_of_cluster({c})}};
      if (costs_nothing(piece)) job.free.insert(piece);
    }
    const Packing packing = pack_runs(job);
    if (packing.codes > job.codes) return false;
    hand_out(packing, part_counts, packed);
    for (auto& [index, text] : packed) {
      plan_.texts[index] = std::move(text);
      packed_for_[index] = crowd.page;
    }
    return true;
  }

  static void hand_out(const Packing& packing, const std::vector<std::size_t>& part_counts,
                       std::map<std::size_t, CutText>& texts) {
    auto part = packing.runs.begin();
    auto count = part_counts.begin();
    for (auto& [index, text] : texts) {
      text.runs.resize(text.shaped.runs().size());
      for (std::vector<PackedPiece>& run : text.runs) {
        for (std::size_t i = 0; i < *count; ++i, ++part)
          run.insert(run.end(), part->begin(), part->end());
        ++count;
      }
    }
  }

  const std::vector<TextDemand>& demands_;
  const TextUses& uses_;
  const Device& device_;
  FontSlots& slots_;
  std::vector<int> assignable_;
  /// For each demand, the page for whose sake it is packed. No other may undo that.
  std::vector<std::optional<Page>> packed_for_;
  std::unordered_map<Cluster, char32_t> numbers_;
  PiecePlan plan_;
};

}  // namespace

PiecePlan plan_pieces(const std::vector<TextDemand>& demands, const TextUses& uses,
                      const Device& device, FontSlots& slots) {
  return PiecePlanner(demands, uses, device, slots).plan();
}

}  // namespace edipc
