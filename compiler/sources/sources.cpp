#include "compiler/sources/sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/encoding.h"
#include "support/limits.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

/// Whether all that is beyond ASCII stands in the line's comment.
bool is_ascii_but_for_comment(const Path& file, std::string_view line) {
  // In a table a semicolon parts the cells.
  const std::string ending = to_lower(file.extension().string());
  if (ending != ".kmc" && ending != ".kmi" && ending != ".uitest")
    return trim(line).starts_with(';');
  char closing = 0;
  for (const char c : line) {
    if (static_cast<std::uint8_t>(c) > 127) return false;
    if (closing == 0 && c == ';') break;
    if (c == closing) {
      closing = 0;
    } else if (closing == 0 && (c == '"' || c == '\'' || c == '<')) {
      closing = c == '<' ? '>' : c;
    }
  }
  return true;
}

}  // namespace

Sources::Sources(const CompileOptions& options, Reporter& report, Index& index)
    : options_(options),
      report_(report),
      index_(index),
      finder_(options.source.parent_path(), options.include_folders) {}

SourceFile& Sources::add(Path name, std::string text, const Place& from) {
  std::size_t depth = 0;
  for (const SourceFile* file = from.file; file != nullptr; file = file->included_from.file)
    ++depth;
  SourceFile& file = files_.emplace_back(std::move(name), std::move(text), from);
  file.ordinal = files_.size();
  const auto require = [&](std::size_t count, std::size_t limit, std::string_view what) {
    if (count <= limit) return;
    report_.abort(from,
                  fmt::format("this is past the limit of {} {}", with_thousands(limit), what));
  };
  require(depth, limits::kIncludeDepth, "nested includes");
  if (from.file != nullptr) ++includes_;
  require(includes_, limits::kIncludeCount, "includes");
  // What follows the last line end is no line.
  total_lines_ += file.lines.size() - (file.text.ends_with('\n') ? 1 : 0);
  require(total_lines_, limits::kSourceLines, "source lines");
  total_bytes_ += file.text.size();
  require(total_bytes_, limits::kSourceBytes, "bytes of source");
  return file;
}

SourceFile& Sources::load(const Path& path, const Place& from) {
  add_input(path);
  const auto& overlay = options_.overlay;
  if (index_.wanted) index_.text_files.emplace(path, false);
  const auto unsaved = overlay.empty() ? overlay.end() : overlay.find(os::real_path(path));
  const Bytes content = unsaved != overlay.end() ? to_bytes(unsaved->second) : read_file(path);
  return add_encoded(path, content, from);
}

SourceFile& Sources::add_encoded(const Path& path, ByteView content, const Place& from) {
  DecodedText decoded =
      naming_file(path.string(), [&] { return decode_text(content, options_.encoding); });
  if (as_text(content).starts_with("#MS0;") ||
      decoded.text.substr(0, 16).find('\0') != std::string::npos) {
    throw InputError(fmt::format("{} is not a source or other text file", path.string()));
  }
  SourceFile& file = add(path, std::move(decoded.text), from);
  file.is_unicode = (decoded.encoding != "Windows-1252" || !options_.encoding.empty()) &&
                    std::ranges::any_of(content, [](std::uint8_t byte) { return byte > 127; });
  for (const int line : decoded.doubtful_lines) {
    if (line > std::ssize(file.lines) || is_ascii_but_for_comment(path, file.lines[line - 1]))
      continue;
    report_.warn(
        Warning::kMixedEncoding, {&file, line},
        "this line looks like UTF-8, but others are not, so the file is read as Windows-1252",
        "save the whole file in one encoding");
  }
  return file;
}

void Sources::for_each_line(SourceFile& file, const std::function<void(std::string_view)>& visit) {
  for_each_line({&file, 1, static_cast<int>(file.lines.size())}, nullptr, visit);
}

void Sources::for_each_line(const Lines& lines, const Expansion* expansion,
                            const std::function<void(std::string_view)>& visit) {
  const auto outer = std::tuple(file_, line_, last_line_, skipped_through_, expansion_);
  file_ = lines.file;
  last_line_ = lines.last;
  skipped_through_ = 0;
  expansion_ = expansion;
  for (line_ = lines.first; line_ <= last_line_; line_ = std::max(line_, skipped_through_) + 1)
    visit(file_->lines[line_ - 1]);
  std::tie(file_, line_, last_line_, skipped_through_, expansion_) = outer;
}

void Sources::set_search_path(const Expression& name) {
  file_->search_path = trim(name.text);
  file_->search_path_place = at(name.span);
}

std::vector<Path> Sources::look_for(const Expression& name) {
  FileFinder::Found found;
  try {
    found = finder_.find(trim(name.text), *file_);
  } catch (const InputError& error) {
    throw SourceError(name.span, error.what(), error.remedy());
  }
  if (found.guessed) {
    const bool by_path = found.guessed->line > 0;
    const Path match = by_path ? found.paths[0].parent_path() / "" : found.paths[0];
    report_.warn(Warning::kAbsolutePath, by_path ? *found.guessed : at(name.span),
                 fmt::format("this name is from another computer; using {}",
                             match.empty() ? "./" : match.string()),
                 "write it relative to the source");
  }
  for (const Path& path : found.paths) add_input(path);
  if (!found.paths.empty() && name.text.find('?') != std::string_view::npos)
    listed_folders_.insert(found.paths[0].has_parent_path() ? found.paths[0].parent_path() : ".");
  if (index_.wanted && !found.paths.empty()) {
    const std::string first = found.paths[0].string();
    const SourceLocation start{first, 1, 1};
    index_.references.push_back({at(name.span).location(), start, first});
  }
  return std::move(found.paths);
}

std::vector<Path> Sources::find(const Expression& name, std::size_t most) {
  std::vector<Path> paths = look_for(name);
  if (paths.size() > most) {
    throw SourceError(
        name.span, fmt::format("<{}> matches {} files, but at most {} can be used here", name.text,
                               paths.size(), most));
  }
  if (!paths.empty()) return paths;
  const std::string_view written = trim(name.text);
  const std::string guess =
      suggest(written.substr(written.find_last_of("\\/") + 1), finder_.neighbours(written, *file_));
  const std::string& path = file_->search_path;
  throw SourceError(name.span,
                    fmt::format("cannot find <{}>{}; looked in {}", name.text,
                                path.empty() ? "" : fmt::format(" in the Path <{}>", path),
                                join_words(finder_.folders_for(written, *file_))),
                    guess.empty() ? "if it is in another folder, name that with -I" : guess);
}

Path Sources::found_or_new(std::string_view name) {
  const std::vector<Path> found = finder_.find(name, *file_).paths;
  return found.empty() ? output_path(name) : found[0];
}

void Sources::add_input(const Path& path) {
  if (known_inputs_.insert(path).second) inputs_.push_back(path);
}

}  // namespace edipc
