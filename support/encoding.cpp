#include "support/encoding.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.h"
#include "support/limits.h"
#include "support/os/code_page.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

using namespace std::string_view_literals;

constexpr std::u32string_view kWindows1252From80 =
    U"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
constexpr char kControlZ = 0x1A;

/// Takes a Windows code page's number too.
Decoder decoder_named(std::string_view name) {
  if (Decoder decoder = os::open_decoder((parse_int(name) ? "CP" : "") + std::string(name)))
    return decoder;
  throw UsageError(fmt::format("unknown encoding '{}'", name),
                   "use a name such as CP1251, ISO-8859-2 or SHIFT_JIS");
}

bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    if (static_cast<std::uint8_t>(text[at]) < 0x80) {
      ++at;
    } else if (next_character(text, at) == kInvalidCharacter) {
      return false;
    }
  }
  return true;
}

std::string with_unix_line_ends(std::string text) {
  if (text.find('\r') == std::string::npos) return text;
  std::size_t length = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\r' && at + 1 < text.size() && text[at + 1] == '\n') continue;
    text[length++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(length);
  return text;
}

struct Marked {
  std::string_view encoding;
  std::string_view mark;
};

std::optional<Marked> marked_encoding(std::string_view raw) {
  for (const Marked& marked :
       {Marked{"UTF-8", "\xEF\xBB\xBF"}, Marked{"UTF-32LE", "\xFF\xFE\0\0"sv},
        Marked{"UTF-32BE", "\0\0\xFE\xFF"sv}, Marked{"UTF-16LE", "\xFF\xFE"},
        Marked{"UTF-16BE", "\xFE\xFF"}}) {
    if (raw.starts_with(marked.mark)) return marked;
  }
  // Unmarked UTF-16 shows in the zero half of its blanks, digits and line ends.
  const std::string_view start = raw.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == 0 ? 1U : 0U;
  if (std::max(zeros[0], zeros[1]) * 32 <= start.size() || raw.size() % 2 != 0) return std::nullopt;
  return Marked{zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE", ""};
}

std::string convert_all(std::string_view raw, std::string_view encoding) {
  std::string text;
  if (decoder_named(encoding)(as_bytes(raw), text)) return text;
  throw InputError(fmt::format("line {} is not valid {}",
                               std::ranges::count(with_unix_line_ends(text), '\n') + 1, encoding),
                   "save the file again as UTF-8");
}

std::string convert_code_page(std::string_view raw, std::string_view code_page) {
  // Comments hold bytes that the code page lacks; those stand for their own numbers.
  const Decoder decode = decoder_named(code_page);
  const std::array<char32_t, 256> table = code_page_characters(code_page);
  std::string text;
  if (decode(as_bytes(raw), text)) return text;
  if (std::ranges::count(table, 0) > 64) return convert_all(raw, code_page);
  text.clear();
  for (const std::uint8_t byte : as_bytes(raw)) {
    text += to_utf8(table[byte] != 0 ? table[byte] : char32_t{byte});
  }
  return text;
}

std::vector<int> utf8_lines(std::string_view raw) {
  std::vector<int> numbers;
  const std::string text = with_unix_line_ends(std::string(raw));
  int number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (!is_ascii(line) && is_utf8(line)) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace

DecodedText decode_text(ByteView bytes, std::string_view code_page) {
  if (bytes.size() > limits::kTextFileBytes) {
    throw InputError(fmt::format("a text file may hold at most {} MiB, and this one has {} bytes",
                                 limits::kTextFileBytes >> 20, with_thousands(bytes.size())));
  }
  const std::string_view raw = as_text(bytes);
  DecodedText decoded;
  if (const auto marked = marked_encoding(raw)) {
    decoded.encoding = marked->encoding;
    decoded.text = convert_all(raw.substr(marked->mark.size()), marked->encoding);
  } else if (is_utf8(raw)) {
    decoded.encoding = "UTF-8";
    decoded.text = raw;
  } else if (!code_page.empty()) {
    decoded.encoding = code_page;
    decoded.text = convert_code_page(raw, code_page);
  } else {
    decoded.encoding = "Windows-1252";
    decoded.text = from_windows_1252(bytes);
    decoded.doubtful_lines = utf8_lines(raw);
  }
  std::string& text = decoded.text;
  text = compose_accents(with_unix_line_ends(std::move(text)));
  if (const std::size_t last = text.find_last_not_of("\x1A\n \0"sv);
      text.find(kControlZ, last + 1) != std::string::npos) {
    text.resize(text.find(kControlZ, last + 1));
  }
  return decoded;
}

void require_code_page(std::string_view code_page) { decoder_named(code_page); }

std::array<char32_t, 256> code_page_characters(std::string_view code_page) {
  const Decoder decode = decoder_named(code_page);
  std::array<char32_t, 256> table{};
  std::string text;
  for (std::size_t code = 0; code < table.size(); ++code) {
    const auto byte = static_cast<std::uint8_t>(code);
    if (decode({&byte, 1}, text) && !text.empty()) table[code] = to_utf32(text)[0];
  }
  return table;
}

char32_t from_windows_1252(std::uint8_t byte) {
  return byte >= 0x80 && byte < 0xA0 ? kWindows1252From80[byte - 0x80U] : byte;
}

std::string from_windows_1252(ByteView bytes) {
  std::string text;
  text.reserve(bytes.size());
  for (const std::uint8_t byte : bytes) {
    if (byte < 0x80) {
      text += static_cast<char>(byte);
    } else {
      text += to_utf8(from_windows_1252(byte));
    }
  }
  return text;
}

std::optional<std::uint8_t> to_windows_1252(char32_t character) {
  if (character < 0x80 || (character >= 0xA0 && character <= 0xFF)) {
    return static_cast<std::uint8_t>(character);
  }
  const std::size_t index = kWindows1252From80.find(character);
  if (index == std::u32string_view::npos) return std::nullopt;
  return static_cast<std::uint8_t>(0x80 + index);
}

}  // namespace edipc
