// The arguments that the font directives share.
#pragma once

#include "assets/fonts/character_sets.h"
#include "compiler/directives/with_parts.h"

namespace edipc {

/// A file or an installed family, which gives a face once the style and size are known.
struct NamedFace {
  std::string family;
  FaceFinder find;
};

NamedFace read_face(Arguments& a, Sources& sources);
void add_ranges(Arguments& a, const Expression& e, std::vector<CodeRange>& ranges);
FontStyle style_of(int number);
FontRequest request_in_force(const FontOptions& fonts);

}  // namespace edipc
