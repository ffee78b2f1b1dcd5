#include "editors/lsp/workspace.h"

#include <algorithm>

#include "support/encoding.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc::lsp {
namespace {

bool is_project(const Path& file) {
  return equals_ignoring_case(file.extension().string(), ".kmc");
}

/// Lists .kmc files, each once. It gives up in a tree that is too large to be a workspace.
class ProjectSearch {
 public:
  void add(const Path& folder, int depth) {
    const auto [seen, is_new] = depths_.try_emplace(os::real_path(folder), depth);
    if (!is_new && seen->second >= depth) return;
    seen->second = depth;
    std::vector<Path> folders;
    std::set<Path> files;
    for (const std::string& name : os::names_in(folder)) {
      if (--budget_ <= 0) break;
      const Path entry = folder / name;
      if (is_project(entry)) files.insert(entry);
      if (depth > 0 && !name.starts_with('.') && name != "node_modules" && os::is_folder(entry))
        folders.push_back(entry);
    }
    if (is_new) found.insert(found.end(), files.begin(), files.end());
    std::ranges::sort(folders);
    for (const Path& inner : folders) add(inner, depth - 1);
  }

  std::vector<Path> found;

 private:
  std::map<Path, int> depths_;
  int budget_ = 100'000;
};

SavedIn encoding_on_disk(const Path& file) try {
  const bool in_code_page = decode_text(read_file(file)).encoding == "Windows-1252";
  return in_code_page ? SavedIn::kCodePage : SavedIn::kUnicode;
} catch (const InputError&) {
  return SavedIn::kUnicode;
}

}  // namespace

Workspace::Workspace(BuildOptions flags) : flags_(std::move(flags)) {
  flags_.compile.index = true;
  flags_.notes = false;
}

const Path& Workspace::canonical(const Path& path) {
  const auto [entry, added] = canonical_.try_emplace(path);
  if (added && !path.empty()) entry->second = os::real_path(path);
  return entry->second;
}

void Workspace::set_text(const Path& file, std::optional<std::string> text) {
  const Path& key = canonical(file);
  if (text) {
    flags_.compile.overlay[key] = as_saved(*text, encoding_on_disk(key));
    open_[key] = std::move(*text);
    spelt_[key] = file;
  } else {
    flags_.compile.overlay.erase(key);
    open_.erase(key);
  }
}

Project Workspace::build(const Path& source) {
  flags_.compile.cache = &caches_[canonical(source)];
  Project project;
  build_project(source, flags_, project);
  return project;
}

bool Workspace::reads(const Project& project, const Path& file) {
  return std::ranges::any_of(project.compilation.inputs,
                             [&](const Path& input) { return canonical(input) == file; });
}

// The nearest come first. Outside the editor's folders only the neighbourhood is searched.
void Workspace::find_project_of(const Path& include) {
  constexpr int kDeepest = 32;
  ProjectSearch search;
  if (found_for_.contains(include)) {
    if (!found_for_.at(include).empty()) search.found = {found_for_.at(include)};
  } else {
    const Path folder = spelt_.at(include).parent_path();
    for (const Path& near : {folder, folder.parent_path(), folder.parent_path().parent_path()})
      search.add(near, 0);
    for (const Path& root : roots_) search.add(root, kDeepest);
    search.add(folder.parent_path(), 2);
  }
  found_for_[include] = Path();
  for (const Path& source : search.found) {
    if (open_.contains(canonical(source))) continue;
    Project project = build(source);
    if (project.device == nullptr || !reads(project, include)) {
      caches_.erase(canonical(source));
      continue;
    }
    projects_[canonical(source)] = std::move(project);
    found_for_[include] = source;
    return;
  }
}

void Workspace::rebuild() {
  projects_.clear();
  lines_.clear();
  canonical_.clear();
  // A .kmc that names no display may be an include, and a file with another ending a project.
  std::map<Path, Project> headless;
  for (const auto& [file, text] : open_) {
    if (!is_project(spelt_.at(file))) continue;
    Project project = build(spelt_.at(file));
    if (project.device != nullptr) {
      projects_[file] = std::move(project);
    } else {
      headless[file] = std::move(project);
    }
  }
  for (const auto& [file, text] : open_) {
    if (project_of(file) == nullptr) find_project_of(file);
    if (project_of(file) != nullptr) continue;
    if (headless.contains(file)) {
      projects_[file] = std::move(headless.at(file));
      continue;
    }
    Project alone = build(spelt_.at(file));
    if (alone.device != nullptr) projects_[file] = std::move(alone);
  }
}

const Project* Workspace::project_of(const Path& file) {
  if (projects_.contains(file)) return &projects_.at(file);
  for (const auto& [source, project] : projects_) {
    if (reads(project, file)) return &project;
  }
  return nullptr;
}

const std::vector<EditorLine>& Workspace::lines_of(const Path& file) {
  const auto [entry, added] = lines_.try_emplace(file);
  if (added) entry->second = editor_lines(text_of(file));
  return entry->second;
}

std::string Workspace::text_of(const Path& file) const try {
  if (open_.contains(file)) return open_.at(file);
  const Bytes content = read_file(file);
  const DecodedText decoded = decode_text(content, flags_.compile.encoding);
  // Decoding composes accents, and an editor does not.
  return decoded.encoding == "UTF-8" ? std::string(as_text(content)) : decoded.text;
} catch (const InputError&) {
  // The build has reported it.
  return {};
}

const EditorLine& Workspace::line_of(const Path& file, int number) {
  static const EditorLine none;
  const std::vector<EditorLine>& lines = lines_of(file);
  return number >= 1 && number <= std::ssize(lines) ? lines[number - 1] : none;
}

}  // namespace edipc::lsp
