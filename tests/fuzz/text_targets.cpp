// The fuzz targets for fonts and translators' files.
#include "assets/formats/fh7.h"
#include "assets/formats/fxt.h"
#include "frontend/xlsx.h"
#include "tests/frontend/workbooks.h"
#include "tests/fuzz/helpers.h"

namespace edipc::fuzz {
namespace {

void csv(ByteView input) {
  // The table must exist to be found; its text comes from the overlay.
  static const Path table = [] {
    Path path = std::filesystem::temp_directory_path() / "edipc-fuzz-table.csv";
    write_file(path, {});
    return path;
  }();
  CompileOptions options{.source = table.parent_path() / "fuzz.kmc"};
  options.overlay = {
      {options.source, "eDIPTFT43-A \"\"\nEN = 0\nDE = 1\nStringTable: <edipc-fuzz-table.csv>"},
      {table, std::string(as_text(input))}};
  compile(options);
}

void xlsx(ByteView input) {
  for (const CsvRow& row : parse_xlsx(input)) require(!row.cells.empty(), "a row is empty");
}

// A changed archive seldom passes its checksums, so this one gets the sheet's XML as it is.
void sheet(ByteView input) { parse_xlsx(test::workbook_of(as_text(input), "<si><t>a</t></si>")); }

void fxt(ByteView input) {
  const Sprite font = read_fxt(input);
  require(read_fxt(as_bytes(write_fxt(font))) == font, "the FXT does not come back");
}

void fh7(ByteView input) {
  const Sprite font = decode_fh7(input);
  require(decode_fh7(encode_fh7(font)) == font, "the FH7 does not come back");
}

constexpr auto kTextTargets = std::to_array<Target>({
    {"csv", csv},
    {"xlsx", xlsx},
    {"sheet", sheet},
    {"fxt", fxt},
    {"fh7", fh7},
});

}  // namespace

std::span<const Target> text_targets() { return kTextTargets; }

}  // namespace edipc::fuzz
