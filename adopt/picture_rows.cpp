#include "adopt/picture_rows.h"

#include <algorithm>
#include <array>

namespace edipc::adopt {
namespace {

/// Room for fields, besides a palette of four bytes an entry.
constexpr std::size_t kLongestFields = 96;
constexpr std::size_t kMostPixelValues = 16;

/// Unpacks one run-length coded row from the start of `rest`. False if there is none.
bool take_packed_row(ByteView& rest, std::size_t stride, Bytes& row) {
  constexpr std::uint8_t kRepeats = 0x80;
  row.clear();
  while (row.size() < stride) {
    if (rest.size() < 2) return false;
    const bool repeats = (rest[0] & kRepeats) != 0;
    const std::size_t count = (rest[0] & ~kRepeats) + 1U;
    const std::size_t stored = repeats ? 1 : count;
    if (row.size() + count > stride || 1 + stored > rest.size()) return false;
    for (std::size_t i = 0; i < count; ++i) row.push_back(rest[repeats ? 1 : 1 + i]);
    rest = rest.subspan(1 + stored);
  }
  return true;
}

/// Learns the code of each pixel value, and notices a contradiction.
class CodeBook {
 public:
  CodeBook() { codes_.fill(-1); }

  bool note(Pixel pixel, int code) {
    int& known = codes_[pixel];
    if (known < 0) known = code;
    return known == code;
  }
  bool note_padding(int code) { return note(kMostPixelValues, code); }

  /// False if all of several colours have one code, as any blank stretch would give them.
  bool fill_in(RowMatch& match) const {
    std::set<int> distinct;
    for (Pixel pixel = 0; pixel < kMostPixelValues; ++pixel) {
      if (codes_[pixel] < 0) continue;
      match.codes[pixel] = codes_[pixel];
      distinct.insert(codes_[pixel]);
    }
    if (codes_.back() >= 0) match.padding = codes_.back();
    return distinct.size() >= std::min<std::size_t>(match.codes.size(), 2);
  }

 private:
  std::array<int, kMostPixelValues + 1> codes_{};
};

bool note_row(std::span<const Pixel> pixels, ByteView row, const RowForm& form, CodeBook& book) {
  const int width = static_cast<int>(pixels.size());
  const int padded_width = static_cast<int>(row.size()) * 8 / form.bits;
  for (int x = 0; x < padded_width; ++x) {
    const int code = code_at(row, x, form);
    if (!(x < width ? book.note(pixels[x], code) : book.note_padding(code))) return false;
  }
  return true;
}

/// Places in the first frame where the colour changes. Plain rows are tried there first, since
/// most of a picture may be blank.
std::vector<Point> probes_of(const Frame& frame) {
  constexpr std::size_t kMostProbes = 32;
  std::vector<Point> probes;
  for (int y = 0; y < frame.size.height && probes.size() < kMostProbes; ++y) {
    for (int x = 1; x < frame.size.width && probes.size() < kMostProbes; ++x) {
      if (frame.at(x, y) == frame.at(x - 1, y)) continue;
      probes.push_back({x - 1, y});
      probes.push_back({x, y});
    }
  }
  return probes;
}

bool passes_probes(const Frame& frame, const std::vector<Point>& probes, ByteView rows,
                   const RowForm& form) {
  const std::size_t stride = row_bytes(frame.size.width, form.bits);
  if (rows.size() < stride * frame.size.height) return false;
  CodeBook book;
  for (const auto [x, y] : probes) {
    if (!book.note(frame.at(x, y), code_at(rows.subspan(y * stride), x, form))) return false;
  }
  return true;
}

std::optional<RowMatch> match_rows(const Sprite& picture, ByteView rows, const RowForm& form) {
  RowMatch match{form};
  CodeBook book;
  ByteView rest = rows;
  Bytes unpacked;
  for (const Frame& frame : picture.frames) {
    const std::size_t stride = row_bytes(frame.size.width, form.bits);
    for (int y = 0; y < frame.size.height; ++y) {
      ByteView row;
      if (form.rle == RleMode::kAlways) {
        if (!take_packed_row(rest, stride, unpacked)) return std::nullopt;
        row = unpacked;
      } else {
        if (rest.size() < stride) return std::nullopt;
        row = rest.first(stride);
        rest = rest.subspan(stride);
      }
      if (!note_row(frame.row(y), row, form, book)) return std::nullopt;
    }
    match.all_frame_bytes = rows.size() - rest.size();
    if (match.first_frame_bytes == 0) match.first_frame_bytes = match.all_frame_bytes;
  }
  return book.fill_in(match) ? std::optional(match) : std::nullopt;
}

std::vector<RowForm> all_row_forms() {
  std::vector<RowForm> forms;
  for (const RleMode rle : {RleMode::kNever, RleMode::kAlways}) {
    for (const int bits : {1, 4, 2, 8}) {
      forms.push_back({bits, DotOrder::kHighBitsLeft, rle});
      if (bits < 8) forms.push_back({bits, DotOrder::kLowBitsLeft, rle});
    }
  }
  return forms;
}

}  // namespace

bool is_telling(const Sprite& picture) {
  constexpr std::size_t kLeastDots = 48;
  constexpr std::size_t kLeastChanges = 8;
  std::size_t dots = 0;
  std::size_t changes = 0;
  for (const Frame& frame : picture.frames) {
    dots += frame.pixels.size();
    for (std::size_t i = 1; i < frame.pixels.size() && changes < kLeastChanges; ++i) {
      if (frame.pixels[i] != frame.pixels[i - 1]) ++changes;
    }
  }
  return dots >= kLeastDots && changes >= kLeastChanges;
}

std::vector<RowMatch> find_rows(const Sprite& picture, ByteView record) {
  static const std::vector<RowForm> forms = all_row_forms();
  const Frame& first = picture.frames.front();
  const std::vector<Point> probes = probes_of(first);
  std::vector<RowMatch> matches;
  for (const RowForm& form : forms) {
    const std::size_t longest_header = kLongestFields + (std::size_t{4} << form.bits);
    for (std::size_t header = 0; header <= longest_header && header < record.size(); ++header) {
      const ByteView rows = record.subspan(header);
      if (form.rle == RleMode::kNever && !passes_probes(first, probes, rows, form)) continue;
      std::optional<RowMatch> match = match_rows(picture, rows, form);
      if (!match) continue;
      match->header_bytes = header;
      matches.push_back(std::move(*match));
    }
  }
  return matches;
}

}  // namespace edipc::adopt
