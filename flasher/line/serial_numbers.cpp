#include "flasher/line/serial_numbers.h"

#include <fmt/core.h>

#include "support/os/disk.h"
#include "support/os/file.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A count of 1000 may well be shown and labelled as 001000.
std::string without_leading_zeros(const std::string& text) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos) return text;
  return text.substr(std::min(text.find_first_not_of('0'), text.size() - 1));
}

void merge_serials(SerialsInLog& into, const SerialsInLog& more) {
  into.highest = std::max(into.highest, more.highest);
  for (const std::string& text : more.all) into.all.insert(without_leading_zeros(text));
}

std::string claim_line(const Serial& serial) {
  if (serial.count) return fmt::format("{{\"serial\":{}}}\n", *serial.count);
  return fmt::format("{{\"serial\":\"{}\"}}\n", serial.text);
}

/// Empty if it can be a serial number.
std::string fault_of_scan(const std::string& text) {
  if (printable(text) != text) return "it has a control character";
  const std::size_t at = text.find_first_of("\"\\|~@");
  if (at == std::string::npos) return {};
  return fmt::format("it has the character {}, which a display would not show as it is", text[at]);
}

}  // namespace

SerialNumbers::SerialNumbers(const std::optional<Path>& log) {
  if (!log || !os::is_file(*log)) return;
  const Path claims = claims_beside(*log);
  claims_ = claims;
  append_to_file(claims, {});
  const std::shared_ptr<void> file_lock = catch_up();

  // Numbers that only the log knows must outlast it too.
  const SerialsInLog logged = serials_in(peek_file(*log));
  std::string lines;
  if (logged.highest > given_.highest) lines = claim_line(Serial::counted(*logged.highest));
  for (const std::string& text : logged.all) {
    const bool is_known = given_.all.contains(without_leading_zeros(text));
    if (!is_known && fault_of_scan(text).empty()) lines += claim_line({text});
  }
  append_to_file(claims, as_bytes(lines));
  merge_serials(given_, logged);
}

/// Takes in what other programs have claimed, and keeps them waiting while the result lives.
std::shared_ptr<void> SerialNumbers::catch_up() try {
  if (!claims_) return nullptr;
  std::shared_ptr<void> file_lock = os::lock_file(*claims_);
  const Bytes content = peek_file(*claims_);
  if (!content.empty() && content.back() != '\n') append_to_file(*claims_, as_bytes("\n"));
  merge_serials(given_, serials_in(content));
  return file_lock;
} catch (const std::system_error& error) {
  throw InputError(fmt::format("cannot lock {}: {}", claims().string(), error.code().message()));
}

int SerialNumbers::first_free(int first) const {
  std::int64_t next = std::max<std::int64_t>(first, given_.highest.value_or(-1) + std::int64_t{1});
  while (given_.all.contains(std::to_string(next))) ++next;
  if (next > INT32_MAX) throw InputError("the serial numbers have reached 2,147,483,647");
  return static_cast<int>(next);
}

void SerialNumbers::claim(const Serial& serial) {
  if (claims_) append_to_file(*claims_, as_bytes(claim_line(serial)));
  merge_serials(given_, {serial.count, {serial.text}});
}

int SerialNumbers::next_count(int first) {
  const std::lock_guard lock(mutex_);
  return first_free(first);
}

Serial SerialNumbers::count(int first) {
  const std::lock_guard lock(mutex_);
  const std::shared_ptr<void> file_lock = catch_up();
  Serial serial = Serial::counted(first_free(first));
  claim(serial);
  return serial;
}

bool SerialNumbers::claim_scanned(const std::string& text, Repeat repeat) {
  const std::lock_guard lock(mutex_);
  const std::shared_ptr<void> file_lock = catch_up();
  if (repeat == Repeat::kRefused && given_.all.contains(without_leading_zeros(text))) return false;
  claim({text});
  return true;
}

SerialNumbers::Scanned SerialNumbers::scan(const Dialogue& dialogue) {
  const std::lock_guard lock(asking_);
  const std::string request = fmt::format("{}: scan its serial number: ", dialogue.unit);
  std::string question = request;
  std::vector<std::string> notes;
  // The number that awaits a confirmation.
  std::string repeated;
  for (;;) {
    if (dialogue.cancelled()) throw NoMoreSerials();
    const std::optional<std::string> line = dialogue.ask(question, dialogue.cancelled);
    if (!line) throw NoMoreSerials();
    const std::string text(trim(*line));
    const std::string word = to_lower(text);
    const bool says_yes = word == "y" || word == "yes";
    if (says_yes && !repeated.empty()) {
      claim_scanned(repeated, Repeat::kAllowed);
      notes.emplace_back("rework: the operator confirmed a repeated serial number");
      return {.serial = {repeated}, .notes = notes, .is_rework = true};
    }

    // A mistyped answer must not become a number.
    const bool lacks_digit = text.find_first_of("0123456789") == std::string::npos;
    const bool is_answer =
        says_yes || word == "n" || word == "no" || (!repeated.empty() && lacks_digit);
    if (!repeated.empty())
      notes.push_back(fmt::format("the scan {} was refused as a repeat", repeated));
    repeated.clear();
    question = request;
    if (text.empty() || is_answer) continue;

    std::string fault = fault_of_scan(text);
    if (fault.empty()) fault = dialogue.fault_of(text);
    if (!fault.empty()) {
      notes.push_back(fmt::format("the scan {} was refused: {}", printable(text), fault));
      question = fmt::format("{}\n{}", notes.back(), request);
    } else if (claim_scanned(text, Repeat::kRefused)) {
      return {{text}, notes};
    } else {
      repeated = text;
      question = fmt::format(
          "{}: {} has been given before. Type yes if this is that unit, for rework, or scan "
          "another "
          "number: ",
          dialogue.unit, text);
    }
  }
}

}  // namespace edipc
