#include "support/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <set>

#include "support/descriptor.h"
#include "support/error.h"
#include "support/interrupts.h"
#include "support/limits.h"

namespace edipc {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view verb, const Path& path, std::string_view cause) {
  throw InputError(fmt::format("cannot {} {}: {}", verb, path.string(), cause));
}

void write_all(Descriptor& file, ByteView content, const Path& name) {
  if (file.get() < 0) fail("write", name, system_cause());
  while (!content.empty()) {
    const ssize_t count = ::write(file.get(), content.data(), content.size());
    if (count < 0 && errno != EINTR) fail("write", name, system_cause());
    if (count > 0) content = content.subspan(static_cast<std::size_t>(count));
  }
  if (!file.close()) fail("write", name, system_cause());
}

/// Complete copies beside their targets; those that were never renamed are removed.
class Staging {
 public:
  Staging() = default;
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging() {
    for (const Staged& file : files_) ::unlink(file.temporary.c_str());
  }

  void stage(const Path& name, ByteView content) {
    std::error_code error;
    const fs::file_status old = fs::status(name, error);
    if (fs::is_directory(old)) fail("write", name, "it is a folder");
    if (fs::is_other(old)) {
      // A pipe or a device, such as /dev/stdout, must not be replaced by a file.
      Descriptor stream(::open(name.c_str(), O_WRONLY | O_CLOEXEC));
      return write_all(stream, content, name);
    }
    const Path target = fs::exists(old) && fs::is_symlink(name, error) ? fs::canonical(name) : name;
    if (!fs::exists(old) && target.has_parent_path()) {
      fs::create_directories(target.parent_path(), error);
    }
    static std::atomic<unsigned> serial = 0;
    Path temporary = target.parent_path() / fmt::format(".edipc-{}-{}.tmp", ::getpid(), ++serial);
    Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (file.get() >= 0) {
      files_.push_back({std::move(temporary), target});
      if (fs::exists(old)) ::fchmod(file.get(), static_cast<mode_t>(old.permissions()));
    }
    write_all(file, content, name);
  }

  void publish() {
    for (; !files_.empty(); files_.pop_back()) {
      const Staged& file = files_.back();
      if (::rename(file.temporary.c_str(), file.target.c_str()) != 0) {
        fail("write", file.target, system_cause());
      }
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

Bytes read_file(const Path& path) {
  struct stat status {};
  // Checked before opening, since opening a serial port or a pipe has effects of its own.
  if (::stat(path.c_str(), &status) != 0) fail("read", path, system_cause());
  if (S_ISDIR(status.st_mode)) fail("read", path, "it is a folder");
  if (!S_ISREG(status.st_mode)) fail("read", path, "it is a device or a pipe, not a file");
  const auto size = static_cast<std::size_t>(status.st_size);
  if (size > limits::kFileBytes) {
    fail("read", path, fmt::format("it is larger than {} MB", limits::kFileBytes >> 20));
  }
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() < 0) fail("read", path, system_cause());
  Bytes content(size);
  std::size_t length = 0;
  while (length < size) {
    const ssize_t count = ::read(file.get(), content.data() + length, size - length);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail("read", path, system_cause());
    if (count > 0) length += static_cast<std::size_t>(count);
  }
  content.resize(length);
  return content;
}

void OutputFiles::check_targets() const {
  std::set<Path> names;
  std::set<std::pair<dev_t, ino_t>> inputs;
  struct stat status {};
  for (const Path& input : inputs_) {
    if (::stat(input.c_str(), &status) == 0) inputs.emplace(status.st_dev, status.st_ino);
  }
  for (const auto& [path, content] : files_) {
    if (!names.insert(fs::absolute(path).lexically_normal()).second) {
      fail("write", path, "two outputs have this name");
    }
    if (::stat(path.c_str(), &status) == 0 && inputs.contains({status.st_dev, status.st_ino})) {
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
  Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
  write_all(file, content, path);
}

void write_file(const Path& path, ByteView content) {
  Staging staging;
  staging.stage(path, content);
  staging.publish();
}

}  // namespace edipc
