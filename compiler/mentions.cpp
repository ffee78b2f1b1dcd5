// Which lines an If skips depends on -D, so this goes by the text alone. Where the text cannot tell
// a block's own name from a global one, both count as one name: renaming too many alike changes no
// meaning, and renaming too few does.
#include "compiler/mentions.h"

#include <algorithm>

#include "compiler/directives/directives.h"
#include "compiler/reader.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A Template or a For, as it stands in the text.
struct TextBlock {
  /// The number of the block around it; 0 for none.
  int outer = 0;
  bool is_template = false;
  /// An included file would see its names.
  bool has_include = false;
  /// The keys that are surely its own, those that it defines, and those that it has met.
  std::set<std::string> own{};
  std::set<std::string> defined{};
  std::set<std::string> met{};
};

class MentionFinder {
 public:
  explicit MentionFinder(Build& build)
      : build_(build), mentions_(build.index.mentions), blocks_(1) {
    for (const Mention& mention : mentions_) outside_sources_.insert(mention.key);
  }

  void read(const SourceFile& file) {
    file_ = &file;
    block_ = 0;
    const Vocabulary vocabulary = vocabulary_of(build_.definitions);
    for (line_ = 1; line_ <= std::ssize(file.lines); ++line_) {
      try {
        read_statement(parse_line(file.lines[line_ - 1], vocabulary));
      } catch (const SourceError&) {
        build_.index.unparsed_lines.push_back(Place{file_, line_}.location());
      }
    }
  }

  /// So far a mention's scope is the block where it stands.
  void settle_scopes() {
    for (Mention& mention : mentions_) {
      mention.scope = owner_of(mention.key, mention.scope);
      if (mention.scope == 0 && is_numbered_at(mention)) mention.defines = true;
    }
  }

 private:
  [[nodiscard]] int owner_of(const std::string& key, int number) const {
    if (key.ends_with(':') || outside_sources_.contains(key)) return 0;
    const bool is_global =
        blocks_[0].defined.contains(key) || build_.values.scope().constants.contains(key);
    int owner = 0;
    for (; number != 0; number = blocks_[number].outer) {
      const TextBlock& block = blocks_[number];
      if (block.own.contains(key)) return block.has_include ? 0 : number;
      if (block.defined.contains(key) && !is_global) owner = block.has_include ? 0 : number;
    }
    return owner;
  }

  [[nodiscard]] bool is_numbered_at(const Mention& mention) const {
    const auto& constants = build_.values.scope().constants;
    const auto found = constants.find(mention.key);
    if (found == constants.end() || !found->second.fixed) return false;
    const SourceLocation& place = found->second.defined_at;
    return place.file == mention.location.file && place.line == mention.location.line;
  }

  void add(std::string key, std::string_view name, Mention::Role role) {
    const auto begin = static_cast<std::size_t>(name.data() - file_->lines[line_ - 1].data());
    const Place place{file_, line_, {begin, begin + name.size()}};
    const bool defines = role == Mention::Role::kDefinition;
    if (defines) blocks_[block_].defined.insert(key);
    for (int number = block_; number != 0; number = blocks_[number].outer)
      blocks_[number].met.insert(key);
    const bool editable = !file_->built_in && !file_->embedded;
    mentions_.push_back({place.location(), std::move(key), defines, block_, editable});
  }

  /// Empty if the expression is not just a name.
  static std::string key_of(const Expression& e) {
    if (e.kind == Expression::Kind::kName) return to_lower(e.text);
    return e.kind == Expression::Kind::kStringName ? to_lower(marked(e.text)) : "";
  }

  void add_uses(std::span<const Expression> expressions) {
    for (const Expression& e : expressions) {
      std::string key = key_of(e);
      if (!key.empty()) add(std::move(key), e.text, Mention::Role::kUse);
      add_uses(e.operands);
    }
  }

  /// A name, perhaps with a page or a count after it.
  void add_definition(const Expression& e) {
    const bool has_brackets = e.kind == Expression::Kind::kPaged;
    const Expression& name = has_brackets ? e.operands[0] : e;
    if (key_of(name).empty()) return add_uses({&e, 1});
    add(key_of(name), name.text, Mention::Role::kDefinition);
    if (has_brackets) add_uses({&e.operands[1], 1});
  }

  /// With a page, the name belongs to what is outside the loops.
  void add_header_name(const Expression& e) {
    add_definition(e);
    if (e.kind != Expression::Kind::kPaged) return;
    int owner = block_;
    while (owner != 0 && !blocks_[owner].is_template) owner = blocks_[owner].outer;
    blocks_[owner].defined.insert(key_of(e.operands[0]));
  }

  void open_block(bool is_template, std::span<const Expression> own_names) {
    blocks_.push_back({.outer = block_, .is_template = is_template});
    block_ = static_cast<int>(blocks_.size()) - 1;
    open_ifs_ = 0;
    for (const Expression& name : own_names) {
      blocks_[block_].own.insert(key_of(name));
      add_definition(name);
    }
  }

  void read_assignment(const Statement& s) {
    add_uses(s.arguments);
    const bool is_text = s.kind == Statement::Kind::kStringAssignment;
    const std::string key = to_lower(is_text ? marked(s.name) : std::string(s.name));
    if (!is_text && s.operation != "=") return add(key, s.name, Mention::Role::kUse);
    TextBlock& block = blocks_[block_];
    if (block.is_template && open_ifs_ == 0 && !block.met.contains(key)) block.own.insert(key);
    add(key, s.name, Mention::Role::kDefinition);
  }

  /// Whether its first argument may get a number that belongs to the block at hand.
  [[nodiscard]] bool numbers_own_name(const Directive& directive) const {
    return block_ != 0 && build_.numbering.was_on() && directive.arguments.starts_with("nr[page]");
  }

  void read_directive(const Statement& s) {
    const std::span<const Expression> arguments = s.arguments;
    const Directive* directive = find_directive(s.name);
    if (directive == nullptr) {
      const bool names_display = find_device(s.name) != nullptr;
      if (!names_display) add(to_lower(s.name) + ':', s.name, Mention::Role::kUse);
      return add_uses(arguments);
    }
    const std::string_view keyword = directive->name;
    if (keyword == "If") ++open_ifs_;
    if (keyword == "EndIf") --open_ifs_;
    if (keyword == "EndTemplate" || keyword == "EndFor") block_ = blocks_[block_].outer;
    for (int number = block_; keyword == "Include" && number != 0; number = blocks_[number].outer)
      blocks_[number].has_include = true;
    if (arguments.empty()) return;

    const Expression& first = arguments[0];
    if (keyword == "Template") {
      if (first.kind == Expression::Kind::kName)
        add(key_of(first) + ':', first.text, Mention::Role::kDefinition);
      open_block(/*is_template=*/true, arguments.subspan(1));
    } else if (keyword == "For") {
      add_uses(arguments.subspan(1));
      const int outer_ifs = open_ifs_;
      open_block(/*is_template=*/false, {&first, 1});
      open_ifs_ = outer_ifs;
    } else if (keyword == "Keys") {
      for (const Expression& name : arguments) add_definition(name);
    } else if (numbers_own_name(*directive)) {
      add_header_name(first);
      add_uses(arguments.subspan(1));
    } else {
      add_uses(arguments);
    }
  }

  void read_statement(const Statement& s) {
    using enum Statement::Kind;
    if (s.kind == kDirective) return read_directive(s);
    if (s.kind == kAssignment || s.kind == kStringAssignment) return read_assignment(s);
    add_uses(s.arguments);
  }

  Build& build_;
  std::vector<Mention>& mentions_;
  /// The keys that tables and gauges mention.
  std::set<std::string> outside_sources_;
  /// The first stands for all that is outside blocks.
  std::vector<TextBlock> blocks_;
  const SourceFile* file_ = nullptr;
  int line_ = 0;
  int block_ = 0;
  int open_ifs_ = 0;
};

/// A name that is used above the line which numbers it had no definition to point at.
void complete_references(Index& index, const Scope& scope) {
  for (Reference& reference : index.references) {
    if (!reference.target.file.empty()) continue;
    const auto found = scope.constants.find(to_lower(leading_name(reference.description)));
    if (found != scope.constants.end() && found->second.fixed)
      reference.target = found->second.defined_at;
  }
}

}  // namespace

void index_mentions(Build& build) {
  MentionFinder finder(build);
  std::set<Path> seen;
  for (const SourceFile& file : build.sources.files()) {
    if (file.holds_statements && seen.insert(file.path).second) finder.read(file);
  }
  finder.settle_scopes();
  complete_references(build.index, build.values.scope());
}

}  // namespace edipc
