#include "editors/lsp/workspace.h"

#include "support/encoding.h"
#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc::lsp {
namespace {

bool is_project(const Path& file) {
  return equals_ignoring_case(file.extension().string(), ".kmc");
}

bool reads(const Compilation& compilation, const Path& file) {
  return std::ranges::count(compilation.inputs, file, normal_path) > 0;
}

}  // namespace

Path normal_path(const Path& path) {
  return path.empty() ? path : std::filesystem::absolute(path).lexically_normal();
}

Workspace::Workspace(BuildOptions flags) : flags_(std::move(flags)) {
  flags_.compile.index = true;
  flags_.notes = false;
}

void Workspace::set_text(const Path& file, std::optional<std::string> text) {
  if (text) {
    flags_.compile.overlay[file] = std::move(*text);
  } else {
    flags_.compile.overlay.erase(file);
  }
}

Compilation Workspace::build(const Path& source) {
  flags_.compile.cache = &caches_[source];
  Project project;
  build_project(source, flags_, project);
  return std::move(project.compilation);
}

// An include file means something only within a project, which is looked for beside and above it.
void Workspace::find_project_of(const Path& include) {
  constexpr int kLevelsUp = 3;
  Path folder = include.parent_path();
  for (int level = 0; level < kLevelsUp; ++level, folder = folder.parent_path()) {
    std::error_code error;
    std::vector<Path> neighbours{std::filesystem::directory_iterator(folder, error),
                                 std::filesystem::directory_iterator()};
    std::ranges::sort(neighbours);
    for (const Path& source : neighbours) {
      if (!is_project(source) || projects_.contains(source)) continue;
      Compilation compilation = build(source);
      if (!reads(compilation, include)) continue;
      projects_[source] = std::move(compilation);
      return;
    }
  }
}

void Workspace::rebuild() {
  projects_.clear();
  lines_.clear();
  for (const auto& [file, text] : flags_.compile.overlay) {
    if (is_project(file)) projects_[file] = build(file);
  }
  for (const auto& [file, text] : flags_.compile.overlay) {
    if (compilation_of(file) == nullptr) find_project_of(file);
  }
}

const Compilation* Workspace::compilation_of(const Path& file) const {
  if (projects_.contains(file)) return &projects_.at(file);
  for (const auto& [source, compilation] : projects_) {
    if (reads(compilation, file)) return &compilation;
  }
  return nullptr;
}

const std::u32string& Workspace::line_of(const Path& file, int number) {
  static const std::u32string none;
  const auto [entry, added] = lines_.try_emplace(file);
  std::vector<std::u32string>& lines = entry->second;
  try {
    const auto& open = flags_.compile.overlay;
    if (added) {
      const Bytes content = open.contains(file) ? to_bytes(open.at(file)) : read_file(file);
      const std::string text = decode_text(content, flags_.compile.encoding).text;
      for (const std::string_view line : split(text, '\n')) lines.push_back(to_utf32(line));
    }
  } catch (const InputError&) {
    // The build has reported it.
  }
  return number >= 1 && number <= std::ssize(lines) ? lines[number - 1] : none;
}

}  // namespace edipc::lsp
