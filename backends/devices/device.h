// Everything that edipc knows about each model.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "assets/asset.h"
#include "assets/fonts/text_layout.h"
#include "backends/devices/command_spec.h"
#include "backends/images/layout.h"

namespace edipc {

enum class ColourModel {
  /// Colours 1..32 stand for RGB565 values; 0 is transparent and 255 changes nothing.
  kHighColour,
  /// Drawing modes take the place of colours.
  kMonochrome,
  /// Colours 0..15, plus 16, 32 or 48 for an attribute; 64 is transparent.
  kSixteen,
};

/// A kind of object that a device has.
struct KindSupport {
  Range numbers{};
  /// For assets.
  AssetFormat format{};
  std::size_t most_files = 1;
  /// Why one more file is refused, where there is more to say than that.
  std::string_view refusal{};
};

struct NamedFont {
  int number = 0;
  /// The constant that default_font.kmi gives it.
  std::string_view constant{};
  std::string_view standin{};
};

/// Firmware 1.4 is 14.
enum class Firmware : int {};
std::optional<Firmware> parse_firmware(std::string_view text);
std::string to_string(Firmware firmware);

/// A value of a command's first parameter that came later than the command.
struct LateValue {
  std::string_view letters;
  int value;
  Firmware firmware;
};

struct LinkTraits {
  /// 0 for a display without the small protocol.
  std::size_t packet_bytes = 0;
  std::size_t buffer_bytes = 0;
  /// The most likely rate comes first.
  std::vector<int> baud_rates{};
  /// How write protection is turned off.
  std::string_view unprotect{};
  /// How to start the display without its power-on macro; empty if the data sheet gives no way.
  std::string_view skip_start_up{};
  /// Above this clock rate, SPI needs a pause after each byte.
  int unpaused_spi_hertz = 100'000;
  /// Whether replies to `#SV` and `#UH` come bare: as NUL-ended text, and as a BMP file.
  bool bare_replies = false;
  /// The firmware from which `#SI` has the flash's CRC, and from which `DC2 P` is answered.
  Firmware first_flash_crc{};
  Firmware first_settings_query{};
  /// Whether a free touch area reports coordinates of one byte.
  bool short_touch_replies = false;
};

struct AnalogTraits {
  /// Readings count in millivolts times this.
  int steps_per_millivolt = 1;
  /// Limits and bargraphs count in steps of so many millivolts.
  int millivolts_per_unit = 20;
};

struct Claim {
  Evidence evidence{};
  std::string_view text{};
};

/// Everything that edipc knows about one model.
struct Device {
  std::string_view name{};
  Size screen{};
  ColourModel colours = ColourModel::kMonochrome;
  Markup markup = Markup::kBlinking;
  int pages = 1;

  bool has_escape = true;
  std::size_t coordinate_bytes = 2;
  /// Whether a stored macro may hold an `image` parameter.
  bool stores_images = false;
  std::map<std::string_view, const CommandSpec*> commands{};
  std::map<std::string_view, Firmware> first_firmware{};
  std::vector<LateValue> late_values{};
  /// The newest that its data sheet knows, or for a TFT a later one. The virtual display has it.
  Firmware usual_firmware{19};
  std::map<Domain, Range> ranges{};
  /// The settings after a reset, as commands in the display's ASCII mode.
  std::string_view reset_state{};

  std::map<ObjectKind, KindSupport> kinds{};
  /// Nothing for a display without flash.
  std::optional<Layout> layout{};
  ObjectId power_on_macro{ObjectKind::kPowerOnMacro};
  ObjectKind process_kind = ObjectKind::kMacro;

  std::vector<NamedFont> rom_fonts{};
  /// Those of default_font.kmi, which a new display holds until it is flashed.
  std::vector<NamedFont> default_fonts{};
  /// Numbers that need no definition; on a TFT 0 means none.
  Range rom_patterns{0, 0};
  Range rom_borders{0, 0};
  /// The vendor's default includes for this display, such as "default_font.kmi".
  std::vector<std::string_view> default_includes{};
  std::size_t touch_areas = 0;
  /// Whether an open menu keeps what lies behind it in the clipboard.
  bool menus_use_clipboard = false;

  LinkTraits link{};
  AnalogTraits analog{};
  std::vector<Claim> claims{};

  [[nodiscard]] const CommandSpec* find_command(std::string_view letters) const;
  [[nodiscard]] const CommandSpec* find_command(Op op) const;
  [[nodiscard]] bool has(ObjectKind kind) const { return kinds.contains(kind); }
  [[nodiscard]] AssetFormat format_of(ObjectKind kind) const { return kinds.at(kind).format; }
  /// The data sheet's range; a coordinate's is all that it can hold.
  [[nodiscard]] Range range_of(const Parameter& parameter) const;
  [[nodiscard]] std::size_t width_of(ParameterType type) const;
  /// Whether the value leaves a colour as it is.
  [[nodiscard]] bool keeps(const Parameter& parameter, int value) const {
    return colours == ColourModel::kHighColour && parameter.domain == Domain::kColour &&
           value == 255;
  }
  /// Whether the data sheet gives the value.
  [[nodiscard]] bool allows(const Parameter& parameter, int value) const;
  /// The oldest firmware that takes the command with this as its first value.
  [[nodiscard]] Firmware firmware_for(const CommandSpec& spec, int first_value = -1) const;
  [[nodiscard]] const NamedFont* rom_font(int number) const;
  [[nodiscard]] const NamedFont* default_font(int number) const;
  [[nodiscard]] bool in_rom(ObjectKind kind, int number) const;
};

const std::vector<Device>& all_devices();

/// Takes a name in any case, with or without its suffix: "ediptft43", "EA eDIPTFT43-ATP".
const Device* find_device(std::string_view name);

/// Whether the name is that of one of the vendor's models that edipc does not support.
bool is_unsupported_model(std::string_view name);
/// Throws UsageError, with the list of devices.
const Device& require_device(std::string_view name);

/// "the eDIP320-8 and eDIP240-7": the devices that pass `test`; empty if none does.
std::string devices_where(const std::function<bool(const Device&)>& test);

}  // namespace edipc
