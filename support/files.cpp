#include "support/files.h"

#include <fmt/core.h>

#include <atomic>
#include <cstdio>
#include <set>

#include "support/error.h"
#include "support/limits.h"
#include "support/os/file.h"
#include "support/os/interrupts.h"
#include "support/parallel.h"
#include "support/unicode.h"

namespace edipc {
namespace {

[[noreturn]] void fail(std::string_view verb, const Path& path, std::string_view cause) {
  throw InputError(fmt::format("cannot {} {}: {}", verb, path.string(), cause));
}

/// `name` is the one that the user gave.
template <typename Call>
void writing(const Path& name, const Call& call) try {
  call();
} catch (const std::system_error& error) {
  fail("write", name, error.code().message());
}

void write_as(const Path& name, const Path& path, os::Opening opening, ByteView content) {
  writing(name, [&] { os::write_bytes(path, opening, content); });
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

/// The end of a chain of symbolic links, even if nothing is there yet.
Path through_links(const Path& name) {
  constexpr int kMostLinks = 40;
  Path path = name;
  for (int links = 0; const std::optional<Path> target = os::link_target(path); ++links) {
    if (links == kMostLinks) fail("write", name, "its links lead in a circle");
    path = path.parent_path() / *target;
  }
  return path;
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
    const Path target = through_links(name);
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
    const auto take = [&](std::size_t i) { writing(files_[i].name, [&] { step(files_[i]); }); };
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

Bytes read_file(const Path& path) try {
  return os::read_bytes(path, readable_size(path));
} catch (const std::system_error& error) {
  fail("read", path, error.code().message());
}

MappedFile map_file(const Path& path) {
  try {
    return os::map_bytes(path, readable_size(path));
  } catch (const std::system_error&) {
    // An empty file cannot be mapped, nor any on some shared folders.
    const auto content = std::make_shared<const Bytes>(read_file(path));
    return {content, *content};
  }
}

void OutputFiles::check_targets() const {
  std::set<std::string> names;
  std::set<os::FileIdentity> inputs;
  for (const Path& input : inputs_) {
    if (const auto identity = os::facts_of(input).identity) inputs.insert(*identity);
  }
  for (const auto& [path, content] : files_) {
    const std::string name = os::full_path(path).lexically_normal().string();
    if (!names.insert(kOnWindows ? fold_case(name) : name).second)
      fail("write", path, "two outputs have this name");
    if (const auto identity = os::facts_of(path).identity; identity && inputs.contains(*identity)) {
      fail("write", path, "it is one of the inputs");
    }
  }
}

void OutputFiles::commit() const {
  check_targets();
  Staging staging;
  for (const auto& [path, content] : files_) staging.stage(path, content);
  staging.publish();
}

void append_to_file(const Path& path, ByteView content) {
  const DeferredInterrupts interrupts;
  write_as(path, path, os::Opening::kAppend, content);
}

void write_file(const Path& path, ByteView content) {
  Staging staging;
  staging.stage(path, content);
  staging.publish();
}

}  // namespace edipc
