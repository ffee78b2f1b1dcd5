#include "flasher/line/unit_log.h"

#include <fmt/core.h>

#include <charconv>

#include "support/error.h"
#include "support/os/disk.h"
#include "support/os/file.h"

namespace edipc {
namespace {

std::int64_t serial_after(const Path& file) {
  Bytes content = read_file(file);
  // A log that PowerShell has rewritten is UTF-16, whose ASCII is what remains without the zeros.
  std::erase(content, 0);
  return highest_serial(as_text(content)).value_or(-1) + std::int64_t{1};
}

/// After a crash the last line may lack its end.
void end_last_line(const Path& file) try {
  const os::FileFacts facts = os::facts_of(file);
  if (facts.kind != os::FileKind::kFile || facts.size == 0) return;
  if (os::read_bytes(file, 1, facts.size - 1) != Bytes{'\n'}) append_to_file(file, as_bytes("\n"));
} catch (const std::system_error&) {
  // A log may be open for writing only.
}

}  // namespace

std::optional<int> highest_serial(std::string_view log) {
  constexpr std::string_view kKey = "\"serial\"";
  std::optional<int> highest;
  for (std::size_t at = 0; (at = log.find(kKey, at)) != std::string_view::npos;) {
    at = std::min(log.find_first_not_of(" \t:", at + kKey.size()), log.size());
    int number = 0;
    if (std::from_chars(log.data() + at, log.data() + log.size(), number).ec == std::errc())
      highest = std::max(highest.value_or(number), number);
  }
  return highest;
}

UnitLog::UnitLog(std::optional<Path> path, std::optional<int> first_serial)
    : path_(std::move(path)), next_serial_(first_serial.value_or(0)) {
  if (!path_) return;
  const bool is_new = !os::exists(*path_);
  append_to_file(*path_, {});
  end_last_line(*path_);
  if (!first_serial || !os::is_file(*path_)) return;
  claims_ = path_->string() + ".serial";
  // The claims belong to a log that is gone.
  if (is_new) os::remove_file(*claims_);
  append_to_file(*claims_, {});
  next_serial_ = std::max(next_serial_, serial_after(*path_));
}

void UnitLog::add(std::string_view record) {
  const std::lock_guard lock(mutex_);
  if (path_) append_to_file(*path_, as_bytes(record));
}

int UnitLog::take_serial() try {
  const std::lock_guard lock(mutex_);
  // Another edipc may share the log.
  const std::shared_ptr<void> file_lock = claims_ ? os::lock_file(*claims_) : nullptr;
  if (claims_) next_serial_ = std::max(next_serial_, serial_after(*claims_));
  if (next_serial_ > INT32_MAX) throw InputError("the serial numbers have reached 2,147,483,647");
  if (claims_) append_to_file(*claims_, as_bytes(fmt::format("{{\"serial\":{}}}\n", next_serial_)));
  return static_cast<int>(next_serial_++);
} catch (const std::system_error& error) {
  throw InputError(fmt::format("cannot lock {}: {}", claims_->string(), error.code().message()));
}

}  // namespace edipc
