// Finds fonts by family as Windows names them, without fontconfig.
#pragma once

#include <functional>
#include <mutex>
#include <span>

#include "assets/fonts/font_finder.h"
#include "assets/fonts/font_names.h"

namespace edipc {

struct BuiltInFont {
  std::string_view family;
  FontStyle style;
  std::string_view file;
  ByteView content;
};

/// Defined by a source that cmake/BuiltInFonts.cmake writes.
std::span<const BuiltInFont> built_in_fonts();

/// A built-in family hides an installed one of its name, so that it gives the same dots everywhere.
/// The installed files are opened only when another family is asked for.
class FontCatalogue {
 public:
  FontCatalogue(std::span<const BuiltInFont> built_in,
                std::function<std::vector<Path>()> list_files);

  /// As find_font and family_with.
  FoundFont find(const std::string& family, FontStyle style, BitmapWish bitmap = {});
  std::string family_with(char32_t character);

 private:
  const std::vector<ListedFont>& installed();

  std::vector<ListedFont> built_in_;
  std::function<std::vector<Path>()> list_files_;
  std::once_flag listed_;
  std::vector<ListedFont> installed_;
};

}  // namespace edipc
