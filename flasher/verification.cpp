#include "flasher/verification.h"

#include <fmt/core.h>

#include "flasher/programmer.h"
#include "support/text.h"

namespace edipc {
namespace {

/// The image's own CRC where the image is known, and else the preamble's.
std::uint16_t crc_of(const Upload& upload) {
  if (upload.image) return upload.stored_crc();
  return upload.figures.value_or(ImageFigures()).crc;
}

Agreement weak(std::string doubt) { return {Agreement::Kind::kWeak, std::move(doubt)}; }

}  // namespace

// Assumed: a display reports either the image's own CRC or the one in the preamble. Where the
// image ends in its CRC, the preamble's has only 256 values, and proves nothing.
Agreement compare(const Identity& identity, const Upload& upload) {
  constexpr const char* kUnknownImage = "the file does not say what the flash should hold";
  if (!identity.flash) return weak("this display cannot report its flash's CRC");
  if (!upload.figures) return weak(kUnknownImage);
  const auto [crc, expected_crc, used] = *identity.flash;
  if (upload.device != identity.device || crc != expected_crc) return {};

  const bool is_own_crc = upload.image && crc == crc_of(upload);
  const bool is_preamble_crc = crc == upload.figures->crc;
  const bool preamble_proves = !upload.layout.has_closing_checksum();
  const bool crc_proves = is_preamble_crc ? preamble_proves : is_own_crc;
  if (used != upload.figures->size) {
    if (!crc_proves) return {};
    return weak(fmt::format(
        "the display reports the image's CRC, but {} used bytes where edipc expects {}; how a "
        "display counts them is only assumed",
        with_thousands(used), with_thousands(upload.figures->size)));
  }
  if (crc_proves) return {Agreement::Kind::kProved};
  // Where the image is unknown, so is the CRC that a good flash gives.
  if (!upload.image) return weak(kUnknownImage);
  if (!is_preamble_crc && upload.layout.origin == LayoutOrigin::kLearnt)
    return weak("the display reports the image's length, but what its CRC covers is unknown");
  if (!is_preamble_crc) return {};
  return weak("the display reports the preamble's CRC, which has only 256 values");
}

bool has_header_of(const Identity& identity, const Upload& upload) {
  if (!identity.flash || !upload.figures) return false;
  const std::uint16_t expected = identity.flash->expected_crc;
  return expected == crc_of(upload) || expected == upload.figures->crc;
}

void fail_verification(const Identity& identity, const Upload& upload, Trend trend) {
  const FlashState state = identity.flash.value_or(FlashState());
  const std::size_t size = upload.figures.value_or(ImageFigures()).size;
  std::string remedy =
      "use a shorter cable or a lower baud rate; if the CRC stays the same, a flash cell is worn";
  if (trend != Trend::kVaries) {
    remedy =
        "the figures repeat, so the cable is not the cause: either a flash cell is worn, or this "
        "display reckons them otherwise than edipc assumes, which `edipc calibrate` shows";
  }
  if (has_header_of(identity, upload)) {
    throw VerificationFailed(
        fmt::format("verification failed: the display reports its image as damaged, with "
                    "CRC ${:04X} in place of ${:04X}",
                    state.crc, state.expected_crc),
        remedy);
  }
  if (trend == Trend::kNeverChanged) {
    const std::string_view unprotect = identity.device->link.unprotect;
    const std::string cause = "the display took every byte, but its flash is unchanged";
    if (unprotect.empty()) throw LinkError(cause);
    throw LinkError("write protection is on: " + cause, std::string(unprotect));
  }
  throw VerificationFailed(
      fmt::format("verification failed: the display has {} bytes with CRC ${:04X}, but the file {} "
                  "with ${:04X}",
                  state.used, state.crc, size, crc_of(upload)),
      remedy);
}

}  // namespace edipc
