// The name of a file. Its text is UTF-8 on every system.
#pragma once

#ifdef _WIN32
#include "support/os/windows_path.h"
#else
#include <filesystem>
#endif

namespace edipc {

#ifdef _WIN32
inline constexpr bool kOnWindows = true;
using Path = WindowsPath;
#else
inline constexpr bool kOnWindows = false;
using Path = std::filesystem::path;
#endif

}  // namespace edipc
