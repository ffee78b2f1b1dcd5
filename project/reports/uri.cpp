#include "project/reports/uri.h"

#include <fmt/core.h>

#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr std::string_view kScheme = "file://";

}  // namespace

std::string to_uri(const Path& path) {
  std::string uri(path.is_absolute() ? kScheme : "");
  std::string name = path.generic_string();
  if (kOnWindows && path.is_absolute()) {
    // file://server/share/x, and file:///C:/x
    if (!name.starts_with("//")) uri += '/' + name.substr(0, 2);
    name.erase(0, 2);
  }
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain =
        std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

Path from_uri(std::string_view uri) {
  const bool on_server = kOnWindows && uri.starts_with(kScheme) && !uri.starts_with("file:///") &&
                         !uri.starts_with("file://localhost/");
  if (on_server) uri.remove_prefix(kScheme.size() - 2);
  if (uri.starts_with(kScheme))
    uri.remove_prefix(std::min(uri.find('/', kScheme.size()), uri.size()));
  std::string path;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    std::optional<int> escaped;
    if (uri[i] == '%') escaped = parse_number(fmt::format("${}", uri.substr(i + 1, 2)));
    if (escaped) {
      path += static_cast<char>(*escaped);
      i += 2;
    } else {
      path += uri[i];
    }
  }
  if (kOnWindows && path.size() > 2 && path[0] == '/' && path[2] == ':') path.erase(0, 1);
  return os::full_path(path).lexically_normal();
}

}  // namespace edipc
