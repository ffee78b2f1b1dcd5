// Directives that only set something: exports and the transfer.
#include <algorithm>

#include "compiler/directives/definers.h"
#include "compiler/directives/picture_options.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr Range kBaudRates{50, 4'000'000};

/// Stores one number of 0 to `kHighest` in a member of a group of options.
template <typename Group, auto kMember, int kHighest>
void set_member(Arguments& a, Group& group) {
  auto& member = group.*kMember;
  member =
      static_cast<std::remove_reference_t<decltype(member)>>(a.number("the value", {0, kHighest}));
}

template <auto kMember, int kHighest>
constexpr auto kExportOption = with_parts<set_member<ExportSettings, kMember, kHighest>>;

void set_auto_scan(Arguments& a, TransferDefaults& transfer) {
  transfer.auto_scan = a.number("the value", {0, 1}) == 1;
}

void set_bus_address(Arguments& a, TransferDefaults& transfer) {
  transfer.bus_address = a.number("the address", {0, 255});
}

template <bool TransferDefaults::*kFlag>
void raise_flag(Arguments& /*a*/, TransferDefaults& transfer) {
  transfer.*kFlag = true;
}

void export_macros(Arguments& a, ExportSettings& exports) {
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

void set_com_port(Arguments& a, TransferDefaults& transfer) {
  transfer.com_port = a.number("the port's number", {1, 256});
  transfer.usb_name.reset();
  if (a.remaining() > 0) transfer.baud = a.number("the baud rate", kBaudRates);
}

void set_usb_port(Arguments& a, TransferDefaults& transfer) {
  if (a.remaining() > 1) transfer.baud = a.number("the baud rate", kBaudRates);
  transfer.usb_name = a.text("the adapter's name");
  transfer.com_port.reset();
}

// clang-format off
constexpr auto kSettingDirectives = std::to_array<Directive>({
  {"ShareObjects", "0..1", "Store identical objects once, as --optimize does", with_parts<set_member<ProjectOptions, &ProjectOptions::share_identical, 1>>},
  {"ExportMacro", "0..3, [\"C type\"], [<name>]", "Also write the following macros as: 1 a C header, 2 a binary file, 3 both", with_parts<export_macros>},
  {"ExportWinFont", "0..1", "Also write the following WinFonts as FXT", kExportOption<&ExportSettings::win_fonts, 1>},
  {"ExportOverview", "0..3", "Also write a BMP sheet of the following: 1 fonts, 2 animations, 3 both", kExportOption<&ExportSettings::overviews, 3>},
  {"LogFontWidth", "columns", "List the widths of the following fonts in the log file", kExportOption<&ExportSettings::width_columns, 255>},
  {"COM", "baud", "The serial port to flash through, as in COM3", with_parts<set_com_port>},
  {"USB", "[baud], \"name\"", "The USB adapter to flash through", with_parts<set_usb_port>},
  {"AutoScan", "0..1", "Whether flashing tries other baud rates", with_parts<set_auto_scan>},
  {"RS485Adr", "address", "The RS-485 address to flash", with_parts<set_bus_address>},
  {"Verify", "", "Flashing fails if it cannot be verified", with_parts<raise_flag<&TransferDefaults::verify>>},
  {"Simulation", "", "Flashing uses no port unless --port names one", with_parts<raise_flag<&TransferDefaults::simulation>>},
});
// clang-format on

std::vector<Directive> with_picture_options() {
  const std::span<const Directive> pictures = picture_option_directives();
  std::vector<Directive> all(pictures.begin(), pictures.end());
  all.insert(all.end(), kSettingDirectives.begin(), kSettingDirectives.end());
  return all;
}

}  // namespace

std::span<const Directive> setting_directives() {
  static const std::vector<Directive> directives = with_picture_options();
  return directives;
}

}  // namespace edipc
