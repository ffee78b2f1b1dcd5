// Does to edipc what other Windows programs do.
//   explorer hold FILE            keeps the file open as a viewer does, until its input ends
//   explorer lock FILE            the same, but lets nobody read it
//   explorer drop COMMAND OUTPUT  runs it in a console of its own, prints that, and presses Enter
#include <stdio.h>
#include <windows.h>

enum { kCells = 4000 };

static int hold(const wchar_t* file, DWORD sharing) {
  if (CreateFileW(file, GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL) ==
      INVALID_HANDLE_VALUE)
    return 1;
  puts("held");
  fflush(stdout);
  getchar();
  return 0;
}

static HANDLE open_console(const wchar_t* name) {
  return CreateFileW(name, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL,
                     OPEN_EXISTING, 0, NULL);
}

static int drop(wchar_t* command, const wchar_t* output) {
  STARTUPINFOW startup = {.cb = sizeof startup};
  PROCESS_INFORMATION child;
  if (!CreateProcessW(NULL, command, NULL, NULL, FALSE, CREATE_NO_WINDOW, NULL, NULL, &startup,
                      &child))
    return 100;
  // Only once it is at work may its console have a second user.
  while (GetFileAttributesW(output) == INVALID_FILE_ATTRIBUTES) {
    if (WaitForSingleObject(child.hProcess, 20) != WAIT_TIMEOUT) return 101;
  }
  FreeConsole();
  AttachConsole(child.dwProcessId);
  HANDLE screen = open_console(L"CONOUT$");
  static wchar_t cells[kCells + 1];
  DWORD count = 0;
  while (wcsstr(cells, L"Press Enter") == NULL) {
    if (WaitForSingleObject(child.hProcess, 20) != WAIT_TIMEOUT) return 102;
    ReadConsoleOutputCharacterW(screen, cells, kCells, (COORD){0, 0}, &count);
  }
  static char text[3 * kCells + 1];
  WideCharToMultiByte(CP_UTF8, 0, cells, -1, text, sizeof text, NULL, NULL);
  puts(text);
  INPUT_RECORD enter = {KEY_EVENT, {.KeyEvent = {TRUE, 1, VK_RETURN, 0, {L'\r'}, 0}}};
  WriteConsoleInputW(open_console(L"CONIN$"), &enter, 1, &count);
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &count);
  return (int)count;
}

int wmain(int argc, wchar_t** argv) {
  if (argc == 4) return drop(argv[2], argv[3]);
  return hold(argv[2], wcscmp(argv[1], L"lock") == 0 ? 0 : FILE_SHARE_READ);
}
