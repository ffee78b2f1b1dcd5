// What the setting directives have said so far.
#pragma once

#include "assets/fonts/font_finder.h"
#include "assets/options.h"
#include "compiler/compile.h"

namespace edipc {

/// What the export directives say at a point in the source.
struct ExportSettings {
  static constexpr int kHeader = 1;
  static constexpr int kBinary = 2;
  static constexpr int kFontSheets = 1;
  static constexpr int kAnimationSheets = 2;

  int macros = 0;
  std::string c_type = "unsigned char";
  std::string macro_file{};
  int overviews = 0;
  bool win_fonts = false;
  int width_columns = 0;
};

using FaceFinder = std::function<FontFace(FontStyle, BitmapWish)>;

struct FontOptions {
  Hinting hinting = Hinting::kMono;
  std::optional<Smoothing> smoothing{};
  std::map<std::string, double> axes{};
  std::vector<std::string> features{};
  /// Each is looked up once the style is known.
  std::vector<FaceFinder> fallbacks{};
  bool takes_spares = true;
  bool wraps = false;
};

/// What holds for the project as a whole; the last word counts.
struct ProjectOptions {
  bool share_identical = false;
  std::optional<Path> destination{};
};

struct OptionsInForce {
  PictureOptions pictures;
  FontOptions fonts;
  ExportSettings exports;
  ProjectOptions project;
  TransferDefaults transfer;
};

}  // namespace edipc
