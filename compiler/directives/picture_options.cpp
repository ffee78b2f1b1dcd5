#include "compiler/directives/picture_options.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/option_table.h"
#include "compiler/directives/with_parts.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A number may touch the keyword, as in DoRLE0.
const PictureOption& picture_option_of(const Statement& statement) {
  const std::size_t letters = statement.name.find_last_not_of("0123456789") + 1;
  const std::string_view keyword = statement.name.substr(0, letters);
  return *std::ranges::find_if(all_picture_options(), [&](const PictureOption& option) {
    return equals_ignoring_case(option.directive, keyword);
  });
}

PictureOption::Values read_max_size(Arguments& a) {
  const int width = a.number("the width", {1, kLargestMaxSize});
  const int height = a.number("the height", {1, kLargestMaxSize});
  const int proportional = a.remaining() > 0 ? a.number("'proportional'", {0, 1}) : 1;
  return {width, height, proportional};
}

int read_depth(Arguments& a) {
  const int depth = a.number("the depth");
  if (std::ranges::count(kDepths, depth) > 0) return depth;
  throw SourceError(a.statement.span,
                    fmt::format("the depth is {}, but must be 1, 4, 8 or 16", depth));
}

PictureOption::Values read_option_values(Arguments& a, const PictureOption& option) {
  switch (option.form) {
    case PictureOption::Form::kSize:
      return read_max_size(a);
    case PictureOption::Form::kDepth:
      return {read_depth(a)};
    case PictureOption::Form::kColour:
      if (a.remaining() == 0) return {};
      return {a.number("the colour", {0, 0xFFFFFF})};
    default:
      return {a.number("the value", {0, option.highest})};
  }
}

void set_picture_option(Arguments& a, PictureOptions& pictures) {
  const PictureOption& option = picture_option_of(a.statement);
  option.access.set(pictures, read_option_values(a, option));
}

std::vector<Directive> make_picture_option_directives() {
  std::vector<Directive> directives;
  for (const PictureOption& option : all_picture_options()) {
    directives.push_back(
        {option.directive, option.arguments, option.summary, with_parts<set_picture_option>});
  }
  return directives;
}

}  // namespace

std::span<const Directive> picture_option_directives() {
  static const std::vector<Directive> directives = make_picture_option_directives();
  return directives;
}

}  // namespace edipc
