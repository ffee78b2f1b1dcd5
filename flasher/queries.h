// Questions to a display. All throw LinkError.
#pragma once

#include "backends/images/image.h"
#include "flasher/connection.h"

namespace edipc {

class UnreadableHardcopy : public LinkError {
 public:
  using LinkError::LinkError;
};

struct FlashState {
  std::uint16_t crc = 0;
  /// What the image says that its CRC should be.
  std::uint16_t expected_crc = 0;
  std::size_t used = 0;
  bool operator==(const FlashState&) const = default;
};

struct Identity {
  const Device* device = nullptr;
  /// Empty for a display that cannot answer.
  std::string version{};
  Firmware firmware{};
  /// These need `#SI`.
  std::optional<Size> screen{};
  std::optional<std::size_t> flash_bytes{};
  std::optional<FlashState> flash{};
  /// It is edipc's own virtual display, and so no evidence about real ones.
  bool is_virtual = false;
};

/// Also makes the connection fit the model.
Identity identify(Connection& connection);

/// Nothing if the display does not keep one.
std::optional<Bytes> ask_title(Connection& connection, const Identity& identity);

/// What the display sends for a hardcopy of `area`, undecoded.
Bytes ask_raw_hardcopy(Connection& connection, const Device& device, const Rect& area);
/// A display that can send only its whole screen does so.
Picture ask_hardcopy(Connection& connection, const Identity& identity, const Rect& area);

}  // namespace edipc
