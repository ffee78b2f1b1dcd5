#include <array>
#include <cstring>

#include "support/os/win32.h"
#include "support/text.h"

namespace edipc::win32 {
namespace {

class Errors final : public std::error_category {
 public:
  [[nodiscard]] const char* name() const noexcept override { return "Windows"; }

  [[nodiscard]] std::string message(int code) const override {
    if (code == ERROR_SHARING_VIOLATION || code == ERROR_LOCK_VIOLATION)
      return "another program has it open";
    if (code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND)
      return std::generic_category().message(ENOENT);
    std::array<wchar_t, 512> text{};
    FormatMessageW(
        FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
        nullptr, code, 0, text.data(), text.size(), nullptr);
    std::string cause(trim(narrow(text.data())));
    if (cause.ends_with('.')) cause.pop_back();
    return cause.empty() ? "Windows error " + std::to_string(code) : cause;
  }
};

}  // namespace

std::wstring widen(std::string_view utf8) {
  std::wstring wide(utf8.size(), 0);
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), static_cast<int>(utf8.size()),
                                  wide.data(), static_cast<int>(wide.size())));
  return wide;
}

std::string narrow(std::wstring_view wide) {
  std::string utf8(3 * wide.size(), 0);
  utf8.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()),
                                  utf8.data(), static_cast<int>(utf8.size()), nullptr, nullptr));
  return utf8;
}

std::wstring system_name(const Path& path) {
  const std::wstring given = widen(path.string());
  std::wstring whole(GetFullPathNameW(given.c_str(), 0, nullptr, nullptr), 0);
  whole.resize(
      GetFullPathNameW(given.c_str(), static_cast<DWORD>(whole.size()), whole.data(), nullptr));
  if (whole.empty() || whole.starts_with(LR"(\\.\)") || whole.starts_with(LR"(\\?\)")) return whole;
  return whole.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + whole.substr(1) : LR"(\\?\)" + whole;
}

std::error_code last_error() {
  static const Errors errors;
  return {static_cast<int>(GetLastError()), errors};
}

void require(bool success) {
  if (!success) throw std::system_error(last_error());
}

Handle open_shared(const Path& path, DWORD access, DWORD creation) {
  // The flag lets folders be opened too.
  return own(CreateFileW(system_name(path).c_str(), access,
                         FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr, creation,
                         access == 0 ? FILE_FLAG_BACKUP_SEMANTICS : FILE_ATTRIBUTE_NORMAL,
                         nullptr));
}

RegistryValues registry_values(HKEY parent, const wchar_t* name) {
  RegistryValues values;
  HKEY key = nullptr;
  if (RegOpenKeyExW(parent, name, 0, KEY_QUERY_VALUE, &key) != ERROR_SUCCESS) return values;
  for (DWORD index = 0;; ++index) {
    std::array<wchar_t, 1024> label{};
    std::array<wchar_t, 2048> data{};
    DWORD label_length = label.size();
    DWORD size = sizeof data - sizeof(wchar_t);
    DWORD type = 0;
    const LSTATUS status = RegEnumValueW(key, index, label.data(), &label_length, nullptr, &type,
                                         reinterpret_cast<BYTE*>(data.data()), &size);
    if (status == ERROR_MORE_DATA) continue;
    if (status != ERROR_SUCCESS) break;
    DWORD number = 0;
    std::memcpy(&number, data.data(), sizeof number);
    if (type == REG_DWORD) values[narrow(label.data())] = std::to_string(number);
    if (type == REG_SZ) values[narrow(label.data())] = narrow(data.data());
  }
  RegCloseKey(key);
  return values;
}

}  // namespace edipc::win32
