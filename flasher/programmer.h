// Writes an upload to a display and verifies it.
#pragma once

#include "flasher/queries.h"
#include "flasher/transfer.h"

namespace edipc {

struct FlashJob {
  const Upload* upload = nullptr;
  /// If the display holds this, only the blocks that differ are written.
  const Upload* since = nullptr;
  bool skip_if_held = false;
  Progress progress{};
};

enum class FlashResult { kFailed, kVerified, kUnverified, kAlreadyHeld };

/// Filled in as the flash goes, so that it also tells of one that fails.
struct FlashReport {
  FlashResult result = FlashResult::kFailed;
  /// As last asked.
  Identity identity{};
  std::size_t bytes_sent = 0;
  Duration sending_time{};
  bool only_changes = false;
  /// Why it is unverified, or why `since` could not be used.
  std::vector<std::string> notes{};
};

/// Checks that the file fits the display, writes it and verifies it. Throws LinkError.
void flash(Connection& connection, const FlashJob& job, FlashReport& report);

}  // namespace edipc
