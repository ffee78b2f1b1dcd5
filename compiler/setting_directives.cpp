// Directives that only set something: picture options, exports and the transfer.
#include <fmt/core.h>

#include "compiler/arguments.h"
#include "compiler/directives.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr Range kBaudRates{50, 4'000'000};

/// Stores one number of 0 to `kHighest` in a member of `build.*kGroup`.
template <auto kGroup, auto kMember, int kHighest>
void set(Arguments& a, ObjectKind /*kind*/) {
  auto& member = a.build.*kGroup.*kMember;
  member =
      static_cast<std::remove_reference_t<decltype(member)>>(a.number("the value", {0, kHighest}));
}
template <auto kMember, int kHighest>
constexpr auto kPictureOption = set<&BuildState::pictures, kMember, kHighest>;
template <auto kMember, int kHighest>
constexpr auto kExportOption = set<&BuildState::exports, kMember, kHighest>;

void set_max_size(Arguments& a, ObjectKind /*kind*/) {
  const int width = a.number("the width", {1, 65535});
  a.build.pictures.max_size = {width, a.number("the height", {1, 65535})};
  a.build.pictures.keep_proportions = a.remaining() == 0 || a.number("'proportional'", {0, 1}) == 1;
}

void set_max_depth(Arguments& a, ObjectKind /*kind*/) {
  const int depth = a.number("the depth");
  if (depth != 1 && depth != 4 && depth != 8 && depth != 16) {
    throw SourceError(a.statement.span,
                      fmt::format("the depth is {}, but must be 1, 4, 8 or 16", depth));
  }
  a.build.pictures.max_depth = depth;
}

void set_hinting(Arguments& a, ObjectKind /*kind*/) {
  a.build.hinting = static_cast<Hinting>(a.number("the hinting", {0, 3}));
}

void export_macros(Arguments& a, ObjectKind /*kind*/) {
  ExportSettings& exports = a.build.exports;
  exports.macros = a.number("the kind of export", {0, 3});
  const bool typed = a.remaining() > 0 && !a.next_is(Expression::Kind::kFile);
  exports.c_type = typed ? trim(a.text("the C type")) : ExportSettings().c_type;
  exports.macro_file = a.remaining() > 0 ? trim(a.file().text) : "";
  const auto is_type_character = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == ' ';
  };
  if (exports.c_type.empty() || !std::ranges::all_of(exports.c_type, is_type_character)) {
    throw SourceError(a.statement.span, "a C type has only letters, digits, blanks and _");
  }
}

void set_com_port(Arguments& a, ObjectKind /*kind*/) {
  TransferDefaults& transfer = a.build.result.transfer;
  transfer.com_port = a.number("the port's number", {1, 256});
  transfer.usb_name.reset();
  if (a.remaining() > 0) transfer.baud = a.number("the baud rate", kBaudRates);
}

void set_usb_port(Arguments& a, ObjectKind /*kind*/) {
  TransferDefaults& transfer = a.build.result.transfer;
  if (a.remaining() > 1) transfer.baud = a.number("the baud rate", kBaudRates);
  transfer.usb_name = a.text("the adapter's name");
  transfer.com_port.reset();
}

// clang-format off
constexpr auto kDirectives = std::to_array<Directive>({
  {"MaxSize", "width, height, proportional", "Shrink larger pictures: in proportion (1), or to exactly this (0)", set_max_size},
  {"MaxColorDepth", "bits", "Store pictures with at most 16, 8, 4 or 1 bits a pixel", set_max_depth},
  {"Dithering", "0..3", "Dither: 0 nothing, 1 true-colour sources, 2 palette sources, 3 both", kPictureOption<&PictureOptions::dithering, 3>},
  {"MakeTransparent", "0..9", "Make the colour at top left (1) to bottom right (9) transparent", kPictureOption<&PictureOptions::make_transparent, 9>},
  {"RemoveBorder", "0..4", "Cut a margin: 0 never, 1 plain, 3 transparent; 2 and 4 the same only before shrinking", kPictureOption<&PictureOptions::margin, 4>},
  {"AlphaThreshold", "0..255", "Alpha below this is transparent; 0 ignores alpha", kPictureOption<&PictureOptions::alpha_threshold, 255>},
  {"DoGamma", "0..1", "Apply a PNG's gamma", kPictureOption<&PictureOptions::apply_gamma, 1>},
  {"DoRLE", "0..2", "Compress: 0 never, 1 always, 2 where it pays", kPictureOption<&PictureOptions::rle, 2>},
  {"Compress", "0..1", "Store animation frames as differences, for cyclic play only", kPictureOption<&PictureOptions::differences, 1>},
  {"Hinting", "0..3", "Hint WinFonts: 0 by their own rules, 1 automatically, 2 lightly, 3 not", set_hinting},
  {"ShareObjects", "0..1", "Store identical objects once, as --optimize does", set<&BuildState::program, &Program::share_identical, 1>},
  {"ExportMacro", "0..3, [\"C type\"], [<name>]", "Also write the following macros as: 1 a C header, 2 a binary file, 3 both", export_macros},
  {"ExportWinFont", "0..1", "Also write the following WinFonts as FXT", kExportOption<&ExportSettings::win_fonts, 1>},
  {"ExportOverview", "0..3", "Also write a BMP sheet of the following: 1 fonts, 2 animations, 3 both", kExportOption<&ExportSettings::overviews, 3>},
  {"LogFontWidth", "columns", "List the widths of the following fonts in the log file", kExportOption<&ExportSettings::width_columns, 255>},
  {"COM", "baud", "The serial port to flash through, as in COM3", set_com_port},
  {"USB", "[baud], \"name\"", "The USB adapter to flash through", set_usb_port},
  {"AutoScan", "0..1", "Whether flashing tries other baud rates", [](Arguments& a, ObjectKind) { a.build.result.transfer.auto_scan = a.number("the value", {0, 1}) == 1; }},
  {"RS485Adr", "address", "The RS-485 address to flash", [](Arguments& a, ObjectKind) { a.build.result.transfer.bus_address = a.number("the address", {0, 255}); }},
  {"Verify", "", "Flashing fails if it cannot be verified", [](Arguments& a, ObjectKind) { a.build.result.transfer.verify = true; }},
  {"Simulation", "", "Flashing uses no port unless --port names one", [](Arguments& a, ObjectKind) { a.build.result.transfer.simulation = true; }},
});
// clang-format on

}  // namespace

std::span<const Directive> setting_directives() { return kDirectives; }

}  // namespace edipc
