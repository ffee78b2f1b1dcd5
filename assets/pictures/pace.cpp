#include "assets/pictures/pace.h"

#include <algorithm>
#include <utility>

namespace edipc {

int nearest_delay(int milliseconds) {
  return milliseconds == 0 ? 0 : std::clamp((milliseconds + 50) / 100, 1, kLongestDelay);
}

std::size_t keep_duration(std::vector<Picture>& frames) {
  if (frames.size() < 2) return 0;
  std::int64_t elapsed = 0;
  std::int64_t tenths_so_far = 0;
  std::size_t dropped = 0;
  std::size_t pixels = 0;
  std::vector<Picture> all = std::exchange(frames, {});
  for (Picture& frame : all) {
    if (frame.milliseconds == 0) {
      frames.push_back(std::move(frame));
      continue;
    }
    elapsed += frame.milliseconds;
    // However short it is, the first frame stays.
    std::int64_t tenths =
        std::max<std::int64_t>((elapsed + 50) / 100 - tenths_so_far, frames.empty() ? 1 : 0);
    tenths_so_far += tenths;
    if (tenths == 0) ++dropped;
    for (; tenths > 0; tenths -= frame.delay) {
      frame.delay = static_cast<int>(std::min<std::int64_t>(tenths, kLongestDelay));
      check_totals(frames.size() + 1, pixels += area(frame.size));
      frames.push_back(frame);
    }
  }
  return dropped;
}

}  // namespace edipc
