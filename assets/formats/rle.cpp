#include "assets/formats/rle.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kLongestPacket = 128;
constexpr std::uint8_t kRepeatFlag = 0x80;

struct RlePacket {
  std::size_t units = 0;
  /// One unit stands for all.
  bool repeats = false;
};

/// Writes the packets of one row into room that the caller made. A unit is a byte, or a pixel at
/// 16 bits.
template <typename Unit>
class RowPacker {
 public:
  RowPacker(std::span<const Unit> row, std::uint8_t*& out) : row_(row), out_(out) {}

  void pack_as_vendor() {
    for (std::size_t at = 0; at < row_.size();) {
      std::size_t end = at + 1;
      while (end < row_.size() && row_[end] == row_[at]) ++end;
      const bool repeat = end - at > 1;
      if (!repeat) {
        while (end + 1 < row_.size() && row_[end] != row_[end + 1]) ++end;
        if (end + 1 == row_.size()) ++end;
      }
      while (at < end)
        at += put(at, {.units = std::min(end - at, kLongestPacket), .repeats = repeat});
    }
  }

  // cost[i] is the shortest encoding of the units from i on.
  void pack_shortest() {
    const std::size_t count = row_.size();
    std::vector<std::size_t> cost(count + 1);
    std::vector<RlePacket> choice(count);
    const auto literal_cost = [&](std::size_t end) { return end * sizeof(Unit) + cost[end]; };
    std::deque<std::size_t> literal_ends;
    std::size_t run = 0;
    for (std::size_t at = count; at-- > 0;) {
      run = at + 1 < count && row_[at] == row_[at + 1] ? std::min(run + 1, kLongestPacket) : 1;
      while (!literal_ends.empty() && literal_cost(literal_ends.back()) > literal_cost(at + 1)) {
        literal_ends.pop_back();
      }
      literal_ends.push_back(at + 1);
      if (literal_ends.front() > at + kLongestPacket) literal_ends.pop_front();
      const std::size_t literal = 1 + literal_cost(literal_ends.front()) - at * sizeof(Unit);
      const std::size_t repeat = 1 + sizeof(Unit) + cost[at + run];
      cost[at] = std::min(literal, repeat);
      const bool repeats = repeat < literal;
      choice[at] = {.units = repeats ? run : literal_ends.front() - at, .repeats = repeats};
    }
    for (std::size_t at = 0; at < count;) at += put(at, choice[at]);
  }

 private:
  std::size_t put(std::size_t at, RlePacket packet) {
    std::uint8_t* out = out_;
    *out++ = static_cast<std::uint8_t>((packet.units - 1) | (packet.repeats ? kRepeatFlag : 0));
    for (const Unit unit : row_.subspan(at, packet.repeats ? 1 : packet.units)) {
      *out++ = static_cast<std::uint8_t>(unit);
      if constexpr (sizeof(Unit) == 2) *out++ = static_cast<std::uint8_t>(unit >> 8);
    }
    out_ = out;
    return packet.units;
  }

  std::span<const Unit> row_;
  std::uint8_t*& out_;
};

/// The vendor's RLE of a frame at 16 bits has at least a pixel for each change, a packet for
/// each run, and one for the single pixels after it.
std::size_t least_rle_bytes(const Frame& frame) {
  std::size_t total = 0;
  for (int y = 0; y < frame.size.height; ++y) {
    const std::span<const Pixel> row = frame.row(y);
    std::uint16_t changes = 0;
    std::uint16_t packets = 0;
    for (std::size_t x = 2; x + 1 < row.size(); ++x) {
      // As numbers and without branches, so that the compiler takes several pixels at once.
      const std::uint16_t was_run = row[x - 2] == row[x - 1] ? 1 : 0;
      const std::uint16_t is_run = row[x - 1] == row[x] ? 1 : 0;
      const std::uint16_t will_run = row[x] == row[x + 1] ? 1 : 0;
      const auto starts_run = static_cast<std::uint16_t>(is_run & ~was_run);
      const auto starts_singles = static_cast<std::uint16_t>(was_run & ~is_run & ~will_run);
      changes = static_cast<std::uint16_t>(changes + 1 - is_run);
      packets = static_cast<std::uint16_t>(packets + starts_run + starts_singles);
    }
    total += changes * sizeof(Pixel) + packets;
  }
  return total;
}

Bytes compress(const Frame& frame, int depth, RleMode mode) {
  Bytes bytes;
  Bytes plain_row;
  Bytes packets(2 * row_bytes(frame.size.width, depth));
  for (int y = 0; y < frame.size.height; ++y) {
    std::uint8_t* end = packets.data();
    const auto pack = [&](auto packer) {
      if (mode == RleMode::kShortest) {
        packer.pack_shortest();
      } else {
        packer.pack_as_vendor();
      }
    };
    if (depth == 16) {
      pack(RowPacker<Pixel>(frame.row(y), end));
    } else {
      plain_row.clear();
      append_row(plain_row, frame.row(y), depth);
      pack(RowPacker<std::uint8_t>(plain_row, end));
    }
    bytes.insert(bytes.end(), packets.data(), end);
  }
  return bytes;
}

}  // namespace

PackedFrame pack_frame(const Frame& frame, int depth, RleMode mode) {
  const std::size_t plain_size = row_bytes(frame.size.width, depth) * frame.size.height;
  constexpr std::size_t kVendorsPercent = 90;
  // Counting is far quicker than packing, and rules most photos out.
  if (mode == RleMode::kWherePays && depth == 16 &&
      least_rle_bytes(frame) * 100 >= plain_size * kVendorsPercent)
    mode = RleMode::kNever;
  if (mode != RleMode::kNever && plain_size > 0) {
    Bytes bytes = compress(frame, depth, mode);
    const std::size_t percent = mode == RleMode::kShortest ? 100 : kVendorsPercent;
    if (mode == RleMode::kAlways || bytes.size() * 100 < plain_size * percent) {
      return {std::move(bytes), true};
    }
  }
  PackedFrame packed;
  packed.bytes.reserve(plain_size);
  append_rows(packed.bytes, frame, depth);
  return packed;
}

Frame read_rle_rows(ByteReader& reader, Size size, int depth) {
  if (area(size) == 0) return {};
  const std::size_t unit = depth == 16 ? 2 : 1;
  const std::size_t stride = row_bytes(size.width, depth);
  Frame frame{.size = size};
  Bytes row;
  for (int y = 0; y < size.height; ++y) {
    for (row.clear(); row.size() < stride;) {
      const std::uint8_t code = reader.u8();
      const std::size_t length = ((code & ~kRepeatFlag) + 1) * unit;
      if (row.size() + length > stride) {
        throw InputError(
            fmt::format("the RLE packet at offset {} overruns its row", reader.offset() - 1));
      }
      const ByteView data = reader.take((code & kRepeatFlag) != 0 ? unit : length);
      for (std::size_t i = 0; i < length; ++i) {
        row.push_back(data[data.size() == unit ? i & (unit - 1) : i]);
      }
    }
    unpack_row(row, size.width, depth, frame.pixels);
  }
  return frame;
}

}  // namespace edipc
