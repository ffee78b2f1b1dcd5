#include "editors/lsp/editor_names.h"

#include "project/reports/uri.h"
#include "support/os/disk.h"

namespace edipc::lsp {
namespace {

std::string with_final_slash(std::string text) {
  if (!text.ends_with('/')) text += '/';
  return text;
}

}  // namespace

void EditorNames::add_root(const std::string& uri) { roots_[uri] = os::real_path(from_uri(uri)); }

void EditorNames::open(const std::string& uri) { open_[uri] = os::real_path(from_uri(uri)); }

std::vector<Path> EditorNames::roots() const {
  std::vector<Path> folders;
  folders.reserve(roots_.size());
  for (const auto& [uri, real] : roots_) folders.push_back(from_uri(uri));
  return folders;
}

std::vector<std::string> EditorNames::open_uris(const Path& real) const {
  std::vector<std::string> uris;
  for (const auto& [uri, file] : open_) {
    if (file == real) uris.push_back(uri);
  }
  return uris;
}

std::vector<std::string> EditorNames::uris_of(const Path& real, const Path& found_as) const {
  std::vector<std::string> uris = open_uris(real);
  if (!uris.empty()) return uris;
  const std::string name = real.generic_string();
  for (const auto& [uri, folder] : roots_) {
    const std::string start = with_final_slash(folder.generic_string());
    if (name.starts_with(start)) return {with_final_slash(uri) + to_uri(name.substr(start.size()))};
  }
  // After a link, `..` leads elsewhere than it seems to.
  const Path plain = os::full_path(found_as).lexically_normal();
  return {to_uri(os::is_same_file(plain, real) ? plain : real)};
}

}  // namespace edipc::lsp
