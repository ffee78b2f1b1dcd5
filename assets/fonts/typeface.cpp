#include "assets/fonts/typeface.h"

#include <fmt/format.h>
#include <freetype/freetype.h>
#include <freetype/ftbdf.h>
#include <freetype/ftmm.h>
#include <freetype/ftoutln.h>
#include <freetype/ftsynth.h>
#include <freetype/ftwinfnt.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "assets/fonts/character_sets.h"
#include "support/encoding.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr double kFixedOne = 65536;
constexpr double kBoldWeight = 700;

void check(FT_Error error, std::string_view what) {
  if (error != 0) throw InputError(fmt::format("{} (FreeType error {:#x})", what, error));
}

// FreeType skips the tables that a cut file lacks, and would draw empty glyphs.
void refuse_cut_tables(ByteView file, long index) {
  const auto big_endian = [&](std::size_t at) -> std::size_t { return ByteReader(file, at).be(4); };
  const std::string_view tag = as_text(file).substr(0, 4);
  const bool collection = tag == "ttcf";
  if (!collection && tag != "OTTO" && tag != "true" && tag != std::string_view("\0\1\0\0", 4))
    return;
  const std::size_t face = index & 0xFFFF;
  if (collection && face >= big_endian(8)) return;
  const std::size_t directory = collection ? big_endian(12 + 4 * face) : 0;
  for (std::size_t i = 0; i < big_endian(directory + 4) >> 16; ++i) {
    const std::size_t entry = directory + 12 + 16 * i;
    ByteReader(file, big_endian(entry + 8)).take(big_endian(entry + 12));
  }
}

/// Whether the glyph is made of squares with so many font units a side.
bool lies_on_grid(const FT_Outline& outline, double pitch) {
  const auto on_grid = [&](FT_Pos units) {
    return std::abs(std::remainder(static_cast<double>(units), pitch)) < 1;
  };
  for (int i = 0; i < outline.n_points; ++i) {
    if (FT_CURVE_TAG(outline.tags[i]) != FT_CURVE_TAG_ON || !on_grid(outline.points[i].x) ||
        !on_grid(outline.points[i].y))
      return false;
  }
  return true;
}

Frame ink_of(const FT_GlyphSlotRec& slot, bool smooth) {
  const FT_Bitmap& bitmap = slot.bitmap;
  if (bitmap.width == 0 || bitmap.rows == 0) return {};
  const bool mono = bitmap.pixel_mode == FT_PIXEL_MODE_MONO;
  if (!mono && bitmap.pixel_mode != FT_PIXEL_MODE_GRAY) {
    throw InputError("it is a colour font, which edipc cannot draw");
  }
  Frame frame = Frame::filled(checked_size(bitmap.width, bitmap.rows), 0);
  Rect inked{frame.size.width, frame.size.height, -1, -1};
  for (int y = 0; y < frame.size.height; ++y) {
    const ByteView row(bitmap.buffer + y * bitmap.pitch, std::abs(bitmap.pitch));
    for (int x = 0; x < frame.size.width; ++x) {
      const int full = mono ? 1 : std::max(bitmap.num_grays - 1, 1);
      const int cover = mono ? packed_pixel(row, x, 1) : std::min<int>(row[x], full);
      frame.at(x, y) = static_cast<Pixel>((cover * (smooth ? kFullShade : 1) + full / 2) / full);
      if (frame.at(x, y) == 0) continue;
      inked = {std::min(inked.left, x), std::min(inked.top, y), std::max(inked.right, x), y};
    }
  }
  if (inked.empty()) return {};
  frame = frame.cropped(inked);
  frame.offset = {slot.bitmap_left + inked.left, inked.top - slot.bitmap_top};
  return frame;
}

}  // namespace

Typeface::Typeface(ByteView content, long index) {
  if (content.empty()) throw InputError("the file is empty");
  refuse_cut_tables(content, index);
  if (as_text(content).starts_with("STARTFONT") &&
      as_text(content).rfind("ENDFONT") == std::string_view::npos) {
    throw InputError("the BDF font is cut short: ENDFONT is missing");
  }
  FT_Library library = nullptr;
  check(FT_Init_FreeType(&library), "cannot start FreeType");
  library_.reset(library, FT_Done_FreeType);
  FT_Face face = nullptr;
  check(FT_New_Memory_Face(library, content.data(), static_cast<FT_Long>(content.size()), index,
                           &face),
        index == 0 ? "it is damaged, or not a font that edipc reads"
                   : fmt::format("it is damaged, or has no face {}", index));
  face_.reset(face, FT_Done_Face);
  if (face->charmap == nullptr && face->num_charmaps > 0) {
    if (FT_Select_Charmap(face, FT_ENCODING_MS_SYMBOL) != 0)
      FT_Set_Charmap(face, face->charmaps[0]);
  }
}

int Typeface::load_flags(Hinting hinting) const {
  // A bitmap that comes with the outlines has no shades.
  const int shaded = smooth_ && FT_IS_SCALABLE(face_) ? FT_LOAD_NO_BITMAP : 0;
  if (hinting == Hinting::kNone || (on_grid_ && hinting == Hinting::kMono))
    return shaded | FT_LOAD_NO_HINTING;
  if (hinting == Hinting::kAuto)
    return shaded | FT_LOAD_FORCE_AUTOHINT |
           (smooth_ ? FT_LOAD_TARGET_NORMAL : FT_LOAD_TARGET_MONO);
  return shaded |
         (smooth_ || hinting == Hinting::kLight ? FT_LOAD_TARGET_LIGHT : FT_LOAD_TARGET_MONO);
}

int Typeface::pixel_em() {
  constexpr int kLargestPixelEm = 64;
  if (pixel_em_) return *pixel_em_;
  std::vector<int> ems;
  for (int em = 4; em <= kLargestPixelEm && FT_IS_SCALABLE(face_); ++em) ems.push_back(em);
  bool sampled = false;
  for (const char32_t character : std::u32string_view(U"So08Aaegs25MW")) {
    const unsigned glyph = glyph_for(character);
    if (ems.empty() || glyph == 0 || FT_Load_Glyph(face_.get(), glyph, FT_LOAD_NO_SCALE) != 0)
      continue;
    sampled |= face_->glyph->outline.n_points > 0;
    std::erase_if(ems, [&](int em) {
      return face_->units_per_EM < 4 * em
                 ? face_->units_per_EM != em
                 : !lies_on_grid(face_->glyph->outline, 1.0 * face_->units_per_EM / em);
    });
  }
  pixel_em_ = sampled && !ems.empty() ? ems[0] : 0;
  return *pixel_em_;
}

void Typeface::require_em(int pixels) {
  const std::vector<int> ems = fixed_ems();
  if (ems.empty() || std::ranges::count(ems, pixels) > 0) return set_em(pixels);
  throw InputError(fmt::format("it is a bitmap font and cannot be scaled to {}", pixels),
                   fmt::format("its ems are {}", fmt::join(ems, ", ")));
}

void Typeface::set_style(FontStyle style, const std::map<std::string, double>& axes,
                         AxisCheck axis_check) {
  imitated_ = {style.bold && (face_->style_flags & FT_STYLE_FLAG_BOLD) == 0,
               style.italic && (face_->style_flags & FT_STYLE_FLAG_ITALIC) == 0};
  std::map<std::string, double> unused = axes;
  if (FT_MM_Var* variations = nullptr; FT_Get_MM_Var(face_.get(), &variations) == 0) {
    std::vector<FT_Fixed> position(variations->num_axis);
    FT_Get_Var_Design_Coordinates(face_.get(), variations->num_axis, position.data());
    for (std::size_t i = 0; i < position.size(); ++i) {
      const FT_Var_Axis& axis = variations->axis[i];
      std::string tag;
      for (int shift = 24; shift >= 0; shift -= 8) tag += static_cast<char>(axis.tag >> shift);
      const auto move_to = [&](double value) {
        position[i] = static_cast<FT_Fixed>(std::clamp(value, -32767.0, 32767.0) * kFixedOne);
      };
      if (tag == "wght" && std::exchange(imitated_.bold, false)) move_to(kBoldWeight);
      if (tag == "ital" && std::exchange(imitated_.italic, false)) move_to(1);
      if (const auto given = unused.extract(tag)) move_to(given.mapped());
    }
    FT_Set_Var_Design_Coordinates(face_.get(), variations->num_axis, position.data());
    FT_Done_MM_Var(library_.get(), variations);
  }
  if (axis_check == AxisCheck::kRefuse && !unused.empty()) {
    throw InputError(fmt::format("it has no variation axis '{}'", unused.begin()->first));
  }
}

void Typeface::set_em(int pixels, int width) {
  on_grid_ = pixel_em() != 0 && pixels % pixel_em() == 0;
  check(FT_Set_Pixel_Sizes(face_.get(), width, pixels),
        fmt::format("it cannot be drawn at an em of {} pixels", pixels));
}

unsigned Typeface::glyph_for(char32_t character) const {
  const char* registry = nullptr;
  const char* encoding = nullptr;
  if (FT_WinFNT_HeaderRec header;
      character >= 0x80 && FT_Get_WinFNT_Header(face_.get(), &header) == 0) {
    const std::optional<int> code = code_in_script(header.charset, character);
    return code ? FT_Get_Char_Index(face_.get(), *code) : 0;
  }
  // A bitmap font in a code page of its own is indexed by that code page.
  if (face_->charmap != nullptr && face_->charmap->encoding == FT_ENCODING_NONE &&
      character >= 0x80 && FT_Get_BDF_Charset_ID(face_.get(), &encoding, &registry) == 0 &&
      registry != nullptr && encoding != nullptr) {
    try {
      const bool numbered = std::string_view(encoding).starts_with("CP");
      const auto table =
          code_page_characters(numbered ? encoding : fmt::format("{}-{}", registry, encoding));
      const auto code = static_cast<int>(std::ranges::find(table, character) - table.begin());
      return code < std::ssize(table) ? FT_Get_Char_Index(face_.get(), code) : 0;
    } catch (const UsageError&) {
      // An encoding with no known meaning: the codes are all there is.
    }
  }
  return FT_Get_Char_Index(face_.get(), character);
}

GlyphImage Typeface::draw(unsigned glyph, Hinting hinting, Point shift) {
  FT_GlyphSlot slot = face_->glyph;
  check(FT_Load_Glyph(face_.get(), glyph, load_flags(hinting)), "a glyph is damaged");
  if (imitated_.bold) FT_GlyphSlot_Embolden(slot);
  if (imitated_.italic) FT_GlyphSlot_Oblique(slot);
  if (slot->format == FT_GLYPH_FORMAT_OUTLINE)
    FT_Outline_Translate(&slot->outline, shift.x, -shift.y);
  check(FT_Render_Glyph(slot, smooth_ ? FT_RENDER_MODE_NORMAL : FT_RENDER_MODE_MONO),
        "a glyph cannot be drawn");
  return {ink_of(*slot, smooth_),
          static_cast<int>((slot->advance.x + kSubpixels / 2) / kSubpixels)};
}

// The share of the em is FT_GlyphSlot_Embolden's.
int Typeface::imitated_boldness() const {
  return imitated_.bold ? face_->size->metrics.y_ppem * kSubpixels / 24 : 0;
}

std::pair<double, double> Typeface::vertical_reach(unsigned glyph) {
  check(FT_Load_Glyph(face_.get(), glyph, FT_LOAD_NO_SCALE), "a glyph is damaged");
  const FT_Glyph_Metrics& metrics = face_->glyph->metrics;
  const double em = std::max<int>(face_->units_per_EM, 1);
  return {static_cast<double>(metrics.horiBearingY - metrics.height) / em,
          static_cast<double>(metrics.horiBearingY) / em};
}

std::string Typeface::family() const {
  return face_->family_name != nullptr ? face_->family_name : "Unnamed";
}

bool Typeface::is_symbol_font() const {
  return face_->charmap != nullptr && face_->charmap->encoding == FT_ENCODING_MS_SYMBOL;
}

bool Typeface::is_monospaced() const { return FT_IS_FIXED_WIDTH(face_); }

std::vector<int> Typeface::fixed_ems() const {
  std::vector<int> ems;
  for (int i = 0; !FT_IS_SCALABLE(face_) && i < face_->num_fixed_sizes; ++i) {
    ems.push_back(
        static_cast<int>((face_->available_sizes[i].y_ppem + kSubpixels / 2) / kSubpixels));
  }
  return ems;
}

std::pair<int, int> Typeface::line_reach() const {
  const FT_Size_Metrics& metrics = face_->size->metrics;
  return {static_cast<int>(metrics.ascender / kSubpixels),
          static_cast<int>(-metrics.descender / kSubpixels)};
}

}  // namespace edipc
