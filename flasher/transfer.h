// Sends an upload's blocks, and recovers from slips.
#pragma once

#include "backends/images/upload.h"
#include "flasher/connection.h"

namespace edipc {

/// Gets the bytes that are through, and all that there are.
using Progress = std::function<void(std::size_t, std::size_t)>;

/// An upload file, or those of its blocks that are needed, ready to be sent.
class Transfer {
 public:
  /// With `held`, the blocks that it has already are left out.
  explicit Transfer(const Upload& upload, const FlashImage* held = nullptr);

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }

  /// After a slip it goes back to the start of a block, since each carries its address, unless
  /// `after_slip` throws. Throws LinkError.
  void send(Connection& connection, const Progress& progress,
            const std::function<void()>& after_slip) const;

 private:
  /// The preamble, a block or the restart. Its bytes before `payload` stay in one packet.
  struct Section {
    std::size_t begin;
    std::size_t payload;
    std::size_t end;
  };

  void add(ByteView file, const Section& section);
  void add_changes(const Upload& upload, const UploadBlock& block, const FlashImage& held);
  [[nodiscard]] const Section& section_at(std::size_t offset) const;
  [[nodiscard]] std::size_t packet_end(std::size_t offset, const Connection& connection) const;

  Bytes bytes_;
  std::vector<Section> sections_;
};

}  // namespace edipc
