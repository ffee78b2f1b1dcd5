#include "adopt/unwrap.h"

#include <fmt/core.h>

#include "adopt/limits.h"

namespace edipc::adopt {
namespace {

constexpr std::string_view kWriteCommand = "\033&";
constexpr std::size_t kLongestProgress = 64;

/// Adds a block's bytes to its area. False if they continue none, and cannot start the second.
bool store_block(const WrappedBlock& block, ByteView payload, Unwrapped& result) {
  FlashImage& image = result.image;
  if (result.data_start == 0 && block.address == image.system.size()) {
    append(image.system, payload);
    return true;
  }
  const bool starts_data = result.data_start == 0 && block.address > image.system.size();
  if (starts_data && !image.system.empty()) result.data_start = block.address;
  if (result.data_start == 0 || block.address != result.data_start + image.data.size())
    return false;
  append(image.data, payload);
  return true;
}

/// Reads blocks for as long as they follow each other. The rest is the epilogue.
Unwrapped read_chain(ByteView file, std::size_t address_bytes, std::size_t length_bytes) {
  Unwrapped result{address_bytes, length_bytes};
  const std::size_t header_bytes = kWriteCommand.size() + 2 + address_bytes + length_bytes;
  std::size_t end = 0;
  while (true) {
    const ByteView rest = file.subspan(end);
    const std::size_t distance = as_text(rest).find(kWriteCommand);
    const std::size_t farthest = end == 0 ? kLongestWrapping : kLongestProgress;
    if (distance > farthest || distance + header_bytes > rest.size()) break;

    ByteReader reader(rest, distance + kWriteCommand.size());
    WrappedBlock block{.before = rest.first(distance)};
    block.letter = static_cast<char>(reader.u8());
    block.address = reader.le(address_bytes);
    block.bytes = reader.le(length_bytes);
    if (reader.u8() != 'W' || block.bytes == 0 || block.bytes > reader.remaining()) break;
    if (!store_block(block, reader.take(block.bytes), result)) break;
    result.blocks.push_back(block);
    end += reader.offset();
  }
  result.epilogue = file.subspan(end);
  return result;
}

/// Anything after the last block must hold the restart, or a cut file would pass for a whole one.
bool ends_properly(const Unwrapped& chain) {
  const std::string_view epilogue = as_text(chain.epilogue);
  if (chain.blocks.empty() || epilogue.size() > kLongestWrapping) return false;
  const std::size_t command = epilogue.find(kWriteCommand);
  if (command == std::string_view::npos) return true;
  const std::size_t action = command + 3 + chain.address_bytes + chain.length_bytes;
  return action < epilogue.size() && epilogue[action] != 'W';
}

}  // namespace

ByteView Unwrapped::from(std::size_t address) const {
  const bool is_data = is_in_data_area(address);
  const ByteView area = is_data ? image.data : image.system;
  const std::size_t offset = address - (is_data ? data_start : 0);
  return area.subspan(std::min(offset, area.size()));
}

Unwrapped unwrap(ByteView file) {
  if (file.size() > kLargestFile) {
    throw InputError(fmt::format("it is past the limit of {} MiB", kLargestFile >> 20));
  }
  std::optional<Unwrapped> best;
  std::size_t farthest = 0;
  for (const std::size_t address_bytes : {3, 2, 4}) {
    for (const std::size_t length_bytes : {3, 2, 4, 1}) {
      Unwrapped chain = read_chain(file, address_bytes, length_bytes);
      farthest = std::max(farthest, file.size() - chain.epilogue.size());
      if (!ends_properly(chain)) continue;
      if (!best || chain.epilogue.size() < best->epilogue.size()) best = std::move(chain);
    }
  }
  if (best) return std::move(*best);
  if (farthest == 0) throw InputError("it has no block that writes to address 0");
  throw InputError(fmt::format("its blocks break off at offset {}", farthest));
}

}  // namespace edipc::adopt
