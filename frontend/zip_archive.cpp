#include "frontend/zip_archive.h"

#include <fmt/core.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>

#include "support/error.h"

namespace edipc {
namespace {

/// What minizip takes for a file.
struct MemoryFile {
  ByteView bytes;
  std::size_t at = 0;
};

voidpf open_memory(voidpf file, const void* /*name*/, int /*mode*/) { return file; }

uLong read_memory(voidpf /*opaque*/, voidpf stream, void* room, uLong size) {
  MemoryFile& file = *static_cast<MemoryFile*>(stream);
  const std::size_t count = std::min<std::size_t>(size, file.bytes.size() - file.at);
  if (count > 0) std::memcpy(room, file.bytes.data() + file.at, count);
  file.at += count;
  return static_cast<uLong>(count);
}

ZPOS64_T tell_memory(voidpf /*opaque*/, voidpf stream) {
  return static_cast<MemoryFile*>(stream)->at;
}

long seek_memory(voidpf /*opaque*/, voidpf stream, ZPOS64_T offset, int origin) {
  MemoryFile& file = *static_cast<MemoryFile*>(stream);
  std::size_t from = 0;
  if (origin == ZLIB_FILEFUNC_SEEK_CUR) from = file.at;
  if (origin == ZLIB_FILEFUNC_SEEK_END) from = file.bytes.size();
  if (offset > file.bytes.size() - from) return -1;
  file.at = from + static_cast<std::size_t>(offset);
  return 0;
}

int report_no_error(voidpf /*opaque*/, voidpf /*stream*/) { return 0; }

[[noreturn]] void refuse_damaged_zip() {
  throw InputError("it is damaged or cut short", "open it in the spreadsheet and save it again");
}

}  // namespace

std::optional<std::string> read_from_zip(ByteView archive, const std::string& name,
                                         std::size_t most_bytes) {
  constexpr int kIgnoreCase = 2;
  MemoryFile file{archive};
  zlib_filefunc64_def calls{open_memory, read_memory,     nullptr,         tell_memory,
                            seek_memory, report_no_error, report_no_error, &file};
  const std::unique_ptr<void, decltype(&unzClose)> zip(unzOpen2_64("", &calls), unzClose);
  if (!zip) refuse_damaged_zip();
  const int found = unzLocateFile(zip.get(), name.c_str(), kIgnoreCase);
  if (found == UNZ_END_OF_LIST_OF_FILE) return std::nullopt;
  if (found != UNZ_OK || unzOpenCurrentFile(zip.get()) != UNZ_OK) refuse_damaged_zip();

  std::string content;
  std::array<char, 16384> buffer{};
  for (;;) {
    const int count =
        unzReadCurrentFile(zip.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
    if (count < 0) refuse_damaged_zip();
    if (count == 0) break;
    content.append(buffer.data(), static_cast<std::size_t>(count));
    if (content.size() > most_bytes)
      throw InputError(fmt::format("its {} is past the limit of {} MiB", name, most_bytes >> 20));
  }
  // This compares the checksum.
  if (unzCloseCurrentFile(zip.get()) != UNZ_OK) refuse_damaged_zip();
  return content;
}

}  // namespace edipc
