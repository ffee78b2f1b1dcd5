#include "assets/pictures/pace.h"

#include <algorithm>
#include <utility>

namespace edipc {
namespace {

/// Takes a tenth from the frame before the last, which may leave it out. Gives how many it left
/// out.
std::size_t make_room_for_last(std::vector<Picture>& frames) {
  Picture& before = frames.back();
  if (before.delay > 1) {
    --before.delay;
    return 0;
  }
  if (frames.size() == 1 || before.delay == 0) return 0;
  frames.pop_back();
  return 1;
}

}  // namespace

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
    if (tenths == 0 && &frame == &all.back()) {
      dropped += make_room_for_last(frames);
      tenths = 1;
    }
    if (tenths == 0) ++dropped;
    for (; tenths > 0; tenths -= frame.delay) {
      frame.delay = static_cast<int>(std::min<std::int64_t>(tenths, kLongestDelay));
      pixels += area(frame.size);
      check_totals(frames.size() + 1, pixels);
      frames.push_back(frame);
    }
  }
  return dropped;
}

}  // namespace edipc
