#include "support/os/win32.h"
// These need windows.h first.
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <tlhelp32.h>

#include <array>
#include <cstdio>

#include "support/os/process.h"
#include "support/shell.h"
#include "support/text.h"

namespace edipc::os {
namespace {

HANDLE handle_of(Stream stream) {
  constexpr std::array kHandles{STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  return GetStdHandle(kHandles[static_cast<int>(stream)]);
}

std::string parent_program() {
  const win32::Handle list = win32::own(CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0));
  std::map<DWORD, std::string> names;
  DWORD parent = 0;
  PROCESSENTRY32W process{};
  process.dwSize = sizeof process;
  for (BOOL more = Process32FirstW(list.get(), &process); more != 0;
       more = Process32NextW(list.get(), &process)) {
    names[process.th32ProcessID] = win32::narrow(process.szExeFile);
    if (process.th32ProcessID == GetCurrentProcessId()) parent = process.th32ParentProcessID;
  }
  return names[parent];
}

}  // namespace

bool is_terminal(Stream stream) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(stream), &mode) != 0;
}

bool errors_take_escapes() {
  // Consoles before Windows 10 refuse the mode.
  static const bool enabled = [console = handle_of(Stream::kError)] {
    DWORD mode = 0;
    return GetConsoleMode(console, &mode) != 0 &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
  }();
  return enabled;
}

void write_text(Stream stream, std::string_view text) {
  if (is_terminal(stream)) {
    // Unlike a change of the console's code page, this leaves nothing behind.
    const std::wstring wide = win32::widen(text);
    DWORD written = 0;
    WriteConsoleW(handle_of(stream), wide.data(), static_cast<DWORD>(wide.size()), &written,
                  nullptr);
    return;
  }
  std::FILE* file = stream == Stream::kError ? stderr : stdout;
  std::fwrite(text.data(), 1, text.size(), file);
  std::fflush(file);
}

std::string read_input() {
  constexpr DWORD kPiece = 4096;
  constexpr wchar_t kControlZ = 0x1A;
  DWORD count = 0;
  if (is_terminal(Stream::kInput)) {
    std::array<wchar_t, kPiece> line{};
    ReadConsoleW(handle_of(Stream::kInput), line.data(), kPiece, &count, nullptr);
    return line[0] == kControlZ ? "" : win32::narrow({line.data(), count});
  }
  std::array<char, kPiece> piece{};
  ReadFile(handle_of(Stream::kInput), piece.data(), kPiece, &count, nullptr);
  return {piece.data(), count};
}

bool input_is_waiting() {
  DWORD count = 0;
  return PeekNamedPipe(handle_of(Stream::kInput), nullptr, 0, nullptr, &count, nullptr) != 0 &&
         count > 0;
}

std::shared_ptr<void> mute_standard_error() {
  const auto saved = std::make_shared<int>(_dup(_fileno(stderr)));
  const int nowhere = _open("NUL", _O_WRONLY);
  _dup2(nowhere, _fileno(stderr));
  _close(nowhere);
  return {saved.get(), [saved](void* /*self*/) {
            _dup2(*saved, _fileno(stderr));
            _close(*saved);
          }};
}

std::vector<std::string> prepare_process(int /*argc*/, char** /*argv*/) {
  // Outputs and the language server's lengths count every byte.
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  // No dialog for a drive without a disk, which an old project may well name.
  SetErrorMode(SEM_FAILCRITICALERRORS);
  int count = 0;
  const std::string line = close_quoted_folders(win32::narrow(GetCommandLineW()));
  wchar_t** wide = CommandLineToArgvW(win32::widen(line).c_str(), &count);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(win32::narrow(wide[i]));
  LocalFree(static_cast<void*>(wide));
  return arguments;
}

bool window_closes_at_end() {
  // A scheduler may give it a console of its own too, with nobody there to press a key.
  std::array<DWORD, 2> users{};
  return GetConsoleProcessList(users.data(), users.size()) == 1 &&
         equals_ignoring_case(parent_program(), "explorer.exe");
}

}  // namespace edipc::os
