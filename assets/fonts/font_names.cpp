#include "assets/fonts/font_names.h"

#include <freetype/freetype.h>
#include <freetype/ftsnames.h>
#include <freetype/ttnameid.h>
#include <freetype/tttables.h>

#include <algorithm>

#include "support/code_pages/decoder.h"
#include "support/error.h"
#include "support/unicode.h"

namespace edipc {
namespace {

using Naming = ListedFont::Naming;

void add_name(ListedFont& font, std::string_view name, Naming naming) {
  Naming& kept = font.names.try_emplace(fold_case(name), naming).first->second;
  kept = std::min(kept, naming);
}

void add_windows_names(ListedFont& font, FT_Face face) {
  const std::map<int, Naming> namings = {{TT_NAME_ID_FONT_FAMILY, Naming::kWindowsFamily},
                                         {TT_NAME_ID_TYPOGRAPHIC_FAMILY, Naming::kWiderFamily},
                                         {TT_NAME_ID_FULL_NAME, Naming::kOwnName}};
  const Decoder decode = decoder_for("UTF-16BE", {});
  for (FT_UInt i = 0; i < FT_Get_Sfnt_Name_Count(face); ++i) {
    FT_SfntName name{};
    std::string text;
    if (FT_Get_Sfnt_Name(face, i, &name) == 0 && name.platform_id == TT_PLATFORM_MICROSOFT &&
        namings.contains(name.name_id) && decode({name.string, name.string_len}, text))
      add_name(font, text, namings.at(name.name_id));
  }
}

ListedFont name_face(FT_Face face, const Path& file) {
  constexpr int kNormalWidth = 5;
  ListedFont font{.face = {file, face->face_index},
                  .family = face->family_name,
                  .weight = (face->style_flags & FT_STYLE_FLAG_BOLD) != 0 ? 700 : kRegularWeight,
                  .italic = (face->style_flags & FT_STYLE_FLAG_ITALIC) != 0,
                  .scalable = FT_IS_SCALABLE(face)};
  if (FT_IS_NAMED_INSTANCE(face)) {
    // Windows lists each instance of a variable font as a family.
    if (face->style_name != nullptr)
      add_name(font, font.family + ' ' + face->style_name, Naming::kOwnName);
    return font;
  }
  add_windows_names(font, face);
  add_name(font, font.family, font.names.empty() ? Naming::kWindowsFamily : Naming::kWiderFamily);
  if (const auto* table = static_cast<const TT_OS2*>(FT_Get_Sfnt_Table(face, FT_SFNT_OS2))) {
    font.weight = table->usWeightClass;
    font.normal_width = table->usWidthClass == kNormalWidth;
  }
  return font;
}

}  // namespace

std::vector<ListedFont> name_fonts_in(const Path& file) try {
  constexpr long kMostFaces = 256;
  // A packed bitmap font would have to be unpacked whole to learn its name.
  if (file.extension() == ".gz") return {};
  const MappedFile content = map_file(file);
  FT_Library library = nullptr;
  if (!is_font_file(content.bytes) || FT_Init_FreeType(&library) != 0) return {};
  const std::shared_ptr<FT_LibraryRec_> library_owner(library, FT_Done_FreeType);
  std::vector<ListedFont> fonts;
  for (long index = 0, faces = 1; index < faces; ++index) {
    for (long instance = 0, instances = 0; instance <= instances; ++instance) {
      FT_Face face = nullptr;
      if (FT_New_Memory_Face(library, content.bytes.data(),
                             static_cast<FT_Long>(content.bytes.size()), instance << 16 | index,
                             &face) != 0)
        continue;
      faces = std::min(face->num_faces, kMostFaces);
      instances = std::min(face->style_flags >> 16, kMostFaces);
      if (face->family_name != nullptr) fonts.push_back(name_face(face, file));
      FT_Done_Face(face);
    }
  }
  return fonts;
} catch (const InputError&) {
  return {};
}

}  // namespace edipc
