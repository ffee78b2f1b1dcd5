#include "flasher/transfer.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {
namespace {

bool holds_block(const FlashImage& held, const Upload& upload, const UploadBlock& block) {
  const ImageScheme& scheme = *upload.device->scheme;
  const std::size_t address = offset_of(block.address);
  const bool in_data = address >= scheme.system_capacity;
  const std::string_view area = as_text(in_data ? held.data : held.system);
  const std::size_t offset = address - (in_data ? scheme.system_capacity : 0);
  return offset < area.size() &&
         area.substr(offset).starts_with(
             as_text(upload.bytes).substr(block.payload, block.end - block.payload));
}

/// Without the protocol or handshake lines, only waiting keeps the display's buffer from
/// overflowing.
bool waits_after_blocks(const Connection& connection) {
  return !connection.uses_protocol() && !connection.uses_handshake();
}

}  // namespace

Transfer::Transfer(const Upload& upload, const FlashImage* held) {
  const std::size_t size = upload.bytes.size();
  add(upload.bytes, {0, 0, upload.blocks.empty() ? size : upload.blocks.front().begin});
  for (const UploadBlock& block : upload.blocks) {
    if (held == nullptr || !holds_block(*held, upload, block))
      add(upload.bytes, {block.begin, block.payload, block.end});
  }
  if (!upload.blocks.empty()) add(upload.bytes, {upload.blocks.back().end, size, size});
}

void Transfer::add(ByteView file, const Section& section) {
  const std::size_t start = bytes_.size();
  append(bytes_, file.subspan(section.begin, section.end - section.begin));
  sections_.push_back({start, start + section.payload - section.begin, bytes_.size()});
}

const Transfer::Section& Transfer::section_at(std::size_t offset) const {
  return *std::ranges::upper_bound(sections_, std::min(offset, size() - 1), {}, &Section::end);
}

// Packets run across blocks, which keeps them full. But a header is never cut, because filler
// would make a wrong address of it, and the restart goes alone, after all else is acknowledged.
std::size_t Transfer::packet_end(std::size_t offset, const Connection& connection) const {
  const std::size_t end = std::min(offset + connection.packet_bytes(), size());
  if (waits_after_blocks(connection)) return std::min(end, section_at(offset).end);
  const Section& last = section_at(end - 1);
  return last.begin > offset && (end < last.payload || last.payload == size()) ? last.begin : end;
}

void Transfer::send(Connection& connection, const Progress& progress) const {
  std::size_t previous = 0;
  std::size_t farthest_restart = 0;
  int failures = 0;
  for (std::size_t offset = 0; offset < size();) {
    const std::size_t end = packet_end(offset, connection);
    try {
      connection.send(ByteView(bytes_).subspan(offset, end - offset));
      if (waits_after_blocks(connection) && end == section_at(offset).end && end < size())
        connection.collect();
      previous = std::exchange(offset, end);
      if (progress) progress(offset, size());
    } catch (const Hiccup& hiccup) {
      // Noise may have passed for the last ACK, so the packet before this one is in doubt too.
      const std::size_t restart = section_at(previous).begin;
      failures = restart > farthest_restart ? 1 : failures + 1;
      farthest_restart = std::max(farthest_restart, restart);
      if (failures > connection.options().retries) {
        throw LinkError(fmt::format("the block at offset {} failed {} times: {}", restart, failures,
                                    hiccup.what()),
                        "use a shorter cable or a lower baud rate, or raise --retries");
      }
      const std::size_t unfinished =
          std::max(section_at(offset).end - offset, section_at(end).end - end);
      connection.recover(hiccup, sections_.size() > 1 ? unfinished : 0);
      offset = previous = restart;
    }
  }
}

}  // namespace edipc
