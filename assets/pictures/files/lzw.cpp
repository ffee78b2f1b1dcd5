#include "assets/pictures/files/lzw.h"

#include <algorithm>
#include <bit>

#include "support/error.h"

namespace edipc {

Bytes decode_gif_lzw(ByteView codes, int root_bits, std::size_t count) {
  constexpr int kWidestCode = 12;
  if (root_bits >= kWidestCode) throw InputError("damaged GIF: its codes are too wide");
  const std::size_t clear = std::size_t{1} << root_bits;
  const std::size_t first_phrase = clear + 2;
  // Each phrase is a stretch of what is decoded already, and the index after it.
  std::vector<std::pair<std::size_t, std::size_t>> phrases;
  Bytes indices;
  for (std::size_t bit = 0; indices.size() < count;) {
    const int width = std::min<int>(
        kWidestCode, static_cast<int>(std::bit_width(first_phrase + phrases.size() - 1)));
    if (bit + width > 8 * codes.size()) throw InputError("damaged GIF: the file is cut short");
    std::size_t code = 0;
    for (int i = 0; i < width; ++i, ++bit) code |= (codes[bit / 8] >> bit % 8 & 1U) << i;
    const std::size_t start = indices.size();
    if (code == clear) {
      phrases.clear();
      continue;
    }
    if (code < std::min<std::size_t>(clear, 256)) {
      indices.push_back(static_cast<std::uint8_t>(code));
    } else if (code >= first_phrase && code - first_phrase < phrases.size()) {
      const auto [from, length] = phrases[code - first_phrase];
      for (std::size_t i = 0; i < length; ++i) indices.push_back(std::uint8_t{indices[from + i]});
    } else {
      throw InputError("damaged GIF: a code stands for no colour");
    }
    if (first_phrase + phrases.size() < 1U << kWidestCode)
      phrases.emplace_back(start, indices.size() - start + 1);
  }
  indices.resize(count);
  return indices;
}

}  // namespace edipc
