#include <algorithm>
#include <array>
#include <vector>

#include "support/os/child.h"
#include "support/os/win32.h"

namespace edipc::os {
namespace {

using win32::Handle;
using win32::require;

/// Unlike a pipe, a file keeps neither side waiting for the other. It goes with its last handle.
Handle open_scratch_file(std::string_view content) {
  std::array<wchar_t, MAX_PATH + 1> folder{};
  std::array<wchar_t, MAX_PATH + 1> name{};
  require(GetTempPathW(folder.size(), folder.data()) != 0);
  require(GetTempFileNameW(folder.data(), L"edi", 0, name.data()) != 0);
  Handle file = win32::own(
      CreateFileW(name.data(), GENERIC_READ | GENERIC_WRITE,
                  FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr, CREATE_ALWAYS,
                  FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, nullptr));
  require(file != nullptr);
  DWORD count = 0;
  require(WriteFile(file.get(), content.data(), static_cast<DWORD>(content.size()), &count,
                    nullptr) != 0);
  SetFilePointer(file.get(), 0, nullptr, FILE_BEGIN);
  return file;
}

/// A stream that we lack becomes a scratch file.
Handle inheritable_copy(HANDLE handle) {
  const HANDLE self = GetCurrentProcess();
  HANDLE copy = nullptr;
  if (handle != INVALID_HANDLE_VALUE &&
      DuplicateHandle(self, handle, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS) != 0)
    return win32::own(copy);
  Handle nowhere = open_scratch_file("");
  SetHandleInformation(nowhere.get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  return nowhere;
}

/// Windows wants the names sorted, and ignores their case.
std::wstring environment_with(const std::map<std::string, std::string>& additions) {
  std::map<std::wstring, std::wstring> entries;
  const auto enter = [&entries](const std::wstring& entry) {
    std::wstring name = entry.substr(0, entry.find(L'=', 1));
    CharUpperW(name.data());
    entries[name] = entry;
  };
  wchar_t* const ours = GetEnvironmentStringsW();
  for (const wchar_t* entry = ours; *entry != 0; entry += wcslen(entry) + 1) enter(entry);
  FreeEnvironmentStringsW(ours);
  for (const auto& [name, value] : additions) {
    std::string entry = name + '=';
    entry += value;
    enter(win32::widen(entry));
  }

  std::wstring block;
  for (const auto& [name, entry] : entries) block += entry + L'\0';
  return block;
}

std::wstring shell_path() {
  std::array<wchar_t, MAX_PATH + 1> folder{};
  require(GetSystemDirectoryW(folder.data(), folder.size()) != 0);
  return std::wstring(folder.data()) + L"\\cmd.exe";
}

/// It inherits only `streams`, and waits to be resumed.
PROCESS_INFORMATION create_shell(const ChildCommand& command, std::array<HANDLE, 3> streams) {
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<char> room(size);
  STARTUPINFOEXW start{};
  start.StartupInfo.cb = sizeof start;
  start.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  start.StartupInfo.hStdInput = streams[0];
  start.StartupInfo.hStdOutput = streams[1];
  start.StartupInfo.hStdError = streams[2];
  start.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(room.data());
  require(InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size) != 0);
  const std::shared_ptr<void> cleanup(start.lpAttributeList, DeleteProcThreadAttributeList);
  require(UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                    streams.data(), sizeof streams, nullptr, nullptr) != 0);

  // With /s, cmd.exe takes off the outer quotes and leaves all others.
  std::wstring line = L"cmd.exe /d /s /c \"" + win32::widen(command.line) + L'"';
  std::wstring environment = environment_with(command.environment);
  constexpr DWORD kFlags = CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP |
                           CREATE_UNICODE_ENVIRONMENT | EXTENDED_STARTUPINFO_PRESENT;
  PROCESS_INFORMATION made{};
  require(CreateProcessW(shell_path().c_str(), line.data(), nullptr, nullptr, TRUE, kFlags,
                         environment.data(), nullptr, &start.StartupInfo, &made) != 0);
  return made;
}

/// Its processes end with its handle, even if we crash.
Handle create_job() {
  Handle job = win32::own(CreateJobObjectW(nullptr, nullptr));
  require(job != nullptr);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
  return job;
}

}  // namespace

struct Child::State {
  Handle job = create_job();
  Handle process = win32::own(nullptr);
  Handle kept_output = win32::own(nullptr);
};

Child::Child(const ChildCommand& command) : state_(std::make_unique<State>()) {
  HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);
  HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
  if (command.output == ChildCommand::Output::kKept) {
    state_->kept_output = open_scratch_file("");
    errors = state_->kept_output.get();
  }
  if (command.output != ChildCommand::Output::kOurStreams) output = errors;
  const Handle its_input = inheritable_copy(open_scratch_file(command.input).get());
  const Handle its_output = inheritable_copy(output);
  const Handle its_errors = inheritable_copy(errors);

  const PROCESS_INFORMATION made =
      create_shell(command, {its_input.get(), its_output.get(), its_errors.get()});
  state_->process = win32::own(made.hProcess);
  const Handle thread = win32::own(made.hThread);
  AssignProcessToJobObject(state_->job.get(), made.hProcess);
  ResumeThread(thread.get());
}

Child::~Child() { stop(); }

std::optional<ChildEnd> Child::wait(Duration limit) {
  const auto milliseconds = std::clamp<Duration::rep>(limit / 1ms, 0, INFINITE - 1);
  const HANDLE process = state_->process.get();
  if (WaitForSingleObject(process, static_cast<DWORD>(milliseconds)) == WAIT_TIMEOUT)
    return std::nullopt;
  DWORD status = 1;
  GetExitCodeProcess(process, &status);
  return ChildEnd{.status = static_cast<int>(status)};
}

// Windows has no request to end that every program obeys.
ChildEnd Child::stop() {
  TerminateJobObject(state_->job.get(), CONTROL_C_EXIT);
  TerminateProcess(state_->process.get(), CONTROL_C_EXIT);
  return wait(5s).value_or(ChildEnd{.status = -1});
}

std::string Child::output() const {
  const HANDLE file = state_->kept_output.get();
  LARGE_INTEGER size{};
  if (file == nullptr || GetFileSizeEx(file, &size) == 0) return {};
  std::string text(std::min(static_cast<std::size_t>(size.QuadPart), kMostOutput), '\0');
  // The child shares the file's position, which this read leaves at the end again.
  const auto start = static_cast<std::uint64_t>(size.QuadPart) - text.size();
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(start);
  place.OffsetHigh = static_cast<DWORD>(start >> 32);
  DWORD count = 0;
  ReadFile(file, text.data(), static_cast<DWORD>(text.size()), &count, &place);
  text.resize(count);
  return text;
}

}  // namespace edipc::os
