#include "compiler/directives/font_arguments.h"

#include <fmt/core.h>

#include "assets/fonts/font_finder.h"
#include "support/text.h"

namespace edipc {

// In `32-127 + $F058` the minus makes a range and the plus joins two. Arithmetic needs brackets.
void add_ranges(Arguments& a, const Expression& e, std::vector<CodeRange>& ranges) {
  const bool joins = e.kind == Expression::Kind::kBinary && (e.text == "+" || e.text == "-");
  if (joins) add_ranges(a, e.operands[0], ranges);
  const int value = a.value_of(joins ? e.operands[1] : e);
  if (!joins || e.text == "+") {
    ranges.push_back({value, value});
  } else if (ranges.back().first == ranges.back().last) {
    ranges.back().last = value;
  } else {
    throw SourceError(e.span, "a range has only two ends",
                      "join ranges with +, as in 32-127 + 160-255");
  }
}

NamedFace read_face(Arguments& a, Sources& sources) {
  if (a.next_is(Expression::Kind::kFile)) {
    const Path file = sources.find(a.file(), 1)[0];
    return {file.stem().string(),
            [file](FontStyle /*style*/, BitmapWish /*bitmap*/) { return FontFace{file}; }};
  }
  const std::size_t index = a.statement.arguments.size() - a.remaining();
  const std::string family = a.text("the family");
  const Place place = a.at(a.statement.arguments[index].span);
  Reporter& report = a.report();
  const auto find = [family, place, &sources, &report](FontStyle style, BitmapWish bitmap) {
    const FoundFont found = find_font(family, style, bitmap);
    if (found.face.built_in.empty()) sources.add_input(found.face.file);
    if (found.substitute.empty()) return found.face;
    report.warn_once(
        Warning::kFontSubstitute, to_lower(family), place,
        fmt::format(R"("{}" is not installed; using "{}" in its place)", family, found.substitute),
        "install it, or name its file as <file.ttf>");
    return found.face;
  };
  return {family, find};
}

// That 1 is bold and 2 italic is assumed.
FontStyle style_of(int number) { return {(number & 1) != 0, (number & 2) != 0}; }

FontRequest request_in_force(const FontOptions& fonts) {
  return {.hinting = fonts.hinting, .axes = fonts.axes, .smoothing = fonts.smoothing};
}

}  // namespace edipc
