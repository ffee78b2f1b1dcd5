#include "support/file_ledger.h"

#include <fmt/core.h>

#include <atomic>
#include <optional>
#include <utility>

#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

std::atomic<FileLedger*> current_ledger = nullptr;

[[noreturn]] void refuse_write(const Path& name, std::string_view cause) {
  throw InputError(fmt::format("cannot write {}: {}", name.string(), cause),
                   "give the output a name of its own");
}

/// A *place* is the one spelling that all names of a file share, even before it exists.
class Places {
 public:
  std::string of(const Path& name) {
    if (name == "-") return "-";
    const Path target = os::through_links(name).value_or(name);
    const auto [folder, is_new] = real_folders_.try_emplace(target.parent_path());
    if (is_new) folder->second = os::real_path(target.parent_path());
    const std::string place = (folder->second / target.filename()).lexically_normal().string();
    return kOnWindows ? fold_case(place) : place;
  }

 private:
  std::map<Path, Path> real_folders_;
};

/// Tells the inputs by what they are at the time of a write, since an editor saves a file by
/// replacing it. They are looked at only once something is about to be replaced.
class InputIdentities {
 public:
  explicit InputIdentities(const std::set<Path>& files) : files_(files) {}

  bool include(const os::FileIdentity& identity) {
    if (!std::exchange(looked_at_, true)) {
      for (const Path& file : files_) {
        const os::FileFacts facts = os::facts_of(file);
        if (facts.identity) identities_.insert(*facts.identity);
      }
    }
    return identities_.contains(identity);
  }

 private:
  const std::set<Path>& files_;
  std::set<os::FileIdentity> identities_;
  bool looked_at_ = false;
};

/// Only people write these, so an option that names one as an output is a slip.
bool is_written_by_hand(const Path& file) {
  const std::string ending = to_lower(file.extension().string());
  return ending == ".kmc" || ending == ".kmi" || ending == ".uitest" || ending == ".gauge";
}

/// Refuses two writes to one place, and one into a folder that another would make a file.
void require_apart(const std::vector<PlannedWrite>& writes,
                   const std::vector<std::string>& places) {
  std::set<std::string> seen;
  for (std::size_t i = 0; i < writes.size(); ++i) {
    if (!seen.insert(places[i]).second) refuse_write(writes[i].name, "two outputs have this name");
  }
  for (std::size_t i = 0; i < writes.size(); ++i) {
    const std::string as_folder = places[i] + '/';
    const auto next = seen.lower_bound(as_folder);
    if (next != seen.end() && next->starts_with(as_folder))
      refuse_write(writes[i].name, "another output needs this name for its folder");
  }
}

}  // namespace

FileLedger::Current::Current(FileLedger& ledger) : outer_(current_ledger.exchange(&ledger)) {}

FileLedger::Current::~Current() { current_ledger = outer_; }

FileLedger* FileLedger::current() { return current_ledger; }

void FileLedger::note_input(const Path& file) {
  const std::lock_guard lock(mutex_);
  inputs_.insert(file);
}

void FileLedger::note_argument(const std::string& option, const Path& file) {
  const std::lock_guard lock(mutex_);
  arguments_.emplace_back(option, file);
}

void FileLedger::claim(const std::vector<PlannedWrite>& writes) {
  const std::lock_guard lock(mutex_);
  Places known;
  std::vector<std::string> places;
  places.reserve(writes.size());
  for (const PlannedWrite& write : writes) places.push_back(known.of(write.name));
  require_apart(writes, places);

  std::map<std::string, std::set<std::string>> options_by_place;
  for (const auto& [option, file] : arguments_) options_by_place[known.of(file)].insert(option);
  InputIdentities inputs(inputs_);

  for (std::size_t i = 0; i < writes.size(); ++i) {
    const auto& [name, writing] = writes[i];
    const os::FileFacts facts = os::facts_of(name);
    // A device or a pipe has nothing to lose.
    if (facts.kind == os::FileKind::kStream) continue;

    const bool to_standard_output = name == "-";
    const auto earlier = outputs_.find(places[i]);
    const bool written = earlier != outputs_.end() && (facts.identity || to_standard_output);
    if (written && (writing == Writing::kOnce || writing != earlier->second))
      refuse_write(name, "two outputs have this name");
    if (written || writing == Writing::kAsUpdate || to_standard_output) continue;

    if (facts.identity && inputs.include(*facts.identity))
      refuse_write(name, "it is one of the inputs");
    const std::set<std::string>& options = options_by_place[places[i]];
    if (facts.identity && !options.empty() && is_written_by_hand(name))
      refuse_write(name, "it is a source, which no output replaces");
    if (options.size() > 1)
      refuse_write(
          name, fmt::format("{} name the same file", join_words({options.begin(), options.end()})));
  }
  for (std::size_t i = 0; i < writes.size(); ++i) outputs_[places[i]] = writes[i].writing;
}

}  // namespace edipc
