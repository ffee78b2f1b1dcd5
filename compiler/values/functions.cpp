#include "compiler/values/functions.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "backends/bytecode/settings.h"
#include "compiler/definitions/definitions.h"
#include "compiler/values/evaluator.h"
#include "compiler/values/font_measures.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

using Call = const Expression&;
using enum ObjectKind;

int value_within(FunctionContext& context, Call call, const Expression& operand, Range range) {
  const std::int32_t value = context.values.evaluate(operand);
  if (range.contains(value)) return value;
  throw SourceError(operand.span, fmt::format("{} takes {} to {} here, not {}", call.text,
                                              range.min, range.max, value));
}

int argument(FunctionContext& context, Call call, std::size_t i, Range range) {
  return value_within(context, call, call.operands[i], range);
}

Values numbers(FunctionContext& context, Call call) {
  Values values;
  for (const Expression& operand : call.operands)
    values.push_back(context.values.evaluate(operand));
  return values;
}

std::int32_t low(FunctionContext& context, Call call) { return numbers(context, call)[0] & 0xFF; }
std::int32_t high(FunctionContext& context, Call call) {
  return numbers(context, call)[0] >> 8 & 0xFF;
}
std::int32_t least(FunctionContext& context, Call call) {
  return std::ranges::min(numbers(context, call));
}
std::int32_t greatest(FunctionContext& context, Call call) {
  return std::ranges::max(numbers(context, call));
}

std::int32_t average(FunctionContext& context, Call call) {
  const Values values = numbers(context, call);
  return checked(
      std::accumulate(values.begin(), values.end(), std::int64_t{0}) / std::ssize(values),
      call.span);
}

std::int32_t random(FunctionContext& context, Call call) {
  std::int64_t from = context.values.evaluate(call.operands[0]);
  std::int64_t to = argument(context, call, 1, {static_cast<int>(from), INT32_MAX});
  if (call.operands.size() == 3) {
    const std::int64_t delta = argument(context, call, 2, {0, INT32_MAX});
    if (context.last_random) {
      const std::int64_t last = std::clamp<std::int64_t>(*context.last_random, from, to);
      from = std::max(from, last - delta);
      to = std::min(to, last + delta);
    }
  }
  const auto pick = static_cast<std::int64_t>(context.random_numbers()) % (to - from + 1);
  const std::int32_t value = checked(from + pick, call.span);
  context.last_random = value;
  return value;
}

enum class Ratio { kSine, kCosine, kTangent };

// That the vendor rounds to nearest is assumed.
template <Ratio kRatio>
std::int32_t trigonometry(FunctionContext& context, Call call) {
  const Values values = numbers(context, call);
  const double radians = values[0] % 3600 * std::numbers::pi / 1800;
  if (kRatio == Ratio::kTangent && std::abs(values[0] % 1800) == 900) {
    throw SourceError(call.span, "the tangent of a right angle is infinite");
  }
  double ratio = std::sin(radians);
  if (kRatio == Ratio::kCosine) ratio = std::cos(radians);
  if (kRatio == Ratio::kTangent) ratio = std::tan(radians);
  // The sine of 30 degrees must count as exactly one half.
  return checked(std::llround(values[1] * ratio * (1 + 1e-14)), call.span);
}

ObjectId stored_id(FunctionContext& context, Call call, ObjectKind kind, std::size_t number_at,
                   std::size_t page_at) {
  const int number = argument(context, call, number_at, {0, 255});
  const int page =
      call.operands.size() > page_at ? argument(context, call, page_at, {0, kPageCount - 1}) : 0;
  return {kind, number, static_cast<Page>(page)};
}

[[noreturn]] void undefined(Call call, ObjectId id) {
  throw SourceError(call.span, fmt::format("{} is not defined before this line", describe(id)));
}

template <ObjectKind kKind, int Size::*kSide>
std::int32_t asset_side(FunctionContext& context, Call call) {
  const ObjectId id = stored_id(context, call, kKind, 0, 1);
  if (context.definitions.find(id) == nullptr) undefined(call, id);
  return context.definitions.convert_now(id).asset.size.*kSide;
}

// The fields of a STRING_P value, from bit 0 up. The packing is ours; only STRING_W and
// STRING_H read it.
constexpr std::array<Range, 6> kStyleFields = {
    {{1, 8}, {1, 8}, {0, 15}, {0, 15}, {0, 255}, {0, 255}}};

std::int32_t pack_style(FunctionContext& context, Call call) {
  std::int32_t packed = 0;
  std::int32_t weight = 1;
  for (std::size_t i = 0; i < kStyleFields.size(); ++i) {
    packed += (argument(context, call, i, kStyleFields[i]) - kStyleFields[i].min) * weight;
    weight *= kStyleFields[i].max - kStyleFields[i].min + 1;
  }
  return packed;
}

const Definition* text_font_at(const FunctionContext& context, ObjectId id) {
  const Definition* font = context.definitions.find(id);
  return font != nullptr && font->text_font ? font : nullptr;
}

const Sprite& glyphs_of(FunctionContext& context, Call call, ObjectId id) {
  static_cast<void>(context.definitions.require_device(context.sources.at(call.span)));
  if (context.definitions.find(id) != nullptr) context.definitions.convert_now(id);
  const Sprite* font = context.definitions.font_glyphs(id);
  if (font == nullptr) undefined(call, id);
  return *font;
}

enum class Rows { kAll, kAboveBaseline };

template <Rows kRows>
std::int32_t font_rows(FunctionContext& context, Call call) {
  const ObjectId id = stored_id(context, call, kFont, 0, 1);
  if (const Definition* font = text_font_at(context, id)) {
    const Reach reach = assume_reach(*font, context.values.scope().text_codes.get());
    return reach.above + (kRows == Rows::kAll ? reach.below : 0);
  }
  const Sprite& glyphs = glyphs_of(context, call, id);
  if (kRows == Rows::kAll) return glyphs.extent().height;
  const Definition* own = context.definitions.find(id);
  return own != nullptr && own->converted->baseline ? *own->converted->baseline
                                                    : guess_baseline(glyphs);
}

template <int Size::*kSide>
std::int32_t text_side(FunctionContext& context, Call call) {
  const Device& device = context.definitions.require_device(context.sources.at(call.span));
  std::array<int, kStyleFields.size()> field{};
  for (int packed = argument(context, call, 1, {0, (1 << 30) - 1}), i = 0; i < std::ssize(field);
       ++i) {
    const int count = kStyleFields[i].max - kStyleFields[i].min + 1;
    field[i] = packed % count + kStyleFields[i].min;
    packed /= count;
  }
  const ObjectId font_id = stored_id(context, call, kFont, 2, 3);
  const Definition* text_font = text_font_at(context, font_id);
  const Sprite* font = text_font != nullptr ? nullptr : &glyphs_of(context, call, font_id);
  const auto stored_string = [&](int number) {
    const ObjectId id{kString, number, font_id.page};
    if (context.definitions.find(id) == nullptr) undefined(call, id);
    return context.definitions.find(id)->typed;
  };

  using enum Expression::Kind;
  const Expression& subject = context.values.chosen(call.operands[0]);
  const Expression::Kind kind = subject.kind;
  std::vector<TypedText> parts;
  if (kind == kStringName || kind == kText || kind == kHex || kind == kStringCall) {
    TypedText text = context.values.flatten_to_text({&subject, 1}, device.markup);
    const std::vector<int> numbers = string_numbers(text, field[5]);
    text.resize(find_string_code(text, field[5]));
    std::size_t length = parts.emplace_back(std::move(text)).size();
    for (const int number : numbers) {
      if (length >= limits::kStringValues) break;
      length += parts.emplace_back(stored_string(number)).size();
    }
  } else {
    parts.push_back(stored_string(value_within(context, call, subject, {1, 255})));
  }
  const bool has_margins = device.markup == Markup::kLines;
  const TextStyle style{device.markup,
                        {field[0], field[1]},
                        has_margins ? Size{field[2], field[3]} : Size{},
                        has_margins ? 0 : field[3],
                        field[4]};
  if (text_font != nullptr) {
    std::optional<Reach> reach;
    if (kSide == &Size::height)
      reach = assume_reach(*text_font, context.values.scope().text_codes.get());
    const std::string& language = context.definitions.language_of(font_id.page).tag;
    return measure_in_text_font(*text_font, {parts, style, language}, reach).*kSide;
  }
  Bytes text;
  for (const TypedText& part : parts) {
    context.values.require_codes(part, call.span);
    append(text, codes_of(part));
  }
  return lay_out_text(text, *font, style).size.*kSide;
}

std::int32_t defined(FunctionContext& context, Call call) {
  const Expression& name = call.operands[0];
  if (name.kind != Expression::Kind::kName && name.kind != Expression::Kind::kStringName) {
    throw SourceError(name.span, "DEFINED takes the name of a constant");
  }
  const bool is_text = name.kind == Expression::Kind::kStringName;
  return context.values.is_defined(is_text ? marked(name.text) : std::string(name.text)) ? 1 : 0;
}

constexpr std::string_view kStored = "nr, [page]";
constexpr std::string_view kOfText = "nr or !NAME!, settings, font, [page]";

// clang-format off
constexpr auto kFunctions = std::to_array<Function>({
  {"LO", "value", "The low byte", 1, 1, low},
  {"HI", "value", "The high byte", 1, 1, high},
  {"MIN", "values", "The least value", 1, SIZE_MAX, least},
  {"MAX", "values", "The greatest value", 1, SIZE_MAX, greatest},
  {"AVG", "values", "The mean, rounded towards zero", 1, SIZE_MAX, average},
  {"RANDOM", "min, max, [delta]", "A random value at most delta from the last; the same in every build", 2, 3, random},
  {"SIN", "tenths, amplitude", "The sine of an angle in tenths of a degree", 2, 2, trigonometry<Ratio::kSine>},
  {"COS", "tenths, amplitude", "The cosine of an angle in tenths of a degree", 2, 2, trigonometry<Ratio::kCosine>},
  {"TAN", "tenths, amplitude", "The tangent of an angle in tenths of a degree", 2, 2, trigonometry<Ratio::kTangent>},
  {"PICTURE_W", kStored, "A picture's width after conversion", 1, 2, asset_side<kPicture, &Size::width>},
  {"PICTURE_H", kStored, "A picture's height after conversion", 1, 2, asset_side<kPicture, &Size::height>},
  {"BUTTON_W", kStored, "A button's width", 1, 2, asset_side<kButton, &Size::width>},
  {"BUTTON_H", kStored, "A button's height", 1, 2, asset_side<kButton, &Size::height>},
  {"ANIMATION_W", kStored, "An animation's width", 1, 2, asset_side<kAnimation, &Size::width>},
  {"ANIMATION_H", kStored, "An animation's height", 1, 2, asset_side<kAnimation, &Size::height>},
  {"INSTRUMENT_W", kStored, "An instrument's width", 1, 2, asset_side<kInstrument, &Size::width>},
  {"INSTRUMENT_H", kStored, "An instrument's height", 1, 2, asset_side<kInstrument, &Size::height>},
  {"STRING_P", "zoom_x, zoom_y, add_width, add_height, space, code", "Packs the settings of #ZZ, #ZY, #ZJ and #ST", 6, 6, pack_style},
  {"STRING_W", kOfText, "The width of a text when drawn", 3, 4, text_side<&Size::width>},
  {"STRING_H", kOfText, "The height of a text when drawn", 3, 4, text_side<&Size::height>},
  {"FONT_H", kStored, "A font's height", 1, 2, font_rows<Rows::kAll>},
  {"FONT_BASELINE", kStored, "The rows of a font above its baseline", 1, 2, font_rows<Rows::kAboveBaseline>},
  {"DEFINED", "name", "1 if the constant exists, else 0", 1, 1, defined},
  {"STR", "value, digits", "Decimal text; digits above 0 pad with zeros, below 0 with blanks", 2, 2, nullptr},
  {"CHAR", "number", "The Unicode character with this number, such as an icon", 1, 1, nullptr},
  {"HEXSTR", "value, digits", "Hexadecimal text, padded as by STR", 2, 2, nullptr},
  {"BINSTR", "value, digits", "Binary text, padded as by STR", 2, 2, nullptr},
});
// clang-format on

const Function& require_function(Call call) {
  const Function* function = find_function(call.text);
  if (function == nullptr) {
    std::vector<std::string> names;
    names.reserve(kFunctions.size());
    for (const Function& known : kFunctions) names.emplace_back(known.name);
    throw SourceError(call.span, fmt::format("unknown function '{}'", call.text),
                      suggest(call.text, names));
  }
  const bool gives_text = call.kind == Expression::Kind::kStringCall;
  const std::size_t count = call.operands.size();
  if ((function->call == nullptr) != gives_text || count < function->fewest ||
      count > function->most) {
    throw SourceError(call.span, "this function is written " + usage_of(*function));
  }
  return *function;
}

}  // namespace

std::span<const Function> all_functions() { return kFunctions; }

const Function* find_function(std::string_view name) {
  const auto* found = std::ranges::find_if(kFunctions, [&](const Function& function) {
    return equals_ignoring_case(function.name, name);
  });
  return found != kFunctions.end() ? found : nullptr;
}

std::string usage_of(const Function& function) {
  return fmt::format("{0}{1}({2}){0}", function.call == nullptr ? "!" : "", function.name,
                     function.parameters);
}

std::int32_t call_function(FunctionContext& context, const Expression& call) {
  return require_function(call).call(context, call);
}

std::string call_string_function(FunctionContext& context, const Expression& call) {
  const std::string_view name = require_function(call).name;
  if (name == "CHAR") {
    const int number = argument(context, call, 0, {' ', 0x10FFFF});
    if (number >= 0xD800 && number <= 0xDFFF)
      throw SourceError(call.span, "that is half of a surrogate pair, not a character");
    return to_utf8(static_cast<char32_t>(number));
  }
  const std::int32_t value = context.values.evaluate(call.operands[0]);
  const int digits = argument(context, call, 1, {-255, 255});
  if (name == "STR" && digits > 0) return fmt::format("{:0{}}", value, digits);
  const auto pattern = static_cast<std::uint32_t>(value);
  std::string text = std::to_string(value);
  if (name == "HEXSTR") text = fmt::format("{:X}", pattern);
  if (name == "BINSTR") text = fmt::format("{:b}", pattern);
  return digits > 0 ? fmt::format("{:0>{}}", text, digits)
                    : fmt::format("{:>{}}", text, std::max(-digits, 1));
}

}  // namespace edipc
