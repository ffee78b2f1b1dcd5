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

OpenFile::OpenFile(const Path& path) {
  // Without waiting, in case a pipe has just taken the file's place.
  const int number = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  require(number >= 0);
  handle_ = std::make_shared<Descriptor>(number);
}

std::size_t OpenFile::read(std::uint64_t offset, std::span<std::uint8_t> room) const {
  const int file = static_cast<const Descriptor*>(handle_.get())->get();
  std::size_t length = 0;
  while (length < room.size()) {
    const ssize_t count = ::pread(file, room.data() + length, room.size() - length,
                                  static_cast<off_t>(offset + length));
    if (count == 0) break;
    require(count > 0 || errno == EINTR);
    if (count > 0) length += static_cast<std::size_t>(count);
  }
  return length;
}

void write_bytes(const Path& path, Opening opening, ByteView content) {
  int how = 0;
  if (opening == Opening::kNew) how = O_CREAT | O_EXCL;
  if (opening == Opening::kAppend) how = O_CREAT | O_APPEND;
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

void prepare_to_replace(const Path& old, const Path& fresh) {
  if (struct stat status{}; ::stat(old.c_str(), &status) == 0)
    ::chmod(fresh.c_str(), status.st_mode & ALLPERMS);
}

void move_file(const Path& from, const Path& to) {
  require(::rename(from.c_str(), to.c_str()) == 0);
}

void make_folders(const Path& folder) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
}

void remove_file(const Path& path) { ::unlink(path.c_str()); }

std::shared_ptr<void> lock_file(const Path& path) {
  auto file =
      std::make_shared<Descriptor>(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  require(file->get() >= 0);
  while (::flock(file->get(), LOCK_EX) != 0) require(errno == EINTR);
  return file;
}

int process_id() { return ::getpid(); }

}  // namespace edipc::os
