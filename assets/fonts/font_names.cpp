#include "assets/fonts/font_names.h"

#include <freetype/freetype.h>
#include <freetype/ftsnames.h>
#include <freetype/ftwinfnt.h>
#include <freetype/ttnameid.h>
#include <freetype/tttables.h>

#include <algorithm>
#include <cstdlib>
#include <system_error>
#include <tuple>

#include "support/code_pages/decoder.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/os/file.h"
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

void add_bitmap_facts(ListedFont& font, FT_Face face) {
  if (FT_WinFNT_HeaderRec header; FT_Get_WinFNT_Header(face, &header) == 0)
    font.script = header.charset;
  for (int i = 0; !font.scalable && i < face->num_fixed_sizes; ++i) {
    font.heights.push_back(face->available_sizes[i].height);
    font.ems.push_back(static_cast<int>((face->available_sizes[i].y_ppem + 32) / 64));
  }
}

/// Lets FreeType read only the tables that it needs. A count of 0 asks for a seek, and 0 is
/// success.
unsigned long read_for_freetype(FT_Stream stream, unsigned long offset, unsigned char* room,
                                unsigned long count) try {
  if (count == 0) return offset > stream->size ? 1 : 0;
  const auto* file = static_cast<const os::OpenFile*>(stream->descriptor.pointer);
  return static_cast<unsigned long>(file->read(offset, {room, count}));
} catch (const std::system_error&) {
  return 0;
}

ListedFont name_face(FT_Face face, const Path& file) {
  constexpr int kNormalWidth = 5;
  ListedFont font{.face = {file, face->face_index},
                  .family = face->family_name,
                  .weight = (face->style_flags & FT_STYLE_FLAG_BOLD) != 0 ? 700 : kRegularWeight,
                  .italic = (face->style_flags & FT_STYLE_FLAG_ITALIC) != 0,
                  .scalable = FT_IS_SCALABLE(face)};
  add_bitmap_facts(font, face);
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

int ListedFont::misfit(BitmapWish wish) const {
  if (scalable) return 0;
  // Windows' "default" set, and a range of Unicode, stand for the Western one.
  const int wanted = wish.script == 1 || wish.script < 0 ? 0 : wish.script;
  const int for_script = script.value_or(wanted) == wanted ? 0 : 4;
  if (wish.size == 0 || std::ranges::count(heights, wish.size) > 0) return for_script;
  return for_script + (std::ranges::count(ems, wish.size) > 0 ? 1 : 2);
}

int weight_of(FontStyle style) { return style.bold ? 700 : kRegularWeight; }

const ListedFont* closest_of_family(const std::vector<ListedFont>& fonts, std::string_view family,
                                    FontStyle style, BitmapWish bitmap) {
  const std::string key = fold_case(family);
  const auto distance = [&](const ListedFont& font) {
    return std::tuple(font.names.at(key), !font.scalable, font.misfit(bitmap), !font.normal_width,
                      font.italic != style.italic, std::abs(font.weight - weight_of(style)));
  };
  const ListedFont* best = nullptr;
  for (const ListedFont& font : fonts) {
    if (font.names.contains(key) && (best == nullptr || distance(font) < distance(*best)))
      best = &font;
  }
  return best;
}

std::vector<ListedFont> name_fonts_in(const Path& file) try {
  constexpr long kMostFaces = 256;
  // A packed bitmap font would have to be unpacked whole to learn its name.
  if (file.extension() == ".gz") return {};
  const os::FileFacts facts = os::facts_of(file);
  if (facts.kind != os::FileKind::kFile) return {};
  os::OpenFile opened(file);
  Bytes start(16);
  start.resize(opened.read(0, start));
  FT_Library library = nullptr;
  if (!is_font_file(start) || FT_Init_FreeType(&library) != 0) return {};
  const std::shared_ptr<FT_LibraryRec_> library_owner(library, FT_Done_FreeType);
  std::vector<ListedFont> fonts;
  for (long index = 0, faces = 1; index < faces; ++index) {
    for (long instance = 0, instances = 0; instance <= instances; ++instance) {
      FT_StreamRec stream{};
      stream.size = static_cast<unsigned long>(facts.size);
      stream.descriptor.pointer = &opened;
      stream.read = read_for_freetype;
      FT_Open_Args source{};
      source.flags = FT_OPEN_STREAM;
      source.stream = &stream;
      FT_Face face = nullptr;
      if (FT_Open_Face(library, &source, instance << 16 | index, &face) != 0) continue;
      faces = std::min(face->num_faces, kMostFaces);
      instances = std::min(face->style_flags >> 16, kMostFaces);
      if (face->family_name != nullptr) fonts.push_back(name_face(face, file));
      FT_Done_Face(face);
    }
  }
  return fonts;
} catch (const InputError&) {
  return {};
} catch (const std::system_error&) {
  return {};
}

}  // namespace edipc
