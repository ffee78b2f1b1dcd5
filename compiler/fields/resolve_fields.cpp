// Measures a field's samples, and puts the Field together.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "compiler/fields/field_colour.h"
#include "compiler/fields/field_glyphs.h"
#include "compiler/fields/field_writing.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr std::u32string_view kDigits = U"0123456789";
/// With their escapes, so many characters fit a part of the host's table.
constexpr std::size_t kLongestWithUnit = 120;

bool turns_screen(const Definitions& definitions) {
  for (const auto& [id, macro] : definitions.by_id()) {
    for (const PlacedCommand& placed : macro->commands) {
      if (placed.command.spec != nullptr && placed.command.spec->op == Op::kOrientation)
        return true;
    }
  }
  return false;
}

/// A text of one line with a value, such as "-99.9 °C", in its parts.
struct NumberInText {
  std::u32string_view before;
  std::u32string_view number;
  std::u32string_view after;
};

/// A dash that follows a letter or a digit is a hyphen, as in "Lot-12".
bool ends_in_sign(std::u32string_view text) {
  if (text.empty() || std::u32string_view(U"+-−").find(text.back()) == std::u32string_view::npos)
    return false;
  if (text.size() == 1 || text.back() != '-') return true;
  const char32_t previous = text[text.size() - 2];
  return previous < 0xC0 && std::isalnum(static_cast<int>(previous)) == 0;
}

/// The number that starts with the digit at `first`.
NumberInText number_at(std::u32string_view text, std::size_t first) {
  std::u32string_view number = text.substr(first);
  number = number.substr(0, number.find_first_not_of(U"0123456789.,"));
  number = number.substr(0, number.find_last_of(kDigits) + 1);
  std::u32string_view before = text.substr(0, first);
  if (ends_in_sign(before)) before.remove_suffix(1);
  return {before, number, text.substr(first + number.size())};
}

/// A decimal mark speaks for a value, and a letter before it against, as in "m3/h".
int likeness_to_value(const NumberInText& parts) {
  const bool has_mark = parts.number.find_first_of(U".,") != std::u32string_view::npos;
  const bool follows_letter = !parts.before.empty() && parts.before.back() >= 'A';
  return (has_mark ? 2 : 0) + (follows_letter ? 0 : 1);
}

/// Nothing if two numbers are equally likely to be the value, as in "12:59".
std::optional<NumberInText> find_value(std::u32string_view text) {
  if (text.find('\n') != std::u32string_view::npos) return std::nullopt;
  std::optional<NumberInText> found;
  int best = -1;
  for (std::size_t at = text.find_first_of(kDigits); at != std::u32string_view::npos;) {
    const NumberInText parts = number_at(text, at);
    const int likeness = likeness_to_value(parts);
    if (likeness == best) found.reset();
    if (likeness > best) found = parts;
    best = std::max(best, likeness);
    at = text.find_first_of(kDigits, at + parts.number.size());
  }
  return found;
}

class FieldResolver {
 public:
  FieldResolver(const FieldDeclaration& declared, const HostFont& font, const FieldContext& context)
      : declared_(declared), font_(font), context_(context), box_(declared.look.box) {}

  /// Nothing after an error.
  std::optional<Field> resolve(const FieldWriting& writing) {
    if (font_.height == 0) {
      fail(fmt::format("font {} is never defined", declared_.look.font),
           "define it with TextFont, or put 'Include <default_font.kmi>' before it");
      return std::nullopt;
    }
    for (const FieldSample& sample : declared_.samples) measure(sample);
    if (has_failed_) return std::nullopt;

    Field field{.name = declared_.name, .box = box_, .font = declared_.look.font};
    field.glyphs = font_.glyphs;
    // A sample that overflows has had its warning, and can still be written.
    field.width = std::max(box_.width(), largest_.width);
    const int height = std::max(writing.places_text() ? box_.height() : 0, largest_.height);
    field.lines = std::clamp(height / font_.height, 1, UINT8_MAX);
    judge_strings(field);
    take_unit(field);
    writing.wrap(declared_, field.lines * font_.height, field);
    add_showings(field);
    return field;
  }

 private:
  void fail(const std::string& cause, const std::string& remedy = {}) {
    context_.report.error(declared_.place, cause, remedy);
    has_failed_ = true;
  }

  /// Any digit may stand where the sample has one.
  [[nodiscard]] int room_for(char32_t character) const {
    int width = font_.glyphs.at(character).width;
    if (kDigits.find(character) == std::u32string_view::npos) return width;
    for (const char32_t digit : kDigits) {
      if (font_.glyphs.contains(digit)) width = std::max(width, font_.glyphs.at(digit).width);
    }
    return width;
  }

  void refuse_character(char32_t character) {
    const std::string name = describe_character(character);
    if (is_right_to_left(character) || is_mark(character)) {
      fail(fmt::format("a host cannot send {}, whose place depends on its neighbours", name),
           "make the text a stored string, and give that as the sample");
    } else {
      fail(fmt::format("font {} has no {}", declared_.look.font, name),
           "choose a font that has it on every page, such as a TextFont");
    }
  }

  Size size_of_text(std::u32string_view text) {
    Size size{0, font_.height};
    int width = 0;
    for (const char32_t character : text) {
      if (character == '\n') {
        width = 0;
        size.height += font_.height;
      } else if (font_.glyphs.contains(character)) {
        width += room_for(character);
        size.width = std::max(size.width, width);
      } else {
        refuse_character(character);
        return {};
      }
    }
    return size;
  }

  Size size_of_string(int number) {
    const StringInFont& string = font_.strings[number];
    if (number == '\n' || number == '\r') {
      fail(fmt::format("no text can show string {}, since that code ends a text", number),
           "give the string another number");
    } else if (string.fit == StringFit::kUndefined) {
      fail(fmt::format("string {} is never defined", number),
           "a sample is a text in quotes, or a string alone, with no code such as Text before it");
    } else if (string.fit == StringFit::kLacksGlyph) {
      fail(fmt::format("font {} lacks a character of string {}", declared_.look.font, number),
           "choose a font that has them all, such as a TextFont");
    }
    return string.size;
  }

  void measure(const FieldSample& sample) {
    const Size size = sample.string ? size_of_string(*sample.string) : size_of_text(sample.text);
    largest_ = {std::max(largest_.width, size.width), std::max(largest_.height, size.height)};
    if (size.width <= box_.width() && size.height <= box_.height()) return;
    std::string what = "the sample";
    if (sample.string) {
      const Page page = font_.strings[*sample.string].widest_on;
      what = describe(ObjectId{ObjectKind::kString, *sample.string, page});
    }
    context_.report.warn(
        Warning::kTextOverflow, declared_.place,
        fmt::format("{} takes {}x{} dots and does not fit the field {} of {}x{}", what, size.width,
                    size.height, declared_.name, box_.width(), box_.height()));
  }

  void judge_strings(Field& field) const {
    for (std::size_t number = 0; number < field.strings.size(); ++number) {
      const StringInFont& string = font_.strings[number];
      const bool is_too_long =
          string.size.width > field.width || string.size.height > field.lines * font_.height;
      field.strings[number] = string.fit;
      if (string.fit == StringFit::kFits && is_too_long)
        field.strings[number] = StringFit::kTooLong;
    }
  }

  [[nodiscard]] Bytes codes_of_text(std::u32string_view text) const {
    Bytes codes;
    for (const char32_t character : text) {
      const FieldGlyph glyph = character == '\n' ? FieldGlyph{'|'} : font_.glyphs.at(character);
      if (glyph.needs_escape) codes.push_back('\\');
      codes.push_back(static_cast<std::uint8_t>(glyph.code));
    }
    return codes;
  }

  void take_unit(Field& field) {
    const std::u32string& text = declared_.samples[0].text;
    const std::optional<NumberInText> parts = find_value(text);
    if (!parts || text.size() > kLongestWithUnit) return;
    field.unit = {codes_of_text(parts->before), codes_of_text(parts->after)};
    field.unit_width = size_of_text(parts->before).width + size_of_text(parts->after).width;
    const std::size_t mark = parts->number.find_last_of(U".,");
    if (mark != std::u32string_view::npos)
      field.decimal_mark = static_cast<char>(parts->number[mark]);
  }

  [[nodiscard]] Bytes written_sample(const Field& field) const {
    const FieldSample& sample = declared_.samples[0];
    const TextWrapping& wrapping = sample.string ? field.for_string : field.for_text;
    Bytes bytes = wrapping.before;
    append(bytes, codes_of_text(sample.text));
    if (sample.string) bytes.push_back(static_cast<std::uint8_t>(*sample.string));
    append(bytes, wrapping.after);
    return bytes;
  }

  // One that stands above all macros belongs to the first screen.
  void add_showings(Field& field) const {
    const Definitions& definitions = context_.definitions;
    for (const FieldSite& site : declared_.sites) {
      const Definition* macro = site.macro;
      if (macro == nullptr) macro = definitions.find(definitions.device()->power_on_macro);
      if (macro == nullptr || macro->replaced) continue;
      std::size_t offset = macro->object.bytes.size();
      if (site.macro != nullptr && site.commands_before < macro->commands.size())
        offset = macro->commands[site.commands_before].offset;
      field.showings.push_back({macro->object.id, offset, written_sample(field)});
    }
  }

  const FieldDeclaration& declared_;
  const HostFont& font_;
  const FieldContext& context_;
  Rect box_;
  Size largest_;
  bool has_failed_ = false;
};

void check_on_screen(const FieldDeclaration& declared, const FieldContext& context) {
  const Size screen = context.definitions.device()->screen;
  const Rect& box = declared.look.box;
  // As in commands, the screen's width or height may stand for its edge.
  if (box.right <= screen.width && box.bottom <= screen.height) return;
  const bool fits_turned = box.right <= screen.height && box.bottom <= screen.width;
  if (fits_turned && turns_screen(context.definitions)) return;
  context.report.warn(Warning::kOffScreen, declared.place,
                      fmt::format("{},{} is off the screen, which ends at {},{}", box.right,
                                  box.bottom, screen.width - 1, screen.height - 1));
}

}  // namespace

std::vector<Field> resolve_fields(const FieldList& fields, const FieldContext& context) {
  std::vector<Field> resolved;
  if (fields.declarations.empty()) return resolved;
  const FieldWriting writing(context);
  std::map<int, HostFont> fonts;
  for (const FieldDeclaration& declared : fields.declarations) {
    const int font = declared.look.font;
    if (!fonts.contains(font)) fonts[font] = survey_font(context, font, writing.string_codes());
    check_on_screen(declared, context);
    check_field_colour(declared, context);
    std::optional<Field> field = FieldResolver(declared, fonts[font], context).resolve(writing);
    if (field) resolved.push_back(std::move(*field));
  }
  return resolved;
}

}  // namespace edipc
