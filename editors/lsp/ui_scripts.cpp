#include "editors/lsp/ui_scripts.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/sources/file_finder.h"
#include "compiler/values/functions.h"
#include "frontend/parser.h"
#include "support/os/disk.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc::lsp {
namespace {

std::vector<Path> files_ending_in(const Path& folder, std::string_view ending) {
  std::vector<Path> files;
  for (const std::string& name : os::names_in(folder)) {
    if (to_lower(name).ends_with(ending)) files.push_back(folder / name);
  }
  return files;
}

std::vector<Path> scripts_of(Workspace& workspace, const Path& source, const Project& project) {
  const Path folder = source.parent_path();
  std::vector<Path> scripts = files_ending_in(folder, ".uitest");
  for (const os::FolderEntry& entry : os::entries_in(folder)) {
    if (!entry.is_folder || !files_ending_in(folder / entry.name, ".kmc").empty()) continue;
    std::ranges::copy(files_ending_in(folder / entry.name, ".uitest"), std::back_inserter(scripts));
  }
  const auto is_read = [&](const Path& file) {
    return workspace.reads(project, workspace.canonical(file));
  };
  if (std::ranges::all_of(files_ending_in(folder, ".kmc"), is_read)) return scripts;
  std::erase_if(scripts, [&](const Path& script) {
    return !equals_ignoring_case(script.stem().string(), source.stem().string());
  });
  return scripts;
}

/// Lists the names of one line. A script's own names count as global ones, since to rename all
/// alike changes no meaning.
class ScriptLine {
 public:
  ScriptLine(SourceLocation place, std::string_view text, std::vector<Mention>& mentions)
      : place_(std::move(place)), text_(text), mentions_(mentions) {}

  void read(const Statement& statement) {
    using enum Statement::Kind;
    if (statement.kind == kAssignment) add(statement.name, "");
    if (statement.kind == kStringAssignment) add(statement.name, "!");
    std::span<const Expression> arguments = statement.arguments;
    // The word after `expect` says what is expected, and the one after `Template` is no constant.
    const std::string word = statement.kind == kDirective ? to_lower(statement.name) : "";
    if ((word == "expect" || word == "template") && !arguments.empty())
      arguments = arguments.subspan(1);
    add_names_in(arguments);
  }

 private:
  void add_names_in(std::span<const Expression> expressions) {
    for (const Expression& expression : expressions) {
      if (expression.kind == Expression::Kind::kName) add(expression.text, "");
      if (expression.kind == Expression::Kind::kStringName) add(expression.text, "!");
      add_names_in(expression.operands);
    }
  }

  void add(std::string_view name, std::string_view mark) {
    const std::string_view before = text_.substr(0, name.data() - text_.data());
    SourceLocation place = place_;
    place.column = static_cast<int>(to_utf32(before).size()) + 1;
    place.length = static_cast<int>(name.size());
    mentions_.push_back({.location = place, .key = fmt::format("{0}{1}{0}", mark, to_lower(name))});
  }

  SourceLocation place_;
  std::string_view text_;
  std::vector<Mention>& mentions_;
};

/// Empty unless the statement is an Include of a file that exists.
std::vector<Path> included_by(const Statement& statement, const Path& script) {
  const bool includes = statement.kind == Statement::Kind::kDirective &&
                        equals_ignoring_case(statement.name, "Include") &&
                        !statement.arguments.empty();
  if (!includes) return {};
  const SourceFile from(script, "", {});
  return FileFinder(script.parent_path(), {}).find(trim(statement.arguments[0].text), from).paths;
}

}  // namespace

std::vector<Mention> mentions_in_ui_scripts(Workspace& workspace, const Path& source,
                                            const Project& project) {
  if (project.device == nullptr) return {};
  Vocabulary vocabulary;
  vocabulary.is_command = [&](std::string_view letters) {
    return project.device->find_command(to_upper(letters)) != nullptr;
  };
  vocabulary.is_function = [](std::string_view name) { return find_function(name) != nullptr; };

  std::vector<Mention> mentions;
  std::vector<Path> unread = scripts_of(workspace, source, project);
  std::set<Path> seen;
  while (!unread.empty()) {
    const Path script = unread.back();
    unread.pop_back();
    const Path& real = workspace.canonical(script);
    if (!seen.insert(real).second || workspace.reads(project, real)) continue;
    int number = 0;
    for (const EditorLine& line : workspace.lines_of(real)) {
      ++number;
      try {
        const Statement statement = parse_line(line.text(), vocabulary);
        ScriptLine({script.string(), number}, line.text(), mentions).read(statement);
        std::ranges::copy(included_by(statement, script), std::back_inserter(unread));
      } catch (const InputError&) {
        // Such a script fails as it is, and says why.
      }
    }
  }
  return mentions;
}

}  // namespace edipc::lsp
