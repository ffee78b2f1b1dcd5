#include "host/field_tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "backends/c_header.h"
#include "samples/c_sender/edip_sender.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr std::uint8_t kEscapedRun = 0x80;
constexpr std::uint8_t kLongestRun = 0x7F;

void append_part(Bytes& out, ByteView part) {
  append_le(out, part.size(), 1);
  append(out, part);
}

edip_result result_for(StringFit fit) {
  if (fit == StringFit::kFits) return EDIP_OK;
  if (fit == StringFit::kTooLong) return EDIP_TOO_LONG;
  return fit == StringFit::kLacksGlyph ? EDIP_NO_GLYPH : EDIP_BAD_VALUE;
}

void append_verdicts(Bytes& out, const Field& field) {
  for (std::size_t number = 0; number < field.strings.size(); ++number) {
    const bool is_last = number + 1 == field.strings.size();
    if (!is_last && field.strings[number + 1] == field.strings[number]) continue;
    append_le(out, number, 1);
    append_le(out, result_for(field.strings[number]), 1);
  }
}

std::string comment_on(const Field& field) {
  std::string text =
      fmt::format("{}: {}x{} dots at {},{} for {} in font {}.\n * A write leaves {}.", field.name,
                  field.box.width(), field.box.height(), field.box.left, field.box.top,
                  field.lines == 1 ? "one line" : fmt::format("{} lines", field.lines), field.font,
                  join_words(field.leaves));
  if (!field.string_leaves.empty())
    text += fmt::format(" A stored string also leaves {}.", join_words(field.string_leaves));
  return c_comment(text + "\n * It changes no other setting.");
}

std::string comment_on_glyphs(const Field& field) {
  std::string characters;
  for (const auto& [character, glyph] : field.glyphs) characters += to_utf8(character);
  return c_comment(
      fmt::format("The host can write these in font {}; HostText adds others:\n * [{}]", field.font,
                  characters));
}

std::string rom_array(const std::string& name, ByteView bytes) {
  return fmt::format("EDIP_CONSTANT uint8_t {}[] EDIP_ROM = {}", name, c_initialiser(bytes));
}

}  // namespace

Bytes encode_field_parts(const Field& field) {
  Bytes out;
  for (const TextWrapping* wrapping : {&field.for_text, &field.unit, &field.for_string}) {
    append_part(out, wrapping->before);
    append_part(out, wrapping->after);
  }
  append_verdicts(out, field);
  return out;
}

Bytes encode_field_glyphs(const Field& field) {
  Bytes out;
  std::size_t run = 0;
  // What the run's next glyph would have to be. No glyph has the character 0.
  char32_t next_character = 0;
  int next_code = 0;
  for (const auto& [character, glyph] : field.glyphs) {
    const bool follows = character == next_character && glyph.code == next_code;
    // An escaped glyph has a run to itself, and its head is above the longest count.
    if (!follows || glyph.needs_escape || out[run] >= kLongestRun) {
      run = out.size();
      out.push_back(glyph.needs_escape ? kEscapedRun : 0);
      append_le(out, character, 3);
      append_le(out, glyph.code, 1);
    }
    ++out[run];
    append_le(out, glyph.width, 1);
    next_character = character + 1;
    next_code = glyph.code + 1;
  }
  out.push_back(0);
  return out;
}

std::string write_field_tables(const std::vector<Field>& fields, const std::string& prefix) {
  std::string text;
  std::set<int> fonts;
  for (const Field& field : fields) {
    const std::string name = to_lower(field.name);
    const std::string glyphs = fmt::format("{}_glyphs_{}", prefix, field.font);
    const std::string parts = fmt::format("{}_parts_{}", prefix, name);
    text += '\n';
    if (fonts.insert(field.font).second) {
      text += comment_on_glyphs(field) + '\n';
      text += rom_array(glyphs, encode_field_glyphs(field));
    }
    text += rom_array(parts, encode_field_parts(field));
    text += comment_on(field) + '\n';
    text += fmt::format(
        "EDIP_CONSTANT edip_field {}_field_{} EDIP_ROM = {{{}, {}, {}, {}, {}, '{}'}};\n", prefix,
        name, parts, glyphs, std::min(field.width, INT16_MAX),
        std::min(field.unit_width, INT16_MAX), field.lines, field.decimal_mark);
  }
  return text;
}

}  // namespace edipc
