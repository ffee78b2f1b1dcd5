#include "tests/helpers/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "support/duration.h"

namespace edipc::test {

TempDir::TempDir() {
  std::string name = (std::filesystem::temp_directory_path() / "edipc-test-XXXXXX").string();
  path_ = ::mkdtemp(name.data());
}

TempDir::~TempDir() {
  std::error_code error;
  std::filesystem::remove_all(path_, error);
}

Path TempDir::write(const Path& name, std::string_view content) const {
  write_file(path_ / name, as_bytes(content));
  return path_ / name;
}

std::string TempDir::read(const Path& name) const {
  return std::string(as_text(read_file(path_ / name)));
}

Process::Process(const Words& command, const Path& folder) {
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
  ::posix_spawn_file_actions_addopen(&actions, 1, logs_.write("out", "").c_str(), O_WRONLY, 0);
  ::posix_spawn_file_actions_addopen(&actions, 2, logs_.write("err", "").c_str(), O_WRONLY, 0);
  ::posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  const int error =
      ::posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), command[0]);
}

Process::~Process() {
  if (id_ == 0) return;
  signal(SIGTERM);
  ::waitpid(id_, nullptr, 0);
}

std::string Process::last_word_of_first_line() {
  for (const Duration limit = steady_now() + 60s; steady_now() < limit;
       std::this_thread::sleep_for(5ms)) {
    const std::string out = logs_.read("out");
    const std::size_t end = out.find('\n');
    if (end != std::string::npos) return out.substr(0, end).substr(out.rfind(' ', end) + 1);
  }
  throw std::runtime_error("the program printed nothing: " + logs_.read("err"));
}

void Process::signal(int number) const { ::kill(id_, number); }

Outcome Process::wait() {
  int status = 0;
  rusage usage{};
  ::wait4(std::exchange(id_, 0), &status, 0, &usage);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), logs_.read("out"),
          logs_.read("err"), static_cast<std::size_t>(usage.ru_maxrss)};
}

Path program_path() { return EDIPC_PROGRAM; }
Path source_root() { return EDIPC_SOURCE_ROOT; }
Path shared_root() { return source_root().parent_path() / "shared"; }

Outcome run(const Words& command, const Path& folder) { return Process(command, folder).wait(); }

Words edipc_command(Words arguments) {
  arguments.insert(arguments.begin(), program_path());
  return arguments;
}

}  // namespace edipc::test
