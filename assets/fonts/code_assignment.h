// Gives clusters the codes under which fonts hold them.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "assets/fonts/clusters.h"

namespace edipc {

using ClusterCodes = std::map<Cluster, int>;

struct CodeWish {
  /// The fonts that must hold the cluster, numbered as the caller likes.
  std::set<int> fonts{};
  /// Taken if it is free, and above 127.
  int preferred = 0;
};

struct Overflow {
  int font;
  std::size_t needed;
  std::size_t available;
};

struct CodeAssignment {
  ClusterCodes codes{};
  /// Set if the codes ran out.
  std::optional<Overflow> overflow{};
};

/// A cluster has one code everywhere, and two share a code only if no font holds both. ASCII keeps
/// its codes. Nothing else gets a code that a display acts on, or one of `reserved`.
CodeAssignment assign_codes(const std::map<Cluster, CodeWish>& wishes,
                            const std::set<int>& reserved);

}  // namespace edipc
