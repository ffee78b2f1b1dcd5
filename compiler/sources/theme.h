// The include that comes with edipc.
#pragma once

#include <string_view>

namespace edipc {

inline constexpr std::string_view kThemeName = "theme.kmi";

/// The content of theme.kmi in this folder.
std::string_view theme_text();

}  // namespace edipc
