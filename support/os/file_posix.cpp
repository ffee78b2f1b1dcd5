#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "support/os/descriptor.h"
#include "support/os/file.h"

namespace edipc::os {
namespace {

void require(bool success) {
  if (!success) throw std::system_error(errno, std::generic_category());
}

}  // namespace

std::optional<FileIdentity> identity_of(const Path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileIdentity(status.st_dev, status.st_ino);
}

std::optional<FileIdentity> identity_of_standard_output() {
  struct stat status {};
  if (::fstat(STDOUT_FILENO, &status) != 0) return std::nullopt;
  return FileIdentity(status.st_dev, status.st_ino);
}

Bytes read_bytes(const Path& path, std::size_t size) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  require(file.get() >= 0);
  Bytes content(size);
  std::size_t length = 0;
  while (length < size) {
    const ssize_t count = ::read(file.get(), content.data() + length, size - length);
    if (count == 0) break;
    require(count > 0 || errno == EINTR);
    if (count > 0) length += static_cast<std::size_t>(count);
  }
  content.resize(length);
  return content;
}

void write_bytes(const Path& path, Opening opening, ByteView content) {
  const int how = opening == Opening::kNew      ? O_CREAT | O_EXCL
                  : opening == Opening::kAppend ? O_CREAT | O_APPEND
                                                : 0;
  Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC | how, 0666));
  require(file.get() >= 0);
  while (!content.empty()) {
    const ssize_t count = ::write(file.get(), content.data(), content.size());
    require(count >= 0 || errno == EINTR);
    if (count > 0) content = content.subspan(static_cast<std::size_t>(count));
  }
  if (opening == Opening::kAppend) require(::fdatasync(file.get()) == 0 || errno == EINVAL);
  require(file.close());
}

std::shared_ptr<void> lock_file(const Path& path) {
  auto file =
      std::make_shared<Descriptor>(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  require(file->get() >= 0);
  while (::flock(file->get(), LOCK_EX) != 0) require(errno == EINTR);
  return file;
}

int process_id() { return ::getpid(); }

}  // namespace edipc::os
