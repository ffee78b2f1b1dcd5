#include "flasher/line/record.h"

#include <fmt/chrono.h>

#include <nlohmann/json.hpp>

#include "support/text.h"

namespace edipc {
namespace {

using Record = nlohmann::ordered_json;

constexpr std::string_view kNoteColumn = "note_";

double rounded_seconds(Duration time) { return static_cast<double>(time / 1ms) / 1000; }

Record serial_field(const std::optional<Serial>& serial) {
  if (!serial) return nullptr;
  return serial->count ? Record(*serial->count) : Record(serial->text);
}

Record fields_of(const Unit& unit, const RunFacts& run) {
  constexpr std::array<std::string_view, 4> kSent = {"nothing", "probe", "part", "all"};
  const FlashReport& report = unit.report;
  const Identity& identity = report.identity;
  const Record unknown;
  Record record;
  record["port"] = unit.port;
  record["address"] = unit.address ? Record(*unit.address) : unknown;
  record["serial"] = serial_field(unit.serial);
  record["result"] = result_word(unit);
  record["ok"] = !unit.error;
  record["time"] = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)));
  record["device"] = identity.device != nullptr ? Record(identity.device->name) : unknown;
  record["firmware"] = identity.version.empty() ? unknown : Record(identity.version);
  record["baud"] = unit.baud > 0 ? Record(unit.baud) : unknown;
  record["file"] = run.file.string();
  record["sha256"] = unit.sha256.empty() ? unknown : Record(unit.sha256);
  record["inputs_sha256"] = unit.inputs_sha256;
  record["crc"] = identity.flash ? Record(fmt::format("{:04X}", identity.flash->crc)) : unknown;
  record["sent"] = kSent[static_cast<int>(report.sent)];
  record["flash_changed"] = report.flash_changed;
  record["bytes_sent"] = report.bytes_sent;
  record["only_changes"] = report.only_changes;
  record["retries"] = unit.counts.retries;
  record["refused_packets"] = unit.counts.refused;
  record["seconds"] = rounded_seconds(unit.time);
  record["sending_seconds"] = rounded_seconds(report.sending_time);
  record["waiting_seconds"] = rounded_seconds(unit.counts.waited);
  record["notes"] = report.notes;
  record["error"] = unit.error ? Record(unit.error->message) : unknown;
  record["after_ok"] = unit.after ? Record(unit.after->failure.empty()) : unknown;
  record["note"] = run.notes;
  return record;
}

bool spreadsheet_keeps(std::string_view text) {
  constexpr std::array<std::string_view, 21> kMisread = {
      "true", "false", "wahr", "falsch", "jan", "feb", "mar", "mär", "mrz", "apr", "may",
      "mai",  "jun",   "jul",  "aug",    "sep", "oct", "okt", "nov", "dec", "dez"};
  const std::string lower = to_lower(text);
  if (lower.empty() || lower[0] == '/') return true;
  if (lower[0] < 'a' || lower[0] > 'z') return false;
  const bool has_digit = lower.find_first_of("0123456789") != std::string::npos;
  return std::ranges::none_of(kMisread, [&](std::string_view word) {
    return lower == word || (has_digit && lower.starts_with(word));
  });
}

std::string csv_quoted(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string csv_cell(const std::string& column, const Record& value) {
  if (value.is_null()) return {};
  if (!value.is_string() && !value.is_array()) return value.dump();
  std::string text;
  for (const Record& part : value) {
    if (!text.empty()) text += "; ";
    text += printable(part.get<std::string>());
  }
  // Some, such as 1E10, look like numbers, and all should look alike.
  if (column == "crc") return csv_quoted('\'' + text);
  const bool has_safe_shape = column == "time" || column == "sha256" || column == "inputs_sha256";
  if (has_safe_shape || spreadsheet_keeps(text)) return csv_quoted(text);
  return csv_quoted('\'' + text);
}

}  // namespace

std::string record_of(const Unit& unit, const RunFacts& run) {
  return fields_of(unit, run).dump(-1, ' ', false, Record::error_handler_t::replace) + '\n';
}

std::vector<std::string> csv_columns(const RunFacts& run) {
  const Record fields = fields_of({}, run);
  std::vector<std::string> columns;
  for (const auto& field : fields.items()) {
    if (field.key() != "note") columns.push_back(field.key());
  }
  for (const auto& [key, value] : run.notes) columns.push_back(std::string(kNoteColumn) + key);
  return columns;
}

std::string csv_heading(const std::vector<std::string>& columns) {
  // Without a byte order mark, Excel does not take the file for UTF-8.
  std::string heading = "\xEF\xBB\xBF";
  for (const std::string& column : columns) heading.append(column).append(",");
  heading.pop_back();
  return heading + "\r\n";
}

std::string csv_row(std::string_view record, const std::vector<std::string>& columns) {
  Record fields = Record::parse(record);
  const Record notes = fields["note"];
  fields.erase("note");
  for (const auto& note : notes.items())
    fields[std::string(kNoteColumn) + note.key()] = note.value();
  std::string row;
  for (const std::string& column : columns)
    row.append(csv_cell(column, fields[column])).append(",");
  row.pop_back();
  return row + "\r\n";
}

std::vector<std::string> csv_cells(std::string_view line) {
  std::vector<std::string> cells(1);
  bool in_quotes = false;
  char previous = 0;
  for (const char c : trim(line)) {
    if (c == '"') {
      if (!in_quotes && previous == '"') cells.back() += c;
      in_quotes = !in_quotes;
    } else if (c == ',' && !in_quotes) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
    previous = c;
  }
  for (std::string& cell : cells) {
    if (cell.starts_with('\'')) cell.erase(0, 1);
  }
  return cells;
}

}  // namespace edipc
