#include "assets/fonts/font_catalogue.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/fonts/typeface.h"
#include "support/error.h"
#include "support/parallel.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

/// Liberation has the widths of Arial, Times New Roman and Courier New.
std::string_view substitute_for(const std::string& family) {
  const auto has_any = [name = to_lower(family)](std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(
        words, [&](std::string_view word) { return name.find(word) != std::string::npos; });
  };
  if (has_any({"arial", "helvetica", "arimo"})) return "Liberation Sans";
  if (has_any({"courier", "cousine"})) return "Liberation Mono";
  if (has_any({"mono", "consol", "fixed", "terminal"})) return "DejaVu Sans Mono";
  if (has_any({"times", "tinos", "serif", "georgia"}) && !has_any({"sans"}))
    return "Liberation Serif";
  return "DejaVu Sans";
}

bool has_character(const FontFace& face, char32_t character) try {
  return Typeface(face.open().bytes, face.index).glyph_for(character) != 0;
} catch (const InputError&) {
  // A damaged font is not one to suggest.
  return false;
}

}  // namespace

FontCatalogue::FontCatalogue(std::span<const BuiltInFont> built_in,
                             std::function<std::vector<Path>()> list_files)
    : list_files_(std::move(list_files)) {
  for (const BuiltInFont& font : built_in) {
    ListedFont& named = built_in_.emplace_back();
    named.face = {fmt::format("the built-in {}", font.file), 0, font.content};
    named.family = font.family;
    named.names[fold_case(font.family)] = ListedFont::Naming::kWindowsFamily;
    named.weight = weight_of(font.style);
    named.italic = font.style.italic;
  }
}

const std::vector<ListedFont>& FontCatalogue::installed() {
  std::call_once(listed_, [this] {
    const std::vector<Path> files = list_files_();
    std::vector<std::vector<ListedFont>> named(files.size());
    parallel_for(files.size(), [&](std::size_t i) { named[i] = name_fonts_in(files[i]); });
    for (const std::vector<ListedFont>& fonts : named)
      installed_.insert(installed_.end(), fonts.begin(), fonts.end());
  });
  return installed_;
}

FoundFont FontCatalogue::find(const std::string& family, FontStyle style, BitmapWish bitmap) {
  if (const ListedFont* font = closest_of_family(built_in_, family, style, bitmap))
    return {font->face};
  if (const ListedFont* font = closest_of_family(installed(), family, style, bitmap))
    return {font->face};
  if (const ListedFont* font = closest_of_family(built_in_, substitute_for(family), style, bitmap))
    return {font->face, font->family};
  throw InputError(fmt::format("the font \"{}\" is not installed", family),
                   "install it, or name its file as <file.ttf>");
}

std::string FontCatalogue::family_with(char32_t character) {
  const auto suits = [&](const ListedFont& font) {
    return font.scalable && has_character(font.face, character);
  };
  if (const auto font = std::ranges::find_if(built_in_, suits); font != built_in_.end())
    return font->family;
  const auto font = std::ranges::find_if(installed(), suits);
  return font != installed().end() ? font->family : "";
}

}  // namespace edipc
