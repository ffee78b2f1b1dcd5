#include "flasher/marks.h"

#include <algorithm>

namespace edipc {

Marks::Mark Marks::append_command(Bytes& commands) {
  constexpr std::size_t kLength = 11;
  constexpr std::size_t kMostAwaited = 64;
  Mark mark = "edipc";
  for (std::uint64_t rest = ++count_; mark.size() < kLength; rest /= 26)
    mark += static_cast<char>('a' + rest % 26);
  append(commands, Bytes{kEscape, 'S', 'B', kLength});
  append(commands, mark);
  if (awaited_.size() == kMostAwaited) awaited_.erase(awaited_.begin());
  return awaited_.emplace_back(mark);
}

bool Marks::has_come(const Mark& mark, std::size_t newest) const {
  const std::size_t searched =
      std::min(received_.size(), std::min(newest, received_.size()) + mark.size());
  return as_text(received_).find(mark, received_.size() - searched) != std::string_view::npos;
}

Bytes Marks::take_before(const Mark& mark) {
  const auto end =
      received_.begin() + static_cast<std::ptrdiff_t>(as_text(received_).find(mark) + mark.size());
  Bytes before(received_.begin(), end);
  received_.erase(received_.begin(), end);
  return without_marks(std::move(before));
}

Bytes Marks::without_marks(Bytes bytes) {
  std::erase_if(awaited_, [&](const Mark& mark) {
    const std::size_t at = as_text(bytes).find(mark);
    if (at == std::string_view::npos) return false;
    const auto start = bytes.begin() + static_cast<std::ptrdiff_t>(at);
    bytes.erase(start, start + std::ssize(mark));
    return true;
  });
  return bytes;
}

}  // namespace edipc
