#include "flasher/programmer.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A damaged packet can have a good checksum, so a failed verification is worth another pass.
constexpr int kMostPasses = 4;

enum class Agreement { kDiffers, kWeak, kProved };

// Assumed: a display reports either the image's own CRC or the one in the preamble. Where the
// image ends in its CRC, the preamble's has only 256 values, and proves nothing.
Agreement compare(const Identity& identity, const Upload& upload) {
  if (!identity.flash || !upload.figures || upload.device != identity.device)
    return Agreement::kDiffers;
  const auto [crc, expected_crc, used] = *identity.flash;
  if (used != upload.figures->size || crc != expected_crc) return Agreement::kDiffers;
  const ImageScheme& scheme = *upload.device->scheme;
  if (crc == upload.figures->crc)
    return scheme.has_closing_crc ? Agreement::kWeak : Agreement::kProved;
  // Where the image is unknown, so is the CRC that a good flash gives.
  if (!upload.image) return Agreement::kWeak;
  return crc == upload.image->stored_crc(scheme) ? Agreement::kProved : Agreement::kDiffers;
}

bool holds(const Identity& identity, const Upload& upload) {
  return compare(identity, upload) == Agreement::kProved;
}

std::optional<int> new_address(const Connection& connection, const FlashJob& job) {
  return job.is_probe ? std::nullopt : connection.options().address_after_restart;
}

void send_and_restart(Connection& connection, const Transfer& transfer, const FlashJob& job,
                      FlashReport& report) {
  const Duration start = connection.now();
  transfer.send(connection, job.progress);
  report.sending_time += connection.now() - start;
  report.bytes_sent += transfer.size();
  connection.await_restart(new_address(connection, job));
}

void ask_again(Connection& connection, FlashReport& report) {
  const Device* device = report.identity.device;
  connection.await_start_up();
  const Identity identity = identify(connection);
  if (identity.device != device) throw LinkError("another display answers after the restart");
  report.identity = identity;
}

bool flash_changes(Connection& connection, const FlashJob& job, FlashReport& report) {
  if (!job.since->image || !job.upload->image || !holds(report.identity, *job.since)) {
    report.notes.emplace_back(
        "the display does not show that it holds the --since file, so all is written");
    return false;
  }
  send_and_restart(connection, Transfer(*job.upload, &*job.since->image), job, report);
  ask_again(connection, report);
  report.only_changes = holds(report.identity, *job.upload);
  if (!report.only_changes)
    report.notes.emplace_back("the changed blocks alone did not verify, so all is written");
  return report.only_changes;
}

[[noreturn]] void fail_verification(const Identity& identity, const Upload& upload,
                                    bool never_changed) {
  const FlashState& state = *identity.flash;
  const std::uint16_t crc =
      upload.image ? upload.image->stored_crc(*upload.device->scheme) : upload.figures->crc;
  // With this image's own header in it, the flash has been written.
  if (state.used == upload.figures->size && state.expected_crc == crc) {
    throw VerificationFailed(
        fmt::format("verification failed: the image in the display is damaged, with "
                    "CRC ${:04X} in place of ${:04X}",
                    state.crc, crc),
        "use a shorter cable or a lower baud rate; if the CRC stays the same, a flash "
        "cell is worn");
  }
  if (never_changed) {
    const std::string_view unprotect = identity.device->link.unprotect;
    throw LinkError(
        unprotect.empty()
            ? "the display took every byte, but its flash is unchanged"
            : "write protection is on: the display took every byte, but its flash is unchanged",
        std::string(unprotect));
  }
  throw VerificationFailed(
      fmt::format("verification failed: the display has {} bytes with CRC ${:04X}, but the file {} "
                  "with ${:04X}",
                  state.used, state.crc, upload.figures->size, crc),
      "use a shorter cable or a lower baud rate; if that does not help, the flash may be worn");
}

FlashResult flash_all(Connection& connection, const Upload& upload, const FlashJob& job,
                      FlashReport& report) {
  const Transfer transfer(upload);
  const Identity& identity = report.identity;
  const auto unverified = [&](const char* reason) {
    report.notes.emplace_back(reason);
    return FlashResult::kUnverified;
  };
  for (int pass = 1;; ++pass) {
    const std::optional<FlashState> before = identity.flash;
    send_and_restart(connection, transfer, job, report);
    // With no known way to restart it again, a question would only stop its timed macros.
    if (upload.blocks.empty() && (!before || !upload.figures)) {
      return unverified(before ? "the file does not say what the flash should hold"
                               : "this display cannot report its flash's CRC");
    }
    ask_again(connection, report);
    if (before && !identity.flash) throw LinkError("the display no longer reports its flash's CRC");
    if (!identity.flash) return unverified("this display cannot report its flash's CRC");
    if (!upload.figures) return unverified("the file does not say what the flash should hold");
    const Agreement agreement = compare(identity, upload);
    if (agreement == Agreement::kProved) return FlashResult::kVerified;
    if (agreement == Agreement::kWeak) {
      return unverified(upload.image
                            ? "the display reports the preamble's CRC, which has only 256 values"
                            : "the file does not say what the flash should hold");
    }
    const bool unchanged = identity.flash == before;
    if (unchanged || pass >= std::min(kMostPasses, connection.options().retries + 1))
      fail_verification(identity, upload, unchanged && pass == 1);
  }
}

// Our questions have stopped the timed macros, and taken the power-on macro's replies.
void restart_again(Connection& connection, const Upload& upload, FlashReport& report) try {
  if (upload.blocks.empty()) return;
  const ByteView tail = ByteView(upload.bytes).subspan(upload.blocks.back().end);
  const ByteView restart = tail.subspan(as_text(tail).find("\033&"));
  for (int attempt = 0;; ++attempt) {
    try {
      connection.send(restart);
      return connection.await_restart({});
    } catch (const Hiccup& hiccup) {
      if (attempt >= connection.options().retries) throw LinkError(hiccup.what());
      connection.recover(hiccup, restart.size());
    }
  }
} catch (const LinkError& error) {
  report.notes.push_back(fmt::format("its last restart is in doubt: {}", error.what()));
}

}  // namespace

void require_fit(const Identity& identity, const Upload& upload) {
  const Device& device = *identity.device;
  if (!device.scheme)
    throw LinkError(fmt::format("the {} has no flash", device.name),
                    "draw on it with `edipc send`");
  if (upload.device != nullptr ? upload.device != &device : !device.scheme->is_guess()) {
    throw LinkError(
        fmt::format(
            "wrong model: the display is an {}, but the file is for {}", device.name,
            upload.device != nullptr ? fmt::format("the {}", upload.device->name) : "another"),
        "connect the right display, or change the source's first line");
  }
  if (!upload.image || !identity.flash_bytes) return;
  const FlashImage& image = *upload.image;
  const std::size_t needed =
      image.data.empty() ? image.size() : device.scheme->system_capacity + image.data.size();
  if (needed > *identity.flash_bytes) {
    throw LinkError(fmt::format("the image needs {} bytes of flash, but the display has {}",
                                with_thousands(needed), with_thousands(*identity.flash_bytes)),
                    "try `edipc build --optimize`");
  }
}

void flash(Connection& connection, const FlashJob& job, FlashReport& report) {
  if (report.identity.device == nullptr) report.identity = identify(connection);
  require_fit(report.identity, *job.upload);
  if ((job.skip_if_held || job.since != nullptr) && holds(report.identity, *job.upload)) {
    report.result = FlashResult::kAlreadyHeld;
  } else if (job.since != nullptr && flash_changes(connection, job, report)) {
    report.result = FlashResult::kVerified;
  } else {
    const Upload* upload = job.before_writing_all ? job.before_writing_all(report) : job.upload;
    report.result = flash_all(connection, *upload, job, report);
  }
  if (!job.is_probe) restart_again(connection, *job.upload, report);
}

}  // namespace edipc
