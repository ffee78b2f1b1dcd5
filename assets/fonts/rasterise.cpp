#include "assets/fonts/rasterise.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "assets/fonts/strike.h"
#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr char32_t kSymbolBase = 0xF000;
constexpr int kLargestSize = 1000;
constexpr int kLargestEm = 4 * kLargestSize;

using GlyphNumbers = std::map<int, unsigned>;

/// The vendor's WinFonts hold the face's sign for a missing glyph here (its manual lists the
/// width).
constexpr int kDelete = 127;

Strike draw_strike(Typeface& face, const GlyphNumbers& numbers, int em, Hinting hinting) {
  face.set_em(em);
  Strike strike{.em = em};
  std::size_t pixels = 0;
  for (const auto& [code, number] : numbers) {
    strike.glyphs[code] = face.draw(number, hinting);
    const Frame& ink = strike.glyphs[code].ink;
    if (ink.pixels.empty() || number == 0) continue;
    const int bottom = ink.offset.y + ink.size.height;
    strike.top = pixels == 0 ? ink.offset.y : std::min(strike.top, ink.offset.y);
    strike.bottom = pixels == 0 ? bottom : std::max(strike.bottom, bottom);
    pixels += ink.pixels.size();
    check_totals(1, pixels);
  }
  return strike;
}

// That a WinFont's size is the ink height of the chosen glyphs is assumed.
Strike fit_height(Typeface& face, const GlyphNumbers& numbers, int height, Hinting hinting) {
  double lowest = 1e9;
  double highest = -1e9;
  for (const auto& [code, number] : numbers) {
    if (number == 0) continue;
    const auto [low, high] = face.vertical_reach(number);
    if (high <= low) continue;
    lowest = std::min(lowest, low);
    highest = std::max(highest, high);
  }
  const double reach = highest > lowest ? highest - lowest : 1;
  const int estimate = static_cast<int>(std::clamp(height / reach, 1.0, 1.0 * kLargestEm));
  const auto draw = [&](int em) { return draw_strike(face, numbers, em, hinting); };
  // A pixel font's strokes stay whole only at a multiple of its own em.
  if (const int step = face.pixel_em(); step != 0) {
    for (int em = (estimate + 1) / step * step; em > 0; em -= step) {
      if (Strike whole = draw(em); whole.height() <= height) return whole;
    }
  }
  // The vendor's Arial at 24 has an em of 24; its metric twin reaches that with one row to spare.
  if (std::abs(estimate - height) <= 2) {
    Strike natural = draw(height);
    if (natural.height() == height || natural.height() == height - 1) return natural;
  }
  Strike best = draw(estimate);
  while (best.height() > height && best.em > 1) best = draw(best.em - 1);
  while (best.em >= estimate && best.height() < height && best.height() > 0 &&
         best.em < estimate + 8) {
    Strike larger = draw(best.em + 1);
    if (larger.height() > height) break;
    best = std::move(larger);
  }
  return best;
}

Strike pick_bitmap_strike(Typeface& face, const GlyphNumbers& numbers, const FontRequest& request) {
  std::vector<std::string> sizes;
  for (const int em : face.fixed_ems()) {
    Strike strike = draw_strike(face, numbers, em, request.hinting);
    const auto [above, below] = face.line_reach();
    strike.top = std::min(strike.top, -above);
    strike.bottom = std::max(strike.bottom, below);
    const int size = request.size_is_em ? em : strike.height();
    if (request.size == 0 || request.size == size || request.size == em) return strike;
    sizes.push_back(std::to_string(size));
  }
  throw InputError(fmt::format("it is a bitmap font and cannot be scaled to {}", request.size),
                   "use the size " + join_words(sizes, "or"));
}

Strike choose_strike(Typeface& face, const GlyphNumbers& numbers, const FontRequest& request) {
  if (!face.fixed_ems().empty()) return pick_bitmap_strike(face, numbers, request);
  if (request.size < 1 || request.size > kLargestSize) {
    throw InputError(fmt::format("it needs a size from 1 to {} dots", kLargestSize));
  }
  Strike strike = request.size_is_em ? draw_strike(face, numbers, request.size, request.hinting)
                                     : fit_height(face, numbers, request.size, request.hinting);
  const int height = request.size_is_em ? 1 : request.size;
  strike.top -= std::max(0, height - strike.height());
  return strike;
}

/// It has had no say in the font's height, and gives way to it.
void clip_to_strike(Frame& ink, const Strike& strike) {
  const Rect kept = Rect::at({}, ink.size)
                        .intersection({0, strike.top - ink.offset.y, ink.size.width,
                                       strike.bottom - 1 - ink.offset.y});
  const Point offset{ink.offset.x, ink.offset.y + kept.top};
  ink = kept.empty() ? Frame() : ink.cropped(kept);
  if (!kept.empty()) ink.offset = offset;
}

RasterFont rasterise_content(ByteView content, const FontRequest& request) {
  Typeface face(content, request.face.index);
  face.set_style(request.style, request.axes);
  if (request.smoothing) face.draw_in_shades();
  RasterFont result{.family = face.family()};
  GlyphNumbers numbers;
  for (auto [code, character] : request.characters) {
    if (face.is_symbol_font() && (request.symbols_by_code || character < 256)) {
      character = kSymbolBase + (request.symbols_by_code ? code : character);
    }
    // Fonts that were converted from symbol fonts keep the low codes.
    unsigned number = is_control(character) ? 0 : face.glyph_for(character);
    if (number == 0 && request.symbols_by_code && character == kSymbolBase + code) {
      number = face.glyph_for(code);
    }
    if (number != 0) {
      numbers[code] = number;
      result.held[code] = character;
    } else if (!is_control(character)) {
      result.missing += character;
    }
  }
  if (numbers.empty()) throw InputError("it has none of the characters asked for");
  const auto asked = request.characters.find(kDelete);
  const bool wants_delete = asked != request.characters.end() && asked->second == kDelete;
  const bool placeholder = wants_delete && !numbers.contains(kDelete);
  if (placeholder) numbers[kDelete] = 0;
  Strike strike = choose_strike(face, numbers, request);
  if (placeholder) clip_to_strike(strike.glyphs[kDelete].ink, strike);
  for (auto& [code, glyph] : strike.glyphs) trim_overhang(glyph, request.smoothing);
  strike.monospaced = face.is_monospaced();
  result.font = to_font(strike, request.smoothing);
  result.em = strike.em;
  result.baseline = -strike.top;
  return result;
}

}  // namespace

std::string cache_key_of(const FontRequest& request) {
  // These bindings stop compiling when a member is added, so that none can be forgotten here.
  const auto& [face, style, characters, size, size_is_em, hinting, axes, symbols_by_code,
               smoothing] = request;
  const auto& [bold, italic] = style;
  std::string key = fmt::format("{:d}{:d}{:d}{:d} {} {} {}", bold, italic, size_is_em,
                                symbols_by_code, face.index, size, static_cast<int>(hinting));
  for (const auto& [code, character] : characters)
    key += fmt::format(" {}={}", code, static_cast<std::uint32_t>(character));
  for (const auto& [tag, value] : axes) key += fmt::format(" {}:{}", tag, value);
  if (smoothing) {
    const auto& [text, background] = *smoothing;
    key += fmt::format(" {} on {}", to_rgb24(text), to_rgb24(background));
  }
  return key + ' ' + face.file.string();
}

bool is_font_file(ByteView content) {
  using namespace std::string_view_literals;
  return std::ranges::any_of(
      std::array{"\0\1\0\0"sv, "OTTO"sv, "true"sv, "ttcf"sv, "wOF"sv, "STARTFONT"sv, "\1fcp"sv,
                 "\x1F\x8B"sv, "%!"sv, "\x80\1"sv, "MZ"sv},
      [&](std::string_view signature) { return as_text(content).starts_with(signature); });
}

RasterFont rasterise(const FontRequest& request) {
  const MappedFile content = request.face.open();
  return naming_file(request.face.file.string(),
                     [&] { return rasterise_content(content.bytes, request); });
}

std::map<std::string, double> parse_axes(std::string_view list) {
  std::map<std::string, double> axes;
  for (const std::string_view part : split(list, ',')) {
    if (trim(part).empty()) continue;
    const std::size_t equals = part.find('=');
    const std::string_view number = trim(part.substr(equals + 1));
    double value = 0;
    const auto [end, error] =
        std::from_chars(number.begin(), number.end(), value, std::chars_format::fixed);
    if (equals == std::string_view::npos || error != std::errc() || end != number.end() ||
        !std::isfinite(value)) {
      throw InputError(fmt::format("'{}' does not set an axis", trim(part)),
                       "write it as in wght=600");
    }
    axes[std::string(trim(part.substr(0, equals)))] = value;
  }
  return axes;
}

std::string describe_missing(const RasterFont& font) {
  constexpr std::size_t kMostNamed = 12;
  std::vector<std::string> names;
  for (const char32_t c : font.missing.substr(0, kMostNamed))
    names.push_back(describe_character(c));
  if (font.missing.size() > kMostNamed) {
    names.push_back(fmt::format("{} more", font.missing.size() - kMostNamed));
  }
  return names.empty() ? "" : fmt::format("\"{}\" lacks {}", font.family, join_words(names));
}

}  // namespace edipc
