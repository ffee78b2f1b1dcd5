// Installed fonts as fontconfig finds them.
#include <fmt/core.h>
#include <fontconfig/fontconfig.h>

#include <memory>
#include <mutex>

#include "assets/fonts/font_finder.h"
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

/// `character` is one that the font should have, or 0.
Pattern best_match(const std::string& family, FontStyle style, bool scalable,
                   char32_t character = 0) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  static const std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)> config(
      FcInitLoadConfigAndFonts(), FcConfigDestroy);

  const Pattern wanted(FcPatternCreate(), FcPatternDestroy);
  FcPatternAddString(wanted.get(), FC_FAMILY, fc_text(family));
  FcPatternAddInteger(wanted.get(), FC_WEIGHT, style.bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
  FcPatternAddInteger(wanted.get(), FC_SLANT, style.italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
  if (scalable) FcPatternAddBool(wanted.get(), FC_SCALABLE, FcTrue);
  if (character != 0) {
    const std::unique_ptr<FcCharSet, decltype(&FcCharSetDestroy)> set(FcCharSetCreate(),
                                                                      FcCharSetDestroy);
    FcCharSetAddChar(set.get(), character);
    FcPatternAddCharSet(wanted.get(), FC_CHARSET, set.get());
  }
  // Fixed, so that the user's locale cannot choose another substitute.
  FcPatternAddString(wanted.get(), FC_LANG, fc_text("en"));
  FcPatternAddString(wanted.get(), FC_NAMELANG, fc_text("en"));
  FcConfigSubstitute(config.get(), wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result = FcResultNoMatch;
  return {FcFontMatch(config.get(), wanted.get(), &result), FcPatternDestroy};
}

}  // namespace

std::string family_with(char32_t character) {
  const Pattern font = best_match("sans-serif", {}, true, character);
  FcCharSet* held = nullptr;
  const bool has = font && FcPatternGetCharSet(font.get(), FC_CHARSET, 0, &held) == FcResultMatch &&
                   FcCharSetHasChar(held, character) != 0;
  return has ? text_of(font, FC_FAMILY) : "";
}

FoundFont find_font(const std::string& family, FontStyle style) {
  Pattern font = best_match(family, style, true);
  // A bitmap font is taken under its own name, but never as a substitute.
  if (!font || !has_family(font, family)) {
    Pattern bitmap = best_match(family, style, false);
    if (bitmap && has_family(bitmap, family)) font = std::move(bitmap);
  }
  if (!font) {
    throw InputError(fmt::format("the font \"{}\" is not installed, nor any other", family),
                     "install it, or name its file as <file.ttf>");
  }
  int index = 0;
  FcPatternGetInteger(font.get(), FC_INDEX, 0, &index);
  return {{text_of(font, FC_FILE), index},
          has_family(font, family) ? "" : text_of(font, FC_FAMILY)};
}

}  // namespace edipc
