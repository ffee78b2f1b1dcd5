// Fonts for a program that cannot count on fontconfig, nor on any font being installed.
#include "assets/fonts/font_catalogue.h"
#include "assets/fonts/font_finder.h"
#include "support/os/disk.h"

namespace edipc {
namespace {

FontCatalogue& catalogue() {
  static FontCatalogue fonts(built_in_fonts(), os::installed_font_files);
  return fonts;
}

}  // namespace

FoundFont find_font(const std::string& family, FontStyle style, BitmapWish bitmap) {
  return catalogue().find(family, style, bitmap);
}

std::string family_with(char32_t character) { return catalogue().family_with(character); }

}  // namespace edipc
