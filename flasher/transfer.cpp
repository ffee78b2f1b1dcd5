#include "flasher/transfer.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {
namespace {

/// Every block of a vendor's TFT file starts at a multiple of this.
constexpr std::size_t kGrain = 1024;

}  // namespace

Transfer::Transfer(const Upload& upload, const FlashImage* held) {
  const std::size_t size = upload.bytes.size();
  add(upload.bytes, {0, 0, upload.blocks.empty() ? size : upload.blocks.front().begin});
  for (const UploadBlock& block : upload.blocks) {
    if (held != nullptr) {
      add_changes(upload, block, *held);
    } else {
      add(upload.bytes, {block.begin, block.payload, block.end});
    }
  }
  if (!upload.blocks.empty()) add(upload.bytes, {upload.blocks.back().end, size, size});
}

void Transfer::add(ByteView file, const Section& section) {
  const std::size_t start = bytes_.size();
  append(bytes_, file.subspan(section.begin, section.end - section.begin));
  sections_.push_back({start, start + section.payload - section.begin, bytes_.size()});
}

// A large block is cut down to the kilobytes from its first change to its last.
void Transfer::add_changes(const Upload& upload, const UploadBlock& block, const FlashImage& held) {
  const bool in_data = upload.layout.is_in_data_area(block.address);
  const std::size_t area_start = in_data ? upload.layout.system_capacity : 0;
  const std::string_view area = as_text(in_data ? held.data : held.system);
  const std::string_view old =
      area.substr(std::min(area.size(), offset_of(block.address) - area_start));
  const std::string_view wanted =
      as_text(upload.bytes).substr(block.payload, block.end - block.payload);
  const std::size_t grain = in_data ? kGrain : wanted.size();
  std::size_t begin = wanted.size();
  std::size_t end = 0;
  for (std::size_t at = 0; at < wanted.size(); at += grain) {
    if (old.substr(std::min(at, old.size())).starts_with(wanted.substr(at, grain))) continue;
    begin = std::min(begin, at);
    end = std::min(at + grain, wanted.size());
  }
  if (end == 0) return;
  Bytes part = upload.header_for_part(block, begin, end - begin);
  const std::size_t header = part.size();
  append(part, wanted.substr(begin, end - begin));
  add(part, {0, header, part.size()});
}

const Transfer::Section& Transfer::section_at(std::size_t offset) const {
  return *std::ranges::upper_bound(sections_, std::min(offset, size() - 1), {}, &Section::end);
}

// Packets run across blocks, which keeps them full. But a header is never cut, because filler
// would make a wrong address of it, and the restart goes alone, after all else is acknowledged.
std::size_t Transfer::packet_end(std::size_t offset, const Connection& connection) const {
  const std::size_t end = std::min(offset + connection.packet_bytes(), size());
  if (!connection.has_flow_control()) return std::min(end, section_at(offset).end);
  const Section& last = section_at(end - 1);
  const bool cuts_header = end < last.payload;
  const bool is_restart = last.payload == size();
  return last.begin > offset && (cuts_header || is_restart) ? last.begin : end;
}

void Transfer::send(Connection& connection, const Progress& progress,
                    const std::function<void()>& after_slip) const {
  std::size_t previous = 0;
  std::size_t farthest_restart = 0;
  int failures = 0;
  for (std::size_t offset = 0; offset < size();) {
    const std::size_t end = packet_end(offset, connection);
    try {
      connection.send(ByteView(bytes_).subspan(offset, end - offset));
      // Before the restart, so that it comes at a known time however slow the writes are.
      const bool waits = end == sections_.back().begin ||
                         (!connection.has_flow_control() && end == section_at(offset).end);
      if (waits && end < size()) connection.await_write();
      previous = offset;
      offset = end;
      if (progress) progress(offset, size());
    } catch (const Hiccup& hiccup) {
      // Noise may have passed for the last ACK, so the packet before this one is in doubt too.
      const std::size_t restart = section_at(previous).begin;
      failures = restart > farthest_restart ? 1 : failures + 1;
      farthest_restart = std::max(farthest_restart, restart);
      if (failures > connection.options().retries) {
        throw BrokenLink(fmt::format("the block at offset {} failed {} times: {}", restart,
                                     failures, hiccup.what()),
                         "use a shorter cable or a lower baud rate, or raise --retries");
      }
      const std::size_t unfinished =
          std::max(section_at(offset).end - offset, section_at(end).end - end);
      connection.recover(hiccup, sections_.size() > 1 ? unfinished : 0);
      after_slip();
      offset = restart;
      previous = restart;
    }
  }
}

}  // namespace edipc
