// Installed fonts as fontconfig finds them.
#include <fmt/core.h>
#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <memory>
#include <mutex>
#include <set>

#include "assets/fonts/font_finder.h"
#include "assets/fonts/font_names.h"
#include "support/error.h"

namespace edipc {
namespace {

using Pattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;

const FcChar8* fc_text(const std::string& text) { return as_bytes(text).data(); }

std::string text_of(const Pattern& pattern, const char* property, int n = 0) {
  FcChar8* value = nullptr;
  if (FcPatternGetString(pattern.get(), property, n, &value) != FcResultMatch) return {};
  return reinterpret_cast<const char*>(value);
}

bool has_family(const Pattern& font, const std::string& family) {
  for (int n = 0;; ++n) {
    const std::string name = text_of(font, FC_FAMILY, n);
    if (name.empty()) return false;
    if (FcStrCmpIgnoreCase(fc_text(name), fc_text(family)) == 0) return true;
  }
}

std::mutex fontconfig_mutex;

/// The mutex must be held.
FcConfig* loaded_config() {
  static const std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)> config(
      FcInitLoadConfigAndFonts(), FcConfigDestroy);
  return config.get();
}

std::set<Path> files_of(const std::string& family) {
  const std::lock_guard lock(fontconfig_mutex);
  const Pattern wanted(FcPatternCreate(), FcPatternDestroy);
  FcPatternAddString(wanted.get(), FC_FAMILY, fc_text(family));
  const std::unique_ptr<FcObjectSet, decltype(&FcObjectSetDestroy)> properties(FcObjectSetCreate(),
                                                                               FcObjectSetDestroy);
  FcObjectSetAdd(properties.get(), FC_FILE);
  const std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)> fonts(
      FcFontList(loaded_config(), wanted.get(), properties.get()), FcFontSetDestroy);
  std::set<Path> files;
  for (int i = 0; fonts && i < fonts->nfont; ++i) {
    FcChar8* file = nullptr;
    if (FcPatternGetString(fonts->fonts[i], FC_FILE, 0, &file) == FcResultMatch)
      files.emplace(reinterpret_cast<const char*>(file));
  }
  return files;
}

/// Fontconfig knows nothing of Windows' character sets, so its match may be another script's.
FontFace suitable_bitmap(const FontFace& match, const std::string& family, FontStyle style,
                         BitmapWish wish) {
  const std::vector<ListedFont> own = name_fonts_in(match.file);
  const auto matched =
      std::ranges::find(own, match.index, [](const ListedFont& font) { return font.face.index; });
  if (matched == own.end() || matched->misfit(wish) <= 1) return match;
  std::vector<ListedFont> all;
  for (const Path& file : files_of(family)) {
    const std::vector<ListedFont> faces = name_fonts_in(file);
    all.insert(all.end(), faces.begin(), faces.end());
  }
  const ListedFont* best = closest_of_family(all, family, style, wish);
  return best != nullptr && best->misfit(wish) < matched->misfit(wish) ? best->face : match;
}

enum class Outlines { kWanted, kOrBitmaps };

/// `character` is one that the font should have, or 0.
Pattern best_match(const std::string& family, FontStyle style, Outlines outlines,
                   char32_t character = 0) {
  const std::lock_guard lock(fontconfig_mutex);
  const Pattern wanted(FcPatternCreate(), FcPatternDestroy);
  FcPatternAddString(wanted.get(), FC_FAMILY, fc_text(family));
  FcPatternAddInteger(wanted.get(), FC_WEIGHT, style.bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
  FcPatternAddInteger(wanted.get(), FC_SLANT, style.italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
  if (outlines == Outlines::kWanted) FcPatternAddBool(wanted.get(), FC_SCALABLE, FcTrue);
  if (character != 0) {
    const std::unique_ptr<FcCharSet, decltype(&FcCharSetDestroy)> set(FcCharSetCreate(),
                                                                      FcCharSetDestroy);
    FcCharSetAddChar(set.get(), character);
    FcPatternAddCharSet(wanted.get(), FC_CHARSET, set.get());
  }
  // Fixed, so that the user's locale cannot choose another substitute.
  FcPatternAddString(wanted.get(), FC_LANG, fc_text("en"));
  FcPatternAddString(wanted.get(), FC_NAMELANG, fc_text("en"));
  FcConfigSubstitute(loaded_config(), wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result = FcResultNoMatch;
  return {FcFontMatch(loaded_config(), wanted.get(), &result), FcPatternDestroy};
}

}  // namespace

std::string family_with(char32_t character) {
  const Pattern font = best_match("sans-serif", {}, Outlines::kWanted, character);
  FcCharSet* held = nullptr;
  const bool has = font && FcPatternGetCharSet(font.get(), FC_CHARSET, 0, &held) == FcResultMatch &&
                   FcCharSetHasChar(held, character) != 0;
  return has ? text_of(font, FC_FAMILY) : "";
}

FoundFont find_font(const std::string& family, FontStyle style, BitmapWish bitmap) {
  Pattern font = best_match(family, style, Outlines::kWanted);
  // A bitmap font is taken under its own name, but never as a substitute.
  if (!font || !has_family(font, family)) {
    Pattern any = best_match(family, style, Outlines::kOrBitmaps);
    if (any && has_family(any, family)) font = std::move(any);
  }
  if (!font) {
    throw InputError(fmt::format("the font \"{}\" is not installed, nor any other", family),
                     "install it, or name its file as <file.ttf>");
  }
  int index = 0;
  FcPatternGetInteger(font.get(), FC_INDEX, 0, &index);
  const FontFace face{text_of(font, FC_FILE), index};
  if (!has_family(font, family)) return {face, text_of(font, FC_FAMILY)};
  FcBool is_scalable = FcTrue;
  FcPatternGetBool(font.get(), FC_SCALABLE, 0, &is_scalable);
  return {is_scalable == FcTrue ? face : suitable_bitmap(face, family, style, bitmap)};
}

}  // namespace edipc
