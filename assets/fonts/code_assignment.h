// Hands out the codes under which fonts hold their glyphs.
#pragma once

#include <bitset>
#include <map>
#include <set>
#include <span>
#include <vector>

#include "assets/fonts/clusters.h"

namespace edipc {

using PageSet = std::bitset<16>;
/// A bit for each of 256 fonts on each page.
using FontSet = std::bitset<std::size_t{256} * 16>;

/// Something that needs a code.
struct CodeWish {
  /// Where the code should mean nothing else, in any font.
  PageSet pages{1};
  /// Where it must mean nothing else.
  FontSet fonts{1};
  /// An ASCII character has this code and no other.
  int own = 0;
  /// Taken if they are free, in this order: its code in an earlier build, and one above 127.
  int earlier = 0;
  int preferred = 0;
};

struct CodeAssignment {
  /// One for each wish; 0 where the codes ran out.
  std::vector<int> codes{};
  /// Whether some code has two meanings on one page.
  bool is_ambiguous = false;
  bool is_complete = true;
};

/// The codes that anything but ASCII may get, in the order of use. None is one that a display acts
/// on, or one of `reserved`.
std::vector<int> assignable_codes(const std::set<int>& reserved);

/// Two wishes share a code only if they have no page in common or, once a page's codes have run
/// out, no font.
CodeAssignment assign_codes(std::span<const CodeWish> wishes, const std::set<int>& reserved);

/// The code of an ASCII character, else 0.
int own_code(const Cluster& cluster);

using ClusterCodes = std::map<Cluster, int>;

/// For a font that stands alone. Throws InputError if the codes run out.
ClusterCodes assign_codes(const std::set<Cluster>& clusters);

}  // namespace edipc
