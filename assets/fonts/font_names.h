// What a font file says about its faces.
#pragma once

#include "assets/fonts/font_finder.h"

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
  /// Of a bitmap font: its Windows character set, if it states one, and its sizes.
  std::optional<int> script{};
  std::vector<int> heights{};
  std::vector<int> ems{};

  /// 0 if it has the script and the height, and more the less it has of them.
  [[nodiscard]] int misfit(BitmapWish wish) const;
};

/// The face of that family that is most like the one asked for; null if there is none.
const ListedFont* closest_of_family(const std::vector<ListedFont>& fonts, std::string_view family,
                                    FontStyle style, BitmapWish bitmap);

int weight_of(FontStyle style);

/// The file's faces and named instances; none if it is no font, or cannot be read.
std::vector<ListedFont> name_fonts_in(const Path& file);

}  // namespace edipc
