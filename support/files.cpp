#include "support/files.h"

#include <fmt/core.h>

#include <atomic>
#include <cstdio>
#include <set>

#include "support/error.h"
#include "support/limits.h"
#include "support/os/file.h"
#include "support/os/interrupts.h"

namespace edipc {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view verb, const Path& path, std::string_view cause) {
  throw InputError(fmt::format("cannot {} {}: {}", verb, path.string(), cause));
}

/// `name` is the one that the user gave.
void write_as(const Path& name, const Path& path, os::Opening opening, ByteView content) try {
  os::write_bytes(path, opening, content);
} catch (const std::system_error& error) {
  fail("write", name, error.code().message());
}

std::atomic<bool> standard_output_taken = false;

bool is_standard_output(const Path& path) {
  const std::optional<os::FileIdentity> identity = os::identity_of(path);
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
  std::error_code error;
  for (int links = 0; fs::is_symlink(path, error); ++links) {
    if (links == kMostLinks) fail("write", name, "its links lead in a circle");
    path = path.parent_path() / fs::read_symlink(path, error);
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
    std::error_code error;
    for (const Staged& file : files_) fs::remove(file.temporary, error);
  }

  void stage(const Path& name, ByteView content) {
    if (is_standard_output(name)) return write_standard_output(content);
    std::error_code error;
    const fs::file_status old = fs::status(name, error);
    if (fs::is_directory(old)) fail("write", name, "it is a folder");
    // A pipe or a device must not be replaced by a file.
    if (fs::is_other(old)) return write_as(name, name, os::Opening::kStream, content);
    const Path target = through_links(name);
    if (!fs::exists(old) && target.has_parent_path())
      fs::create_directories(target.parent_path(), error);
    static std::atomic<unsigned> serial = 0;
    const Path temporary =
        target.parent_path() / fmt::format(".edipc-{}-{}.tmp", os::process_id(), ++serial);
    files_.push_back({temporary, target});
    write_as(name, temporary, os::Opening::kNew, content);
    if (fs::exists(old)) fs::permissions(temporary, old.permissions(), error);
  }

  void publish() {
    for (std::error_code error; !files_.empty(); files_.pop_back()) {
      fs::rename(files_.back().temporary, files_.back().target, error);
      if (error) fail("write", files_.back().target, error.message());
    }
  }

 private:
  struct Staged {
    Path temporary;
    Path target;
  };

  // Declared first, so that a pending Ctrl-C ends the process only after the clean-up.
  DeferredInterrupts interrupts_;
  std::vector<Staged> files_;
};

}  // namespace

bool is_stream(const Path& path) {
  std::error_code error;
  return is_standard_output(path) || fs::is_other(fs::status(path, error));
}

bool standard_output_is_taken() { return standard_output_taken; }

Bytes read_file(const Path& path) try {
  // Checked before opening, since opening a serial port or a pipe has effects of its own.
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) fail("read", path, error.message());
  if (fs::is_directory(status)) fail("read", path, "it is a folder");
  if (!fs::is_regular_file(status)) fail("read", path, "it is a device or a pipe, not a file");
  const std::uintmax_t size = fs::file_size(path);
  if (size > limits::kFileBytes)
    fail("read", path, fmt::format("it is larger than {} MiB", limits::kFileBytes >> 20));
  return os::read_bytes(path, size);
} catch (const std::system_error& error) {
  fail("read", path, error.code().message());
}

void OutputFiles::check_targets() const {
  std::set<Path> names;
  std::set<os::FileIdentity> inputs;
  for (const Path& input : inputs_) {
    if (const auto identity = os::identity_of(input)) inputs.insert(*identity);
  }
  for (const auto& [path, content] : files_) {
    if (!names.insert(fs::absolute(path).lexically_normal()).second)
      fail("write", path, "two outputs have this name");
    if (const auto identity = os::identity_of(path); identity && inputs.contains(*identity)) {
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
