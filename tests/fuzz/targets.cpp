#include "tests/fuzz/targets.h"

#include "support/error.h"
#include "support/parallel.h"

namespace edipc::fuzz {

std::span<const Target> all_targets() {
  static const std::vector<Target> targets = [] {
    std::vector<Target> joined;
    for (const auto table : {source_targets(), text_targets(), picture_targets(), image_targets(),
                             link_targets(), preview_targets(), system_targets(), host_targets()})
      joined.insert(joined.end(), table.begin(), table.end());
    return joined;
  }();
  return targets;
}

void run_target(const Target& target, ByteView input) try {
  set_thread_limit(1);
  target.run(input);
} catch (const InputError&) {
  // A refusal.
}

}  // namespace edipc::fuzz
