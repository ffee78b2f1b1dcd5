// A Windows file name, with as much of std::filesystem::path as edipc uses. MinGW's own reads UTF-8
// as Latin-1, and takes \\server\share for a folder on the current drive.
#pragma once

#include <compare>
#include <string>
#include <string_view>

namespace edipc {

/// Takes either slash and keeps `/`, so that reports and depfiles read the same on every system.
class WindowsPath {
 public:
  WindowsPath() = default;
  WindowsPath(std::string text);
  WindowsPath(std::string_view text) : WindowsPath(std::string(text)) {}
  WindowsPath(const char* text) : WindowsPath(std::string(text)) {}

  [[nodiscard]] std::string string() const { return text_; }
  [[nodiscard]] std::string generic_string() const { return text_; }
  [[nodiscard]] bool empty() const { return text_.empty(); }

  /// "C:/", "C:", "//server/share/", "/" or nothing.
  [[nodiscard]] WindowsPath root_path() const { return text_.substr(0, root_length()); }
  [[nodiscard]] WindowsPath relative_path() const { return text_.substr(root_length()); }
  [[nodiscard]] WindowsPath parent_path() const;
  [[nodiscard]] WindowsPath filename() const { return text_.substr(filename_start()); }
  [[nodiscard]] WindowsPath stem() const;
  [[nodiscard]] WindowsPath extension() const { return text_.substr(extension_start()); }

  [[nodiscard]] bool has_root_directory() const;
  [[nodiscard]] bool is_absolute() const { return has_root_directory() && root_length() > 1; }
  [[nodiscard]] bool has_parent_path() const { return filename_start() > 0; }
  [[nodiscard]] bool has_filename() const { return filename_start() < text_.size(); }
  [[nodiscard]] bool has_extension() const { return extension_start() < text_.size(); }

  [[nodiscard]] WindowsPath lexically_normal() const;
  WindowsPath& replace_extension(const WindowsPath& ending = {});
  WindowsPath& operator+=(const WindowsPath& tail);
  WindowsPath& operator/=(const WindowsPath& tail);

  friend WindowsPath operator/(WindowsPath head, const WindowsPath& tail) { return head /= tail; }
  friend bool operator==(const WindowsPath&, const WindowsPath&) = default;
  friend std::strong_ordering operator<=>(const WindowsPath& a, const WindowsPath& b) {
    return a.text_.compare(b.text_) <=> 0;
  }

 private:
  [[nodiscard]] std::size_t root_length() const;
  [[nodiscard]] std::size_t filename_start() const;
  [[nodiscard]] std::size_t extension_start() const;

  std::string text_;
};

}  // namespace edipc
