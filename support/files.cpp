#include "support/files.h"

#include <fmt/core.h>

#include <atomic>
#include <cstdio>
#include <map>
#include <mutex>
#include <tuple>

#include "support/error.h"
#include "support/file_ledger.h"
#include "support/limits.h"
#include "support/os/file.h"
#include "support/os/interrupts.h"
#include "support/parallel.h"

namespace edipc {
namespace {

[[noreturn]] void fail(std::string_view verb, const Path& path, std::string_view cause) {
  throw InputError(fmt::format("cannot {} {}: {}", verb, path.string(), cause));
}

/// `name` is the one that the user gave.
template <typename Call>
void blaming(const Path& name, const Call& call) try {
  call();
} catch (const std::system_error& error) {
  fail("write", name, error.code().message());
}

void write_as(const Path& name, const Path& path, os::Opening opening, ByteView content) {
  blaming(name, [&] { os::write_bytes(path, opening, content); });
}

// Checked before opening, since opening a serial port or a pipe has effects of its own.
std::size_t readable_size(const Path& path) {
  const os::FileFacts facts = os::facts_of(path);
  if (facts.kind == os::FileKind::kMissing) fail("read", path, facts.failure.message());
  if (facts.kind == os::FileKind::kFolder) fail("read", path, "it is a folder");
  if (facts.kind == os::FileKind::kStream)
    fail("read", path, "it is a device or a pipe, not a file");
  if (facts.size > limits::kFileBytes)
    fail("read", path, fmt::format("it is larger than {} MiB", limits::kFileBytes >> 20));
  return facts.size;
}

std::atomic<bool> standard_output_taken = false;

bool is_standard_output(const Path& path) {
  const std::optional<os::FileIdentity> identity = os::facts_of(path).identity;
  return path == "-" || (identity && identity == os::identity_of_standard_output());
}

void write_standard_output(ByteView content) {
  standard_output_taken = true;
  if (content.empty()) return;
  if (std::fwrite(content.data(), 1, content.size(), stdout) != content.size() ||
      std::fflush(stdout) != 0)
    throw InputError("cannot write to standard output");
}

/// Outside a command, the writes are only held against each other and `inputs`.
void claim(const std::vector<PlannedWrite>& writes, const std::vector<Path>& inputs = {}) {
  FileLedger own;
  FileLedger& ledger = FileLedger::current() != nullptr ? *FileLedger::current() : own;
  for (const Path& input : inputs) ledger.note_input(input);
  ledger.claim(writes);
}

void note_as_input(const Path& path) {
  if (FileLedger* ledger = FileLedger::current()) ledger->note_input(path);
}

/// Complete copies beside their targets; those that were never renamed are removed.
class Staging {
 public:
  Staging() = default;
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging() {
    for (const Staged& file : files_) {
      if (!file.published) os::remove_file(file.temporary);
    }
  }

  void stage(const Path& name, ByteView content) {
    if (is_standard_output(name)) return write_standard_output(content);
    const os::FileKind old = os::facts_of(name).kind;
    if (old == os::FileKind::kFolder) fail("write", name, "it is a folder");
    // A pipe or a device must not be replaced by a file.
    if (old == os::FileKind::kStream) return write_as(name, name, os::Opening::kStream, content);
    const std::optional<Path> end_of_links = os::through_links(name);
    if (!end_of_links) fail("write", name, "its links lead in a circle");
    const Path& target = *end_of_links;
    if (old == os::FileKind::kMissing && target.has_parent_path())
      os::make_folders(target.parent_path());
    static std::atomic<unsigned> serial = 0;
    const Path temporary =
        target.parent_path() / fmt::format(".edipc-{}-{}.tmp", os::process_id(), ++serial);
    files_.push_back({name, temporary, target, content, old == os::FileKind::kFile});
  }

  void publish() {
    for_each_file([](const Staged& file) {
      os::write_bytes(file.temporary, os::Opening::kNew, file.content);
      if (file.replaces) os::prepare_to_replace(file.target, file.temporary);
    });
    for_each_file([](Staged& file) {
      os::move_file(file.temporary, file.target);
      file.published = true;
    });
  }

 private:
  struct Staged {
    Path name;
    Path temporary;
    Path target;
    ByteView content;
    bool replaces;
    bool published = false;
  };

  void for_each_file(const std::function<void(Staged&)>& step) {
    constexpr std::size_t kFilesWorthAThread = 8;
    const auto take = [&](std::size_t i) { blaming(files_[i].name, [&] { step(files_[i]); }); };
    if (files_.size() >= kFilesWorthAThread) return parallel_for(files_.size(), take);
    for (std::size_t i = 0; i < files_.size(); ++i) take(i);
  }

  // Declared first, so that a pending Ctrl-C ends the process only after the clean-up.
  DeferredInterrupts interrupts_;
  std::vector<Staged> files_;
};

}  // namespace

bool is_stream(const Path& path) {
  return is_standard_output(path) || os::facts_of(path).kind == os::FileKind::kStream;
}

bool standard_output_is_taken() { return standard_output_taken; }

Bytes peek_file(const Path& path) try {
  // A file that grows while it is being saved must not be cut off at the size that it had.
  for (std::size_t size = readable_size(path);;) {
    Bytes content = os::read_bytes(path, size + 1);
    if (content.size() <= size) return content;
    const std::size_t new_size = readable_size(path);
    if (new_size <= size) return content;
    size = new_size;
  }
} catch (const std::system_error& error) {
  fail("read", path, error.code().message());
}

Bytes read_file(const Path& path) {
  note_as_input(path);
  return peek_file(path);
}

// A real mapping would kill the process with SIGBUS when the file is cut short, as `cp` does, and
// would change bytes that a font library has already checked.
MappedFile map_file(const Path& path) {
  using Version = std::tuple<Path, std::optional<os::FileIdentity>, std::uint64_t, std::uint64_t>;
  static std::mutex mutex;
  static std::map<Version, std::weak_ptr<const Bytes>> copies;

  note_as_input(path);
  const os::FileFacts facts = os::facts_of(path);
  const Version version{path, facts.identity, facts.size, facts.changed};
  const std::lock_guard lock(mutex);
  std::erase_if(copies, [](const auto& entry) { return entry.second.expired(); });
  std::shared_ptr<const Bytes> content = copies[version].lock();
  if (!content) {
    content = std::make_shared<const Bytes>(peek_file(path));
    copies[version] = content;
  }
  return {content, *content};
}

void OutputFiles::commit() const {
  std::vector<PlannedWrite> writes;
  writes.reserve(files_.size());
  for (const File& file : files_) writes.push_back({file.path, file.writing});
  claim(writes, inputs_);
  Staging staging;
  for (const File& file : files_) staging.stage(file.path, file.content);
  staging.publish();
}

void append_to_file(const Path& path, ByteView content) {
  claim({{path, Writing::kAppending}});
  const DeferredInterrupts interrupts;
  write_as(path, path, os::Opening::kAppend, content);
}

void write_file(const Path& path, ByteView content, Writing writing) {
  claim({{path, writing}});
  Staging staging;
  staging.stage(path, content);
  staging.publish();
}

}  // namespace edipc
