// The runs are covered one by one, the shortest first, each with the fewest new codes that the
// pieces so far allow. So a run never costs more than its width in whole glyphs, and nothing if it
// is made of shorter ones. Long sentences do better with a code for each frequent cluster, so the
// search is repeated with more and more of those as a start.
#include "assets/fonts/packing.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <unordered_map>

namespace edipc {
namespace {

constexpr std::size_t kLongestPiece = 64;

/// The pieces that have codes. It points into the job.
class Dictionary {
 public:
  void add(std::u32string_view clusters, int slices) {
    int& most = slices_[clusters];
    most = std::max(most, slices);
  }

  /// 0 if it has no such piece.
  [[nodiscard]] int slices_of(std::u32string_view clusters) const {
    const auto found = slices_.find(clusters);
    return found != slices_.end() ? found->second : 0;
  }

 private:
  std::unordered_map<std::u32string_view, int> slices_;
};

/// The cheapest way found to cover the start of a run.
struct Cover {
  int new_codes = 0;
  /// Of equally cheap ways, that with the least in new pieces wins: short ones are used again.
  std::size_t new_clusters = 0;
  int pieces = 0;
  /// Its last piece.
  std::size_t start = 0;
  int slices = 0;

  [[nodiscard]] auto cost() const { return std::tuple(new_codes, new_clusters, pieces); }
};

std::vector<Cover> cheapest_covers(const PackingRun& run, const Dictionary& known, int widest) {
  const std::u32string_view clusters = run.clusters;
  std::vector<Cover> covers(clusters.size() + 1);
  for (std::size_t end = 1; end <= clusters.size(); ++end) {
    int width = 0;
    for (std::size_t length = 1; length <= std::min(end, kLongestPiece); ++length) {
      const std::size_t start = end - length;
      width += run.widths[start];
      Cover cover = covers[start];
      cover.start = start;
      cover.slices = slices_for(width, widest);
      ++cover.pieces;
      const int known_slices = known.slices_of(clusters.substr(start, length));
      if (known_slices >= cover.slices) {
        cover.slices = known_slices;
      } else {
        cover.new_codes += cover.slices;
        cover.new_clusters += length;
      }
      if (length == 1 || cover.cost() < covers[end].cost()) covers[end] = cover;
    }
  }
  return covers;
}

std::vector<PackedPiece> cover_run(const PackingRun& run, Dictionary& known, int widest) {
  const std::vector<Cover> covers = cheapest_covers(run, known, widest);
  std::vector<PackedPiece> pieces;
  for (std::size_t end = run.clusters.size(); end > 0; end = covers[end].start) {
    const Cover& cover = covers[end];
    const auto clusters = std::u32string_view(run.clusters).substr(cover.start, end - cover.start);
    known.add(clusters, cover.slices);
    pieces.push_back({ClusterSequence(clusters), cover.slices});
  }
  std::ranges::reverse(pieces);
  return pieces;
}

/// The free pieces, and each cluster that occurs at least `least` times.
Dictionary first_pieces(const PackingJob& job, int least) {
  Dictionary known;
  for (const PackedPiece& piece : job.free) known.add(piece.clusters, piece.slices);
  std::unordered_map<char32_t, int> counts;
  for (const PackingRun& run : job.runs) {
    for (std::size_t i = 0; i < run.clusters.size(); ++i) {
      if (++counts[run.clusters[i]] != least) continue;
      known.add(std::u32string_view(run.clusters).substr(i, 1),
                slices_for(run.widths[i], job.widest_glyph));
    }
  }
  return known;
}

Packing pack_from(const PackingJob& job, Dictionary known) {
  std::vector<std::size_t> order(job.runs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return job.runs[i].clusters.size(); });
  Packing packing;
  packing.runs.resize(job.runs.size());
  std::set<PackedPiece> paid;
  for (const std::size_t i : order) {
    packing.runs[i] = cover_run(job.runs[i], known, job.widest_glyph);
    for (const PackedPiece& piece : packing.runs[i]) {
      if (!job.free.contains(piece) && paid.insert(piece).second)
        packing.codes += static_cast<std::size_t>(piece.slices);
    }
  }
  return packing;
}

}  // namespace

Packing pack_runs(const PackingJob& job) {
  constexpr int kNoCluster = 0;
  Packing best = pack_from(job, first_pieces(job, kNoCluster));
  for (const int least : {12, 5, 3, 2, 1}) {
    if (best.codes <= job.codes) break;
    Packing next = pack_from(job, first_pieces(job, least));
    if (next.codes < best.codes) best = std::move(next);
  }
  return best;
}

}  // namespace edipc
