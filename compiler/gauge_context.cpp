#include "compiler/gauge_context.h"

#include <mutex>
#include <utility>

#include "compiler/reader.h"
#include "support/os/disk.h"

namespace edipc {
namespace {

/// A gauge's expression has no place in the source, so it takes that of the gauge's name.
void place_at(Expression& expression, Span span, Evaluator& values) {
  if (expression.kind == Expression::Kind::kStepBefore ||
      expression.kind == Expression::Kind::kStepAfter) {
    throw InputError("a gauge cannot change a constant");
  }
  if (expression.kind == Expression::Kind::kName) values.note_fixed_name(expression.text);
  expression.span = span;
  for (Expression& operand : expression.operands) place_at(operand, span, values);
}

/// Keeps a gauge's names out of the index, or renaming one would rewrite the gauge's file name.
class IndexPause {
 public:
  explicit IndexPause(Index& index) : index_(index), wanted_(std::exchange(index.wanted, false)) {}
  IndexPause(const IndexPause&) = delete;
  IndexPause& operator=(const IndexPause&) = delete;
  ~IndexPause() { index_.wanted = wanted_; }

 private:
  Index& index_;
  bool wanted_;
};

int evaluate_for_gauge(Build& build, const std::string& expression, Span span) {
  const std::string line = "value = " + expression;
  Statement statement = parse_line(line, vocabulary_of(build.definitions));
  const bool has_comment = expression.find(';') != std::string::npos;
  if (statement.arguments.size() != 1 || statement.stray_bracket || has_comment)
    throw InputError("that is not one value");
  place_at(statement.arguments[0], span, build.values);
  const IndexPause pause(build.index);
  return build.values.evaluate(statement.arguments[0]);
}

Scope constants_of(CompileOptions options) {
  if (options.source.empty()) {
    if (options.defines.empty()) return {};
    options.source = "constants.kmc";
    options.overlay[os::real_path(options.source)] = "eDIPTFT43-A\n";
  }
  Compilation compilation = compile(options);
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    if (diagnostic.severity != Severity::kError) continue;
    throw InputError(options.source.string() + " does not build: " + diagnostic.message);
  }
  return std::move(compilation.scope);
}

/// A build that reads no source, and only evaluates.
struct BareBuild {
  CompileOptions options;
  AssetCache cache;
  Build build{options, cache};
  std::mutex mutex;
};

}  // namespace

gauges::Context gauge_context(Build& build, Span span) {
  const auto evaluate = [&build, span](const std::string& expression) {
    return evaluate_for_gauge(build, expression, span);
  };
  return {build.options.include_folders, build.options.encoding, evaluate};
}

gauges::Context gauge_context(const CompileOptions& options) {
  const auto bare = std::make_shared<BareBuild>();
  bare->build.values.set_scope(constants_of(options));
  const auto evaluate = [bare](const std::string& expression) {
    const std::lock_guard lock(bare->mutex);
    try {
      return evaluate_for_gauge(bare->build, expression, {});
    } catch (const Abort&) {
      throw InputError("only a source can measure its fonts and pictures");
    } catch (const SourceError& error) {
      if (!error.remedy().empty()) throw;
      throw InputError(error.what(), "give constants with -D NAME=VALUE, or --source FILE");
    }
  };
  return {options.include_folders, options.encoding, evaluate};
}

}  // namespace edipc
