#include "flasher/line/unit.h"

#include <fmt/chrono.h>

#include <nlohmann/json.hpp>

#include "support/text.h"

namespace edipc {

std::string_view result_word(const Unit& unit) {
  constexpr std::array<std::string_view, 4> kWords = {"failed", "verified", "sent, unverified",
                                                      "skipped"};
  return kWords[static_cast<int>(unit.report.result)];
}

std::string name_of(const Unit& unit) {
  std::string name = printable(unit.port);
  if (unit.address) name += fmt::format(", address {}", *unit.address);
  return unit.serial ? fmt::format("{}, serial {}", name, *unit.serial) : name;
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
  text += ")\n";
  for (const std::string& remark : report.notes) text += fmt::format("  {}\n", printable(remark));
  return text;
}

std::string record_of(const Unit& unit, const Path& file) {
  using Record = nlohmann::ordered_json;
  const FlashReport& report = unit.report;
  const Identity& identity = report.identity;
  const auto if_known = [](bool known, const auto& value) {
    return known ? Record(value()) : Record();
  };
  const auto rounded = [](Duration time) { return static_cast<double>(time / 1ms) / 1000; };
  const Record record = {
      {"port", unit.port},
      {"address", if_known(unit.address.has_value(), [&] { return *unit.address; })},
      {"serial", if_known(unit.serial.has_value(), [&] { return *unit.serial; })},
      {"result", result_word(unit)},
      {"ok", !unit.error},
      {"time", fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))},
      {"device", if_known(identity.device != nullptr, [&] { return identity.device->name; })},
      {"firmware", if_known(!identity.version.empty(), [&] { return identity.version; })},
      {"baud", if_known(unit.baud > 0, [&] { return unit.baud; })},
      {"file", file.string()},
      {"sha256", unit.sha256},
      {"crc", if_known(identity.flash.has_value(),
                       [&] { return fmt::format("{:04X}", identity.flash->crc); })},
      {"bytes_sent", report.bytes_sent},
      {"only_changes", report.only_changes},
      {"retries", unit.counts.retries},
      {"refused_packets", unit.counts.refused},
      {"seconds", rounded(unit.time)},
      {"sending_seconds", rounded(report.sending_time)},
      {"waiting_seconds", rounded(unit.counts.waited)},
      {"notes", report.notes},
      {"error", if_known(unit.error.has_value(), [&] { return unit.error->message; })}};
  return record.dump(-1, ' ', false, Record::error_handler_t::replace) + '\n';
}

}  // namespace edipc
