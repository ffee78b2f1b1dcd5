#include "assets/fonts/font_finder.h"

#include <fmt/core.h>
#include <fontconfig/fontconfig.h>

#include <memory>
#include <mutex>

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

}  // namespace

FoundFont find_font(const std::string& family, FontStyle style) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  static const std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)> config(
      FcInitLoadConfigAndFonts(), FcConfigDestroy);

  const Pattern wanted(FcPatternCreate(), FcPatternDestroy);
  FcPatternAddString(wanted.get(), FC_FAMILY, fc_text(family));
  FcPatternAddInteger(wanted.get(), FC_WEIGHT, style.bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
  FcPatternAddInteger(wanted.get(), FC_SLANT, style.italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
  FcPatternAddBool(wanted.get(), FC_SCALABLE, FcTrue);
  // Fixed, so that the user's locale cannot choose another substitute.
  FcPatternAddString(wanted.get(), FC_LANG, fc_text("en"));
  FcPatternAddString(wanted.get(), FC_NAMELANG, fc_text("en"));
  FcConfigSubstitute(config.get(), wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result = FcResultNoMatch;
  const Pattern font(FcFontMatch(config.get(), wanted.get(), &result), FcPatternDestroy);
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
