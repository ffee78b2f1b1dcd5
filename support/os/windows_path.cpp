#include "support/os/windows_path.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "support/text.h"

namespace edipc {
namespace {

bool starts_with_drive(std::string_view text) {
  return text.size() >= 2 && text[1] == ':' && (text[0] | 0x20) >= 'a' && (text[0] | 0x20) <= 'z';
}

bool starts_with_server(std::string_view text) {
  return text.size() > 2 && text.starts_with("//") && text[2] != '/';
}

}  // namespace

WindowsPath::WindowsPath(std::string text) : text_(std::move(text)) {
  std::ranges::replace(text_, '\\', '/');
  // The prefix for long names is added again for each system call.
  if (text_.starts_with("//?/UNC/")) text_.erase(2, 6);
  if (text_.starts_with("//?/") && starts_with_drive(text_.substr(4))) text_.erase(0, 4);
}

std::size_t WindowsPath::root_length() const {
  if (starts_with_drive(text_)) return text_.size() > 2 && text_[2] == '/' ? 3 : 2;
  if (!starts_with_server(text_)) return text_.starts_with('/') ? 1 : 0;
  const std::size_t server_end = text_.find('/', 2);
  const std::size_t share_end =
      server_end == std::string::npos ? server_end : text_.find('/', server_end + 1);
  return share_end == std::string::npos ? text_.size() : share_end + 1;
}

std::size_t WindowsPath::filename_start() const {
  return std::max(root_length(), text_.rfind('/') + 1);
}

std::size_t WindowsPath::extension_start() const {
  const std::size_t start = filename_start();
  const std::size_t dot = text_.rfind('.');
  if (dot == std::string::npos || dot <= start || text_.substr(start) == "..") return text_.size();
  return dot;
}

bool WindowsPath::has_root_directory() const {
  return text_.starts_with('/') || (starts_with_drive(text_) && root_length() == 3);
}

WindowsPath WindowsPath::parent_path() const {
  std::size_t end = filename_start();
  while (end > root_length() && text_[end - 1] == '/') --end;
  return text_.substr(0, end);
}

WindowsPath WindowsPath::stem() const {
  return text_.substr(filename_start(), extension_start() - filename_start());
}

WindowsPath WindowsPath::lexically_normal() const {
  const std::vector<std::string_view> given =
      split(std::string_view(text_).substr(root_length()), '/');
  std::vector<std::string_view> kept;
  for (const std::string_view part : given) {
    if (part == ".." && !kept.empty() && kept.back() != "..") {
      kept.pop_back();
    } else if (!part.empty() && part != "." && (part != ".." || !has_root_directory())) {
      kept.push_back(part);
    }
  }
  WindowsPath normal = root_path();
  for (const std::string_view part : kept) {
    normal.text_ += part;
    normal.text_ += '/';
  }
  // A name that ended in a slash or in a dropped part keeps its slash, unless it ends in `..`.
  const bool ends_in_part = !kept.empty() && (kept.back() == ".." || kept.back() == given.back());
  if (ends_in_part) normal.text_.pop_back();
  return normal.empty() && !empty() ? "." : normal;
}

WindowsPath& WindowsPath::replace_extension(const WindowsPath& ending) {
  text_.resize(extension_start());
  if (!ending.empty() && !ending.text_.starts_with('.')) text_ += '.';
  return *this += ending;
}

WindowsPath& WindowsPath::operator+=(const WindowsPath& tail) {
  text_ += tail.text_;
  return *this;
}

WindowsPath& WindowsPath::operator/=(const WindowsPath& tail) {
  if (tail.root_length() > 1) return *this = tail;
  if (tail.has_root_directory()) {
    text_.resize(root_length());
    if (text_.ends_with('/')) text_.pop_back();
  } else if (has_filename() || (starts_with_server(text_) && !text_.ends_with('/'))) {
    text_ += '/';
  }
  return *this += tail;
}

}  // namespace edipc
