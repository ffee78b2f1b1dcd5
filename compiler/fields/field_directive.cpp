// Reads a Field line.
#include <fmt/core.h>

#include <algorithm>

#include "compiler/directives/with_parts.h"
#include "compiler/fields/fields.h"
#include "support/encoding.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr std::size_t kMostFields = 1000;
constexpr std::size_t kLongestSample = 1000;
constexpr std::size_t kMostSamples = 255;

std::string read_field_name(Arguments& a) {
  const Expression& name = a.next("the field's name");
  if (name.kind != Expression::Kind::kName || !is_ascii(name.text)) {
    throw SourceError(name.span, "a field starts with its name",
                      "use ASCII letters, digits and _, since the name goes into C");
  }
  return a.name_given_for(name);
}

Rect read_box(Arguments& a) {
  const Range coordinate{0, a.device().coordinate_bytes == 1 ? UINT8_MAX : INT16_MAX};
  const Point first{a.number("x1", coordinate), a.number("y1", coordinate)};
  const Point second{a.number("x2", coordinate), a.number("y2", coordinate)};
  return Rect::between(first, second);
}

int read_position(Arguments& a) {
  const int position = a.number("the position", {1, 9});
  const bool is_left = position % 3 == 1;
  if (is_left || a.device().find_command(Op::kTextRight) != nullptr) return position;
  throw SourceError(a.statement.span,
                    fmt::format("the {} starts every text at the left", a.device().name),
                    "give the position 1, 4 or 7");
}

/// On a monochrome display: 1 for set dots, and 0 or DELETE for clear ones.
int read_colour(Arguments& a, std::string_view what) {
  const Device& device = a.device();
  if (device.colours == ColourModel::kMonochrome) return a.number(what, {0, 2}) % 2;
  return a.number(what, device.ranges.at(Domain::kColour));
}

void check_colours(const Arguments& a, const FieldLook& look) {
  const ColourModel model = a.device().colours;
  if (model == ColourModel::kMonochrome) {
    if (look.foreground != look.background) return;
    throw SourceError(a.statement.span, "the text has its background's colour",
                      "give 1,0 for set dots on clear ones, or 0,1");
  }
  const int transparent = model == ColourModel::kHighColour ? 0 : 64;
  if (look.background != transparent) return;
  throw SourceError(a.statement.span,
                    "a field's background cannot be transparent, since it erases the old text",
                    "give the colour of what lies behind the field");
}

/// As in any text, | starts a line and a backslash makes the next character plain.
std::u32string without_markup(std::u32string_view written) {
  std::u32string text;
  for (std::size_t i = 0; i < written.size(); ++i) {
    if (written[i] == '\\' && i + 1 < written.size()) {
      ++i;
      text += written[i];
    } else {
      text += written[i] == '|' ? U'\n' : written[i];
    }
  }
  return text;
}

std::u32string characters_of(const Expression& text, Evaluator& values) {
  if (text.kind == Expression::Kind::kText) return to_utf32(compose_accents(text.text));
  Values codes;
  TypedText typed;
  values.flatten(text, codes, &typed);
  std::u32string characters;
  for (const TypedCode& one : typed)
    characters += one.character != 0 ? one.character : from_windows_1252(one.code);
  return characters;
}

FieldSample read_sample(Arguments& a, Evaluator& values) {
  using enum Expression::Kind;
  const bool is_text = a.next_is(kText) || a.next_is(kStringName) || a.next_is(kStringCall);
  if (!is_text && a.remaining() > 0) {
    const KindSupport& strings = require_kind(a.device(), ObjectKind::kString, a.statement.span);
    return {.string = a.number("the string's number", strings.numbers)};
  }
  const Expression& given = a.next("the sample text");
  const std::u32string written = characters_of(given, values);
  if (written.size() > kLongestSample)
    throw SourceError(given.span,
                      fmt::format("a sample has at most {} characters", kLongestSample));
  return {.text = a.device().markup == Markup::kNone ? written : without_markup(written)};
}

FieldSite current_site(Definitions& definitions) try {
  const Definition& macro = definitions.current_macro({});
  return {&macro, macro.commands.size()};
} catch (const SourceError&) {
  return {};
}

/// A field may stand on several screens, if it is the same on each.
void enter_field(FieldDeclaration field, FieldList& fields) {
  for (FieldDeclaration& earlier : fields.declarations) {
    if (!equals_ignoring_case(earlier.name, field.name)) continue;
    if (earlier.look == field.look && earlier.samples == field.samples) {
      earlier.sites.push_back(field.sites[0]);
      return;
    }
    const SourceLocation first = earlier.place.location();
    throw SourceError(field.place.span,
                      fmt::format("the field {} is declared differently at {}:{}", field.name,
                                  first.file, first.line),
                      "give this one another name");
  }
  if (fields.declarations.size() == kMostFields)
    throw SourceError(field.place.span,
                      fmt::format("a project has at most {} fields", kMostFields));
  fields.declarations.push_back(std::move(field));
}

void define_field(Arguments& a, FieldList& fields, Definitions& definitions, Evaluator& values) {
  FieldDeclaration field{.name = read_field_name(a), .place = a.place()};
  field.look.box = read_box(a);
  field.look.position = read_position(a);
  field.look.font = a.number("the font", a.device().ranges.at(Domain::kFont));
  field.look.foreground = read_colour(a, "the text's colour");
  field.look.background = read_colour(a, "the background's colour");
  check_colours(a, field.look);
  do {
    field.samples.push_back(read_sample(a, values));
  } while (a.remaining() > 0 && field.samples.size() < kMostSamples);
  field.sites.push_back(current_site(definitions));
  enter_field(std::move(field), fields);
}

// clang-format off
constexpr auto kFieldDirectives = std::to_array<Directive>({
  {"Field", "name, x1,y1, x2,y2, position, font, colour, background, \"sample\" or string…", "Declare a box that the host writes into, with its widest text", with_parts<define_field>},
});
// clang-format on

bool is_text_font(const Definitions& definitions, int number) {
  const Definition* font = definitions.find({ObjectKind::kFont, number});
  return font != nullptr && font->text_font != nullptr;
}

}  // namespace

std::span<const Directive> field_directives() { return kFieldDirectives; }

void declare_field_texts(const FieldList& fields, Definitions& definitions) {
  for (const FieldDeclaration& field : fields.declarations) {
    if (!is_text_font(definitions, field.look.font)) continue;
    std::u32string characters = U" ";
    std::vector<int> strings;
    for (const FieldSample& sample : field.samples) {
      characters += sample.text;
      if (sample.string) strings.push_back(*sample.string);
    }
    const bool shows_numbers = characters.find_first_of(U"0123456789") != std::u32string::npos;
    if (shows_numbers) characters += U"0123456789-.,";
    // The host sends each character by itself, so none may join the next.
    std::u32string parted;
    for (const char32_t c : characters) parted += {c, U'\n'};
    definitions.declare({field.look.font, std::nullopt, parted, field.place, strings});
  }
}

}  // namespace edipc
