#include "flasher/programmer.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A damaged packet can have a good checksum, so a failed verification is worth another pass.
constexpr int kMostPasses = 4;

// Assumed: a display reports either the image's own CRC or the one in the preamble.
bool holds(const Identity& identity, const Upload& upload) {
  if (!identity.flash || !upload.figures || upload.device != identity.device) return false;
  const auto is_ours = [&](std::uint16_t crc) {
    return crc == upload.figures->crc ||
           (upload.image && crc == upload.image->stored_crc(*upload.device->scheme));
  };
  return identity.flash->used == upload.figures->size && is_ours(identity.flash->crc) &&
         is_ours(identity.flash->expected_crc);
}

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

void send_and_restart(Connection& connection, const Transfer& transfer, const FlashJob& job,
                      FlashReport& report) {
  const Duration start = connection.now();
  transfer.send(connection, job.progress);
  report.sending_time += connection.now() - start;
  report.bytes_sent += transfer.size();
  connection.await_restart();
  report.identity = identify(connection);
}

/// Where the image is unknown, so is the CRC that a good flash gives; the size still has to match.
bool can_verify(const Identity& identity, const Upload& upload) {
  if (!identity.flash || !upload.figures) return false;
  const FlashState& state = *identity.flash;
  const bool plausible = state.used == upload.figures->size && state.crc == state.expected_crc;
  return upload.image || holds(identity, upload) || !plausible;
}

bool flash_changes(Connection& connection, const FlashJob& job, FlashReport& report) {
  if (!job.since->image || !job.upload->image || !holds(report.identity, *job.since)) {
    report.notes.emplace_back(
        "the display does not show that it holds the --since file, so all is written");
    return false;
  }
  send_and_restart(connection, Transfer(*job.upload, &*job.since->image), job, report);
  report.only_changes = holds(report.identity, *job.upload);
  if (!report.only_changes)
    report.notes.emplace_back("the changed blocks alone did not verify, so all is written");
  return report.only_changes;
}

FlashResult flash_all(Connection& connection, const FlashJob& job, FlashReport& report) {
  const Upload& upload = *job.upload;
  const Transfer transfer(upload);
  const Identity& identity = report.identity;
  for (int pass = 1;; ++pass) {
    const std::optional<FlashState> before = identity.flash;
    send_and_restart(connection, transfer, job, report);
    if (before && !identity.flash) throw LinkError("the display no longer reports its flash's CRC");
    if (!can_verify(identity, upload)) {
      report.notes.emplace_back(identity.flash ? "the file does not say what the flash should hold"
                                               : "this display cannot report its flash's CRC");
      return FlashResult::kUnverified;
    }
    if (holds(identity, upload)) return FlashResult::kVerified;
    if (pass == 1 && identity.flash == before) {
      throw LinkError(
          "write protection is on: the display took every byte, but its flash is unchanged",
          std::string(identity.device->link.unprotect));
    }
    if (pass >= std::min(kMostPasses, connection.options().retries + 1) ||
        identity.flash == before) {
      throw LinkError(
          fmt::format("verification failed: the display has {} bytes with CRC ${:04X}, but the "
                      "file {} with ${:04X}",
                      identity.flash->used, identity.flash->crc, upload.figures->size,
                      upload.image ? upload.image->stored_crc(*upload.device->scheme)
                                   : upload.figures->crc),
          "use a shorter cable or a lower baud rate; if that does not help, the flash may be worn");
    }
  }
}

}  // namespace

void flash(Connection& connection, const FlashJob& job, FlashReport& report) {
  report.identity = identify(connection);
  require_fit(report.identity, *job.upload);
  if ((job.skip_if_held || job.since != nullptr) && holds(report.identity, *job.upload)) {
    report.result = FlashResult::kAlreadyHeld;
  } else if (job.since != nullptr && flash_changes(connection, job, report)) {
    report.result = FlashResult::kVerified;
  } else {
    report.result = flash_all(connection, job, report);
  }
}

}  // namespace edipc
