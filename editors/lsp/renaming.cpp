#include "editors/lsp/renaming.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "compiler/directives/directives.h"
#include "editors/lsp/ui_scripts.h"
#include "frontend/parser.h"
#include "support/text.h"

namespace edipc::lsp {
namespace {

/// One name, as far as it reaches. Two projects that read the same include share its names, so a
/// project joins as soon as it has a mention at a place that is known already.
class NameReach {
 public:
  NameReach(Workspace& workspace, const Mention& start) : workspace_(workspace), key_(start.key) {
    add(start);
    for (std::size_t known = 0; known != scopes_.size() + 1;) {
      known = scopes_.size() + 1;
      for (const auto& [source, project] : workspace_.projects()) join(source, project);
    }
  }

  [[nodiscard]] std::vector<Mention> mentions() const {
    std::vector<Mention> all;
    all.reserve(found_.size());
    for (const auto& [spot, mention] : found_) all.push_back(mention);
    return all;
  }

  /// Throws InputError unless every mention is known, and can be changed.
  void require_whole() const {
    const std::vector<Mention> all = mentions();
    const auto is_own_definition = [](const Mention& m) { return m.defines && m.editable; };
    const auto fixed = std::ranges::find(all, false, &Mention::editable);
    const bool built_in = fixed != all.end() && fixed->location.file.starts_with('<');
    if (fixed != all.end() && !built_in)
      throw InputError(
          fmt::format("{} names it too, and edipc cannot change that file", fixed->location.file));
    if (std::ranges::none_of(all, is_own_definition))
      throw InputError("it is not defined in the project's own files");
    if (built_in)
      throw InputError(fmt::format("the built-in {} names it too", fixed->location.file));
    for (const SourceLocation& place : unparsed_lines_) {
      const Path& file = workspace_.canonical(place.file);
      if (holds_name(to_lower(workspace_.line_of(file, place.line).text())))
        throw InputError(fmt::format("line {} of {} has a syntax error; mend that first",
                                     place.line, file.filename().string()));
    }
  }

  /// Whether the name, if it were `new_key`, would hide another or be hidden.
  [[nodiscard]] bool clashes_with(const std::string& new_key) const {
    if (keys_in_scripts_.contains(new_key)) return true;
    for (const auto& [project, scope] : scopes_) {
      if (project->compilation.scope.constants.contains(new_key)) return true;
      const Index& index = project->compilation.index;
      for (const Mention& other : index.mentions) {
        if (other.key == new_key && meets(index, scope, other)) return true;
      }
    }
    return false;
  }

 private:
  using Spot = std::tuple<std::string, int, int>;

  [[nodiscard]] Spot spot_of(const Mention& mention) const {
    const SourceLocation& place = mention.location;
    const bool built_in = place.file.starts_with('<');
    return {built_in ? place.file : workspace_.canonical(place.file).string(), place.line,
            place.column};
  }

  void add(const Mention& mention) { found_.try_emplace(spot_of(mention), mention); }

  void join(const Path& source, const Project& project) {
    if (scopes_.contains(&project)) return;
    const Index& index = project.compilation.index;
    const auto shared = std::ranges::find_if(index.mentions, [this](const Mention& mention) {
      return mention.key == key_ && found_.contains(spot_of(mention));
    });
    if (shared == index.mentions.end()) return;
    scopes_[&project] = shared->scope;
    for (const Mention& mention : index.mentions) {
      if (mention.key == key_ && mention.scope == shared->scope) add(mention);
    }
    std::ranges::copy(index.unparsed_lines, std::back_inserter(unparsed_lines_));
    // A script sees the project's global constants, and nothing else of it.
    if (shared->scope != 0 || key_.ends_with(':')) return;
    for (const Mention& mention : mentions_in_ui_scripts(workspace_, source, project)) {
      keys_in_scripts_.insert(mention.key);
      if (mention.key == key_) add(mention);
    }
  }

  [[nodiscard]] bool meets(const Index& index, int scope, const Mention& other) const {
    if (other.scope == 0) return true;
    if (!other.editable) return false;
    if (scope == 0) return true;
    const SourceLocation& own = found_.begin()->second.location;
    const Path& own_file = workspace_.canonical(own.file);
    const Path& other_file = workspace_.canonical(other.location.file);
    return own_file == other_file &&
           template_around(workspace_, index, own_file, own.line) ==
               template_around(workspace_, index, other_file, other.location.line);
  }

  [[nodiscard]] bool holds_name(std::string_view line) const {
    const std::string_view name =
        leading_name(std::string_view(key_).substr(key_.starts_with('!') ? 1 : 0));
    for (std::size_t at = line.find(name); at != std::string_view::npos;
         at = line.find(name, at + 1)) {
      if (leading_name(line.substr(at)) == name) return true;
    }
    return false;
  }

  Workspace& workspace_;
  std::string key_;
  std::map<Spot, Mention> found_;
  /// The projects that have joined, and the number that each has for the name's scope.
  std::map<const Project*, int> scopes_;
  std::vector<SourceLocation> unparsed_lines_;
  std::set<std::string> keys_in_scripts_;
};

void require_valid_name(const std::string& name) {
  const bool starts_with_letter =
      !name.empty() && (name[0] | 0x20) >= 'a' && (name[0] | 0x20) <= 'z';
  if (!starts_with_letter || !std::ranges::all_of(name, is_name_part))
    throw InputError("a name is a letter followed by letters, digits or _");
}

/// The key of `name`, if it named the same kind of thing as `model`.
std::string key_like(const std::string& model, const std::string& name) {
  if (model.starts_with('!')) return fmt::format("!{}!", to_lower(name));
  return to_lower(name) + (model.ends_with(':') ? ":" : "");
}

}  // namespace

std::vector<Mention> mentions_like(Workspace& workspace, const Mention& start) {
  return NameReach(workspace, start).mentions();
}

std::vector<SourceLocation> places_to_rename(Workspace& workspace, const Mention& start,
                                             const std::string& new_name) {
  require_valid_name(new_name);
  const NameReach reach(workspace, start);
  reach.require_whole();
  const std::string new_key = key_like(start.key, new_name);
  if (new_key != start.key && reach.clashes_with(new_key))
    throw InputError(fmt::format("the project has a '{}' already", new_name));
  const bool is_keyword = find_directive(new_name) != nullptr || find_device(new_name) != nullptr;
  if (new_key.ends_with(':') && is_keyword)
    throw InputError(fmt::format("'{}' is a word of the language", new_name));

  std::vector<SourceLocation> places;
  for (const Mention& mention : reach.mentions()) places.push_back(mention.location);
  return places;
}

const TemplateSymbol* template_around(Workspace& workspace, const Index& index, const Path& file,
                                      int line) {
  for (const TemplateSymbol& symbol : index.templates) {
    const bool within = line >= symbol.location.line && line <= symbol.last_line;
    if (within && workspace.canonical(symbol.location.file) == file) return &symbol;
  }
  return nullptr;
}

}  // namespace edipc::lsp
