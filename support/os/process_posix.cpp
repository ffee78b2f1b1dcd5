#include <fcntl.h>
#include <fmt/core.h>
#include <malloc.h>
#include <nss.h>
#include <poll.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>

#include "support/os/descriptor.h"
#include "support/os/file.h"
#include "support/os/process.h"
#include "support/text.h"

namespace edipc::os {
namespace {

// A page fault for every 4 kB of new heap would be a good part of a build, most of all in a virtual
// machine. So the heap keeps what is freed, and starts with a stretch of huge pages: one block,
// which is marked for them and given back. See mallopt(3) and madvise(2).
void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 << 20;
  constexpr int kStretch = 64 << 20;
  constexpr int kUsualMostMappings = 65536;
  mallopt(M_MMAP_THRESHOLD, 2 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kStretch);
  mallopt(M_TOP_PAD, kHugePage);
  // Further arenas have small pages, so threads share one as long as they are few.
  if (cpu_set_t cores; ::sched_getaffinity(0, sizeof cores, &cores) == 0)
    mallopt(M_ARENA_MAX, std::max(1, CPU_COUNT(&cores) / 2));

  // The block must come from the heap, and not be a mapping of its own. A sanitizer refuses this.
  if (mallopt(M_MMAP_MAX, 0) != 1) return;
  if (void* const stretch = std::aligned_alloc(kHugePage, kStretch)) {
    ::madvise(stretch, kStretch, MADV_HUGEPAGE);
    std::free(stretch);
  }
  mallopt(M_MMAP_MAX, kUsualMostMappings);
#endif
}

}  // namespace

bool is_terminal(Stream stream) { return ::isatty(static_cast<int>(stream)) != 0; }

bool errors_take_escapes() {
  const char* terminal = std::getenv("TERM");
  return is_terminal(Stream::kError) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void write_text(Stream stream, std::string_view text) {
  std::FILE* file = stream == Stream::kError ? stderr : stdout;
  std::fwrite(text.data(), 1, text.size(), file);
  std::fflush(file);
}

std::string read_input() {
  std::array<char, 4096> piece{};
  for (;;) {
    const ssize_t count = ::read(STDIN_FILENO, piece.data(), piece.size());
    if (count >= 0) return {piece.data(), static_cast<std::size_t>(count)};
    if (errno != EINTR) return {};
  }
}

std::vector<std::string> other_users_of(const Path& device) {
  namespace fs = std::filesystem;
  std::vector<std::string> users;
  std::error_code error;
  const Path wanted = fs::canonical(device, error);
  for (fs::directory_iterator process("/proc", error), end; process != end;
       process.increment(error)) {
    const std::optional<int> id = parse_int(process->path().filename().string());
    if (!id || id == process_id()) continue;
    int uses = 0;
    bool serves_terminals = false;
    for (fs::directory_iterator file(process->path() / "fd", error); file != end;
         file.increment(error)) {
      const Path target = fs::read_symlink(file->path(), error);
      if (!target.empty() && target == wanted) ++uses;
      serves_terminals |= target.filename() == "ptmx";
    }
    // Whoever serves a pseudo-terminal holds it open without reading it.
    if (serves_terminals && wanted.parent_path() == "/dev/pts") --uses;
    if (uses <= 0) continue;
    users.push_back(
        fmt::format("{} (process {})",
                    fs::read_symlink(process->path() / "exe", error).filename().string(), *id));
  }
  return users;
}

std::vector<std::string> prepare_process(int argc, char** argv) {
#ifdef EDIPC_BUNDLED
  // The other ways to look a host up are modules, made for the system's C library and not ours.
  __nss_configure_lookup("hosts", "files dns");
  __nss_configure_lookup("services", "files");
#endif
  prepare_heap();
  return {argv + 1, argv + argc};
}

bool window_closes_at_end() { return false; }

bool input_is_waiting() {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return ::poll(&input, 1, 0) > 0 && (input.revents & POLLIN) != 0;
}

std::shared_ptr<void> mute_standard_error() {
  const auto saved = std::make_shared<Descriptor>(::fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0));
  const Descriptor nowhere(::open("/dev/null", O_WRONLY | O_CLOEXEC));
  if (saved->get() < 0 || nowhere.get() < 0) return nullptr;
  ::dup2(nowhere.get(), STDERR_FILENO);
  return {saved.get(), [saved](void* /*self*/) { ::dup2(saved->get(), STDERR_FILENO); }};
}

}  // namespace edipc::os
