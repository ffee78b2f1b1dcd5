// Writes an upload to a display and verifies it.
#pragma once

#include "flasher/queries.h"
#include "flasher/transfer.h"

namespace edipc {

/// All was sent, but the display holds something else.
class VerificationFailed : public LinkError {
 public:
  using LinkError::LinkError;
};

struct FlashReport;

struct FlashJob {
  const Upload* upload = nullptr;
  /// If the display holds this, only the blocks that differ are written.
  const Upload* since = nullptr;
  bool skip_if_held = false;
  Progress progress{};
  /// Called before all is written; it may use the display, and give another upload.
  std::function<const Upload*(FlashReport&)> before_writing_all{};
  /// A probe is asked questions next, and so is not restarted after its verification.
  bool is_probe = false;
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

/// Throws LinkError unless the file is for this model and fits its flash.
void require_fit(const Identity& identity, const Upload& upload);

/// Writes the file, verifies it, and leaves the display as it is after power-on. The report may
/// bring the display's identity. Throws LinkError.
void flash(Connection& connection, const FlashJob& job, FlashReport& report);

}  // namespace edipc
