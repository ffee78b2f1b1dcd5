#include "flasher/line/unit_log.h"

#include <fmt/core.h>

#include <charconv>

#include "support/error.h"
#include "support/os/disk.h"
#include "support/os/file.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A log that PowerShell has rewritten is UTF-16, whose ASCII is what remains without the zeros.
std::string plain_text_of(ByteView log) {
  std::string text(as_text(log));
  if (text.starts_with("\xFF\xFE")) std::erase(text, '\0');
  for (const std::string_view mark : {"\xEF\xBB\xBF", "\xFF\xFE"}) {
    if (text.starts_with(mark)) text.erase(0, mark.size());
  }
  return text;
}

/// Nothing unless it starts with the heading of our CSV.
std::optional<std::vector<std::string>> columns_in(std::string_view text) {
  std::vector<std::string> columns = csv_cells(text.substr(0, text.find('\n')));
  for (const char* needed : {"port", "serial", "result", "sha256"}) {
    if (std::ranges::count(columns, needed) != 1) return std::nullopt;
  }
  return columns;
}

bool is_json_record(std::string_view line) {
  line = trim(line);
  const auto has = [line](std::string_view key) { return line.find(key) != std::string::npos; };
  if (line.starts_with('{') && has("\"port\"") && has("\"result\"")) return true;
  const bool is_cut_off = line.starts_with(R"({"port":")") && !line.ends_with('}');
  return is_cut_off || line.starts_with(R"({"serial":)");
}

bool is_json_log(std::string_view text) {
  return text.find('\0') == std::string::npos &&
         std::ranges::any_of(split(text, '\n'), is_json_record);
}

struct LogEnds {
  std::string head{};
  /// After a crash the last line may lack its end.
  bool is_cut_off = false;
};

/// Nothing for a log that is open for writing only.
std::optional<LogEnds> ends_of(const Path& file) try {
  constexpr std::size_t kEnoughToTell = 16 << 10;
  const os::FileFacts facts = os::facts_of(file);
  if (facts.kind != os::FileKind::kFile || facts.size == 0) return LogEnds();
  return LogEnds{plain_text_of(os::read_bytes(file, kEnoughToTell)),
                 os::read_bytes(file, 1, facts.size - 1) != Bytes{'\n'}};
} catch (const std::system_error&) {
  return std::nullopt;
}

/// Keeps two programs from both writing a heading.
std::shared_ptr<void> lock_log(const Path& file) try {
  return os::is_file(file) ? os::lock_file(file) : nullptr;
} catch (const std::system_error&) {
  return nullptr;
}

void require_note_columns(const Path& file, const std::vector<std::string>& present,
                          const std::vector<std::string>& wanted) {
  for (const std::string& column : wanted) {
    if (!column.starts_with("note_") || std::ranges::count(present, column) > 0) continue;
    throw InputError(fmt::format("{} has no column {}", file.string(), column),
                     "move that log away; under the same name, serial numbers go on");
  }
}

void enter_serial(SerialsInLog& serials, std::string_view text, std::optional<int> count) {
  if (!text.empty()) serials.all.emplace(text);
  if (count) serials.highest = std::max(serials.highest.value_or(*count), *count);
}

void read_json_serials(std::string_view log, SerialsInLog& serials) {
  constexpr std::string_view kKey = "\"serial\"";
  for (std::size_t at = log.find(kKey); at != std::string_view::npos; at = log.find(kKey, at)) {
    at = std::min(log.find_first_not_of(" \t:", at + kKey.size()), log.size());
    const std::string_view value = log.substr(at);
    int number = 0;
    if (std::from_chars(value.data(), value.data() + value.size(), number).ec == std::errc())
      enter_serial(serials, std::to_string(number), number);
    // A scanned number has nothing in it that JSON would escape.
    if (value.starts_with('"'))
      enter_serial(serials, value.substr(1, value.find_first_of("\"\n", 1) - 1), std::nullopt);
  }
}

void read_csv_serials(std::string_view log, const std::vector<std::string>& columns,
                      SerialsInLog& serials) {
  const std::size_t column = std::ranges::find(columns, "serial") - columns.begin();
  const std::vector<std::string_view> lines = split(log, '\n');
  for (const std::string_view line : std::span(lines).subspan(1)) {
    const std::vector<std::string> cells = csv_cells(line);
    if (column >= cells.size()) continue;
    const bool was_scanned = line.find(",\"'" + cells[column] + '"') != std::string_view::npos;
    enter_serial(serials, cells[column], was_scanned ? std::nullopt : parse_int(cells[column]));
  }
}

}  // namespace

SerialsInLog serials_in(ByteView log) {
  const std::string text = plain_text_of(log);
  SerialsInLog serials;
  if (const auto columns = columns_in(text)) read_csv_serials(text, *columns, serials);
  read_json_serials(text, serials);
  return serials;
}

UnitLog::UnitLog(std::optional<Path> path, const RunFacts& run)
    : path_(std::move(path)), columns_(csv_columns(run)) {
  if (path_) add_to_file(*path_, {});
}

void UnitLog::add(std::string_view record) {
  const std::lock_guard lock(mutex_);
  if (path_) add_to_file(*path_, record);
}

// The file is looked at each time, since it may be archived during a run.
void UnitLog::add_to_file(const Path& path, std::string_view record) {
  if (!os::exists(path)) append_to_file(path, {});
  const std::shared_ptr<void> file_lock = lock_log(path);
  const std::optional<LogEnds> readable = ends_of(path);
  const LogEnds ends = readable.value_or(LogEnds());
  std::string text = ends.is_cut_off ? "\n" : "";
  std::optional<std::vector<std::string>> columns = columns_in(ends.head);

  const bool is_empty = trim(ends.head).empty();
  if (!is_empty && !columns && !is_json_log(ends.head)) {
    throw InputError(
        fmt::format("{} is no log of edipc's, so nothing is added", path.string()),
        "give --log another name; or if it was a log, move it away, so that serial numbers go on");
  }
  if (is_empty && equals_ignoring_case(path.extension().string(), ".csv")) {
    columns = columns_;
    const bool shows_content = readable && os::is_file(path);
    if (shows_content || !stream_has_heading_) text = csv_heading(columns_);
    stream_has_heading_ = true;
  }
  if (columns) require_note_columns(path, *columns, columns_);
  if (!record.empty()) text += columns ? csv_row(record, *columns) : std::string(record);
  append_to_file(path, as_bytes(text));
}

}  // namespace edipc
