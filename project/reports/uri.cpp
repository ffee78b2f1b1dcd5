#include "project/reports/uri.h"

#include <fmt/core.h>

#include "support/text.h"

namespace edipc {
namespace {

constexpr std::string_view kScheme = "file://";

}  // namespace

std::string to_uri(const Path& path) {
  std::string uri(path.is_absolute() ? kScheme : "");
  for (const char c : path.generic_string()) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain =
        std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

Path from_uri(std::string_view uri) {
  if (uri.starts_with(kScheme))
    uri.remove_prefix(std::min(uri.find('/', kScheme.size()), uri.size()));
  std::string path;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    const auto byte =
        uri[i] == '%' ? parse_number(fmt::format("${}", uri.substr(i + 1, 2))) : std::nullopt;
    path += byte ? static_cast<char>(*byte) : uri[i];
    i += byte ? 2 : 0;
  }
  return std::filesystem::absolute(path).lexically_normal();
}

}  // namespace edipc
