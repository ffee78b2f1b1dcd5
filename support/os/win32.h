// The Windows API, for the code in files named _win32.
#pragma once

#include <windows.h>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <system_error>

#include "support/os/path.h"

namespace edipc::win32 {

std::wstring widen(std::string_view utf8);
std::string narrow(std::wstring_view wide);

/// The whole name behind `\\?\`, which has no limit of 260 characters. A device's starts with
/// `\\.\`.
std::wstring system_name(const Path& path);

/// Why the last call failed. Its message is UTF-8.
std::error_code last_error();
/// Throws the last error as std::system_error.
void require(bool success);

using Handle = std::unique_ptr<void, decltype(&CloseHandle)>;
/// Null for INVALID_HANDLE_VALUE.
inline Handle own(HANDLE handle) {
  return {handle == INVALID_HANDLE_VALUE ? nullptr : handle, CloseHandle};
}
/// Leaves others free to read, write and delete the file. Null on failure.
Handle open_shared(const Path& path, DWORD access, DWORD creation = OPEN_EXISTING);

/// The values of a registry key by name, texts and numbers alike as text.
using RegistryValues = std::map<std::string, std::string>;
RegistryValues registry_values(HKEY parent, const wchar_t* name);

}  // namespace edipc::win32
