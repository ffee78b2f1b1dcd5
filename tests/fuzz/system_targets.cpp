// The fuzz targets for code pages and Windows' names.
#include "flasher/ports/port_list.h"
#include "support/code_pages/decoder.h"
#include "support/os/windows_path.h"
#include "support/shell.h"
#include "support/text.h"
#include "support/unicode.h"
#include "tests/fuzz/helpers.h"

namespace edipc::fuzz {
namespace {

void code_page(ByteView input) {
  const std::span<const CodePageTable> tables = code_page_tables();
  const std::string_view names = tables[ByteReader(input).u8() % tables.size()].names;
  for (const std::string_view name :
       {split(names, ' ')[1], {"UTF-8"}, {"UTF-16LE"}, {"UTF-32BE"}}) {
    std::string text;
    decoder_for(name, tables)(input.subspan(1), text);
    require(to_utf8(to_utf32(text)) == text, "the result is not UTF-8");
  }
}

void windows_names(ByteView input) {
  const std::string text(as_text(input));
  PortInfo port;
  read_instance_id(text, port);
  const WindowsPath path = text;
  require(path.stem().string().size() <= text.size() &&
              path.parent_path().string().size() <= text.size() &&
              (path / path.lexically_normal()).empty() == text.empty(),
          "a part is longer than the whole");
  // Without what is Windows's own, the standard library is the judge.
  if (text.find_first_of("\\:") != std::string::npos || text.find("//") != std::string::npos)
    return;
  const std::filesystem::path usual = text;
  require(path.parent_path().string() == usual.parent_path() &&
              path.filename().string() == usual.filename() &&
              path.stem().string() == usual.stem() &&
              path.extension().string() == usual.extension() &&
              path.lexically_normal().string() == usual.lexically_normal() &&
              (path / "x").string() == usual / "x",
          "std::filesystem sees other parts");
}

void shell_words(ByteView input) {
  const std::string text(as_text(input));
  std::string mended = close_quoted_folders(text);
  std::string given = text;
  std::erase(mended, '\\');
  std::erase(given, '\\');
  require(mended == given, "more than backslashes has changed");
  require(matches_wildcards(text, text), "a name does not match itself");
  matches_wildcards(text.substr(0, text.size() / 2), text.substr(text.size() / 2));
}

constexpr auto kSystemTargets = std::to_array<Target>({
    {"code_page", code_page},
    {"windows_names", windows_names},
    {"shell_words", shell_words},
});

}  // namespace

std::span<const Target> system_targets() { return kSystemTargets; }

}  // namespace edipc::fuzz
