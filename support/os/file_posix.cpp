#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "support/os/descriptor.h"
#include "support/os/file.h"

namespace edipc::os {
namespace {

void require(bool success) {
  if (!success) throw std::system_error(errno, std::generic_category());
}

}  // namespace

Bytes read_bytes(const Path& path, std::size_t size, std::uint64_t offset) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  require(file.get() >= 0);
  Bytes content(size);
  std::size_t length = 0;
  while (length < size) {
    const ssize_t count = ::pread(file.get(), content.data() + length, size - length,
                                  static_cast<off_t>(offset + length));
    if (count == 0) break;
    require(count > 0 || errno == EINTR);
    if (count > 0) length += static_cast<std::size_t>(count);
  }
  content.resize(length);
  return content;
}

MappedFile map_bytes(const Path& path, std::size_t size) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  require(file.get() >= 0);
  void* start = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
  require(start != MAP_FAILED);
  return {{start, [size](void* mapping) { ::munmap(mapping, size); }},
          {static_cast<const std::uint8_t*>(start), size}};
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
