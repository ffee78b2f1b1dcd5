#include "flasher/line/unit.h"

#include <fmt/core.h>

#include "support/text.h"

namespace edipc {
namespace {

Diagnostic diagnostic_of_failure(const std::exception_ptr& failure) try {
  std::rethrow_exception(failure);
} catch (const std::exception& error) {
  return diagnostic_of(error);
}

Diagnostic refusal_of_unverified(const std::string& reason) {
  return {Severity::kError, "sent, unverified: " + reason,
          "--require-verify or Verify makes that a failure"};
}

std::string lines_of_notes(const FlashReport& report) {
  std::string text;
  for (const std::string& remark : report.notes) text += fmt::format("  {}\n", printable(remark));
  return text;
}

}  // namespace

void judge(Unit& unit, Unverified unverified) {
  FlashReport& report = unit.report;
  const bool needs_proof = unverified == Unverified::kFails;
  unit.error.reset();
  if (unit.failure) {
    report.result = FlashResult::kFailed;
    unit.error = diagnostic_of_failure(unit.failure);
  } else if (needs_proof && !report.doubt.empty()) {
    unit.error = refusal_of_unverified(report.doubt);
  } else if (needs_proof && !unit.unconfirmed.empty()) {
    report.result = FlashResult::kUnverified;
    unit.error = refusal_of_unverified(unit.unconfirmed);
  } else if (unit.after && !unit.after->failure.empty()) {
    report.result = FlashResult::kFailed;
    unit.error = Diagnostic{Severity::kError, unit.after->failure};
  }
  if (unit.error) unit.error->location.file = name_of(unit);
}

std::string_view result_word(const Unit& unit) {
  constexpr std::array<std::string_view, 4> kWords = {"failed", "verified", "sent, unverified",
                                                      "skipped"};
  return kWords[static_cast<int>(unit.report.result)];
}

std::string name_of(const Unit& unit) {
  std::string name = printable(unit.port);
  if (unit.address) name += fmt::format(", address {}", *unit.address);
  if (unit.serial) name += fmt::format(", serial {}", printable(unit.serial->text));
  return name;
}

std::string summary_of(const Unit& unit) {
  const FlashReport& report = unit.report;
  std::string text = fmt::format("{}: {}", name_of(unit), result_word(unit));
  if (report.result == FlashResult::kAlreadyHeld)
    text += ", as the display holds this image already";
  if (report.identity.flash) text += fmt::format(", CRC ${:04X}", report.identity.flash->crc);
  text += fmt::format(" ({} bytes in {:.1f} s, {} retries", with_thousands(report.bytes_sent),
                      seconds_of(unit.time), unit.counts.retries);
  if (unit.counts.waited >= 100ms)
    text += fmt::format(", {:.1f} s waiting for the display", seconds_of(unit.counts.waited));
  return text + ")\n" + lines_of_notes(report);
}

std::string aftermath_of(const Unit& unit) {
  const FlashReport& report = unit.report;
  std::string text;
  if (report.flash_changed && report.sent == Sent::kProbe)
    text = "  its flash is left with the probe, so it must be flashed again\n";
  if (report.flash_changed && report.sent == Sent::kPart)
    text = "  its flash is left with a part of the image, so it must be flashed again\n";
  return text + lines_of_notes(report);
}

}  // namespace edipc
