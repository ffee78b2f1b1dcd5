#include "assets/fonts/character_sets.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/encoding.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr int kSymbolScript = 2;
constexpr int kLastCharacter = 0x10FFFF;

struct Script {
  int number;
  std::string_view name;
  /// Empty for Windows-1252, which needs no table from the system.
  std::string_view code_page;
};

constexpr std::array<Script, 13> kScripts = {{
    {0, "ANSI", ""},
    {1, "DEFAULT", ""},
    {kSymbolScript, "SYMBOL", ""},
    {161, "GREEK", "CP1253"},
    {162, "TURKISH", "CP1254"},
    {163, "VIETNAMESE", "CP1258"},
    {177, "HEBREW", "CP1255"},
    {178, "ARABIC", "CP1256"},
    {186, "BALTIC", "CP1257"},
    {204, "RUSSIAN", "CP1251"},
    {222, "THAI", "CP874"},
    {238, "EASTEUROPE", "CP1250"},
    {255, "OEM", "CP437"},
}};

const Script& find_script(int number) {
  const auto* script = std::ranges::find(kScripts, number, &Script::number);
  if (script != kScripts.end()) return *script;
  std::string known;
  for (const Script& each : kScripts) known += fmt::format("{}, ", each.number);
  throw InputError(fmt::format("{} is not a Windows character set that edipc knows", number),
                   fmt::format("use {}or a negative number for Unicode", known));
}

}  // namespace

CharacterMap choose_characters(int script, const std::vector<CodeRange>& ranges) {
  std::array<char32_t, 256> table{};
  if (script >= 0 && !find_script(script).code_page.empty()) {
    table = code_page_characters(find_script(script).code_page);
  } else {
    for (int code = 0; code < 256; ++code)
      table[code] = from_windows_1252(static_cast<std::uint8_t>(code));
  }
  CharacterMap characters;
  std::int64_t next_code = -std::int64_t{script};
  for (const auto [first, last] : ranges) {
    if (first < 0 || first > last || last > (script < 0 ? kLastCharacter : 255)) {
      throw InputError(fmt::format("{}-{} is not a range of {}", first, last,
                                   script < 0 ? "Unicode characters" : "codes from 0 to 255"));
    }
    if (script < 0 && next_code + last - first > 255) {
      throw InputError(
          fmt::format("the characters do not fit the codes from {} to 255", -std::int64_t{script}));
    }
    for (int value = first; value <= last; ++value) {
      if (script < 0) {
        characters[static_cast<int>(next_code++)] = value;
      } else {
        characters[value] = table[value];
      }
    }
  }
  return characters;
}

std::string_view script_name(int script) {
  return script < 0 ? "UNICODE" : find_script(script).name;
}

CharacterMap display_code_page() {
  CharacterMap characters = choose_characters(255, {{32, 255}});
  characters[127] = U'⌂';
  characters[128] = U'€';
  return characters;
}

std::optional<int> code_in_script(int script, char32_t character) {
  const bool known = std::ranges::count(kScripts, script, &Script::number) > 0;
  for (const auto& [code, own] : choose_characters(known ? script : 0, {{0, 255}})) {
    if (own == character) return code;
  }
  return std::nullopt;
}

CharacterMap display_font_characters(std::string_view name) {
  CharacterMap characters = display_code_page();
  if (name == "edip128") characters[0x80] = U'Ç';
  if (name == "4x6" || name == "edip240") characters[0x9E] = U'ß';
  if (name == "edip240") {
    characters[0xFE] = U'³';
    characters[0xFF] = U'¯';
  }
  return characters;
}

}  // namespace edipc
