// What a font file says about its faces.
#pragma once

#include "assets/fonts/rasterise.h"

namespace edipc {

inline constexpr int kRegularWeight = 400;

struct ListedFont {
  /// Best first: the family as Windows lists it, which has at most four styles ("Arial Black"); the
  /// wider family ("Arial"); and the name of this one face ("Arial Bold").
  enum class Naming { kWindowsFamily, kWiderFamily, kOwnName };

  FontFace face{};
  /// The English family.
  std::string family{};
  /// In each language that the font has, with the letter case folded.
  std::map<std::string, Naming> names{};
  int weight = kRegularWeight;
  bool italic = false;
  bool normal_width = true;
  bool scalable = true;
};

/// The file's faces and named instances; none if it is no font, or cannot be read.
std::vector<ListedFont> name_fonts_in(const Path& file);

}  // namespace edipc
