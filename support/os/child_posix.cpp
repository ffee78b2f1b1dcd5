#include <spawn.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <thread>
#include <vector>

#include "support/os/child.h"
#include "support/os/descriptor.h"

namespace edipc::os {
namespace {

[[noreturn]] void fail_to_start(int cause) {
  throw std::system_error(cause, std::generic_category());
}

/// Unlike a pipe, a file keeps neither side waiting for the other.
void open_memory_file(Descriptor& file, std::string_view content) {
  file = Descriptor(::memfd_create("edipc", MFD_CLOEXEC));
  if (file.get() < 0) fail_to_start(errno);
  if (::pwrite(file.get(), content.data(), content.size(), 0) != std::ssize(content))
    fail_to_start(errno);
}

std::vector<std::string> environment_with(const std::map<std::string, std::string>& additions) {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (!additions.contains(text.substr(0, text.find('=')))) entries.push_back(text);
  }
  for (const auto& [name, value] : additions) entries.emplace_back(name + '=').append(value);
  return entries;
}

std::vector<char*> null_ended_pointers(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1, nullptr);
  for (std::size_t i = 0; i < texts.size(); ++i) pointers[i] = texts[i].data();
  return pointers;
}

/// The shell leads a process group of its own. `output` is -1 to leave both streams as they are.
pid_t spawn_shell(const ChildCommand& command, int input, int output) {
  std::vector<std::string> words = {"sh", "-c", command.line};
  std::vector<std::string> environment = environment_with(command.environment);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  if (output >= 0) {
    posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, output, STDERR_FILENO);
  }
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);

  // It must not inherit that we ignore a closed pipe.
  sigset_t usual;
  sigemptyset(&usual);
  sigaddset(&usual, SIGPIPE);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &usual);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

  pid_t id = 0;
  const int cause =
      ::posix_spawn(&id, "/bin/sh", &files, &attributes, null_ended_pointers(words).data(),
                    null_ended_pointers(environment).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (cause != 0) fail_to_start(cause);
  return id;
}

/// Leaves the process unreaped, so that no other can get its group's number.
std::optional<ChildEnd> end_of_process(pid_t id) {
  siginfo_t info{};
  if (::waitid(P_PID, id, &info, WEXITED | WNOHANG | WNOWAIT) != 0) return ChildEnd{.status = -1};
  if (info.si_pid == 0) return std::nullopt;
  if (info.si_code == CLD_EXITED) return ChildEnd{.status = info.si_status};
  return ChildEnd{.signal = info.si_status};
}

}  // namespace

struct Child::State {
  /// 0 once it is reaped.
  pid_t id = 0;
  Descriptor kept_output;
  std::optional<ChildEnd> end;
};

Child::Child(const ChildCommand& command) : state_(std::make_unique<State>()) {
  Descriptor input;
  open_memory_file(input, command.input);
  int output = -1;
  if (command.output == ChildCommand::Output::kOurErrors) output = STDERR_FILENO;
  if (command.output == ChildCommand::Output::kKept) {
    open_memory_file(state_->kept_output, "");
    output = state_->kept_output.get();
  }
  state_->id = spawn_shell(command, input.get(), output);
}

Child::~Child() { stop(); }

std::optional<ChildEnd> Child::wait(Duration limit) {
  const Duration start = steady_now();
  while (!state_->end) {
    state_->end = end_of_process(state_->id);
    const Duration left = limit - (steady_now() - start);
    if (state_->end || left <= Duration()) break;
    std::this_thread::sleep_for(std::min<Duration>(left, 2ms));
  }
  return state_->end;
}

ChildEnd Child::stop() {
  if (state_->id != 0) {
    ::kill(-state_->id, SIGTERM);
    wait(1s);
    ::kill(-state_->id, SIGKILL);
    wait(Duration::max());
    ::waitpid(state_->id, nullptr, 0);
    state_->id = 0;
  }
  return state_->end.value_or(ChildEnd{.signal = SIGKILL});
}

std::string Child::output() const {
  const int file = state_->kept_output.get();
  struct stat status {};
  if (file < 0 || ::fstat(file, &status) != 0) return {};
  std::string text(std::min(static_cast<std::size_t>(status.st_size), kMostOutput), '\0');
  const ssize_t count = ::pread(file, text.data(), text.size(), status.st_size - std::ssize(text));
  text.resize(std::max<ssize_t>(count, 0));
  return text;
}

}  // namespace edipc::os
