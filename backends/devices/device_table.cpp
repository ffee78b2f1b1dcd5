// The devices, as data. Each starts from the one that it most resembles.
#include "backends/devices/command_tables.h"
#include "backends/devices/device.h"
#include "backends/images/built_in_layouts.h"
#include "support/text.h"

namespace edipc {
namespace {

using enum ObjectKind;
using enum Evidence;

constexpr std::size_t kKilobyte = 1024;
constexpr Range kAnyByte{0, 255};

/// Later tables override earlier ones.
void add_commands(Device& device, std::initializer_list<tables::Table> list) {
  for (const tables::Table table : list) {
    for (const CommandSpec& spec : table) device.commands[spec.letters] = &spec;
  }
}

void remove_commands(Device& device, std::string_view list) {
  for (const std::string_view letters : split(list, ' ')) device.commands.erase(letters);
}

void introduced(Device& device, Firmware firmware, std::string_view list) {
  for (const std::string_view letters : split(list, ' ')) device.first_firmware[letters] = firmware;
}

void add_macros(Device& device, std::initializer_list<ObjectKind> kinds) {
  for (const ObjectKind kind : kinds) device.kinds[kind] = {};
}

Nameplate nameplate_of(const Device& device) { return {device.name, device.screen}; }

std::vector<NamedFont> usual_fonts(std::initializer_list<NamedFont> digits) {
  std::vector<NamedFont> fonts = {{1, "FONT4x6", "4x6"},         {2, "FONT6x8", "6x8"},
                                  {3, "FONT7x12", "7x12"},       {4, "GENEVA10", "geneva10"},
                                  {5, "CHICAGO14", "chicago14"}, {6, "SWISS30B", "swiss30b"}};
  for (const NamedFont& font : digits) fonts.push_back(font);
  return fonts;
}

Device tft(std::string_view name, Size screen, std::size_t data_kilobytes) {
  Device device{
      .name = name,
      .screen = screen,
      .colours = ColourModel::kHighColour,
      .markup = Markup::kLines,
      .pages = kPageCount,
      .ranges = {{Domain::kColour, {0, 32}},
                 {Domain::kFont, kAnyByte},
                 {Domain::kPattern, kAnyByte},
                 {Domain::kBorder, kAnyByte},
                 {Domain::kZoom, {1, 8}},
                 {Domain::kAngle, {0, 3}},
                 {Domain::kBar, {1, 20}},
                 {Domain::kProcess, {1, 4}}},
      .reset_state =
          "#FT8,1;#FD8,1;#FZ8,0;#ZF3;#FG8,1;#FM8,1;#FR8,1,1;#RE1,0;#FU1,8;#UT2;#FW1,8;#WT2;"
          "#FB8,1,8;#BE1;#FX8,1;#BF5;#FI8,1;#IF5;#FV1,8,1;#FV2,8,1;#VF1,5;#VF2,5;#YA1;"
          "#FE8,1,2,8,1,7;#AE1,0;#FC8,1,8,1;#AC1,0,1,1;#FA8,1;#AF5;#TC1;#AA1;#AI1;#AQ1;#MS1;"
          "#VE1,0=0.00;5000=5.00\n#VE2,0=0.00;5000=5.00\n",
      .kinds = {{kFont, {kAnyByte, AssetFormat::kG16Font}},
                {kPattern, {kAnyByte, AssetFormat::kPattern}},
                {kBorder, {kAnyByte, AssetFormat::kBorder, 2}},
                {kButton, {kAnyByte, AssetFormat::kG16Button, 2}},
                {kPicture, {kAnyByte, AssetFormat::kG16Picture}},
                {kAnimation, {kAnyByte, AssetFormat::kG16Animation, 255}},
                {kInstrument, {kAnyByte, AssetFormat::kInstrument, 256}},
                {kString, {{1, 255}}}},
      .layout = tft_layout({name, screen}, data_kilobytes * kKilobyte),
      .process_kind = kProcessMacro,
      .default_fonts = usual_fonts({{7, "BIGZIF50", "bigzif50"}, {8, "BIGZIF100", "bigzif100"}}),
      .default_includes = {"default_constant.kmi", "default_font.kmi", "default_pattern.kmi",
                           "default_border.kmi"},
      .touch_areas = 60,
      .link = {.packet_bytes = 255,
               .buffer_bytes = 512,
               .baud_rates = {115200, 230400, 57600, 38400, 19200, 9600, 4800, 2400},
               .unprotect = "leave pin 19 (WP) open or pull it high",
               .skip_start_up = "power it up with pin 13 (DPOM) low",
               .unpaused_spi_hertz = 200'000},
      .claims = {
          {kDocumented, "the commands' bytes, and G16 pictures, buttons and animations"},
          {kAssumed,
           "the directories of buttons, pictures, animations, strings and numbered macros"}}};
  add_macros(device, {kMacro, kTouchMacro, kPortMacro, kBitMacro, kMatrixMacro, kAnalogMacro,
                      kProcessMacro, kPowerOnMacro, kResetMacro, kWatchdogMacro, kBrownOutMacro});
  add_commands(device,
               {tables::common_commands(), tables::edip_commands(), tables::colour_commands(),
                tables::input_commands(), tables::later_commands(), tables::tft_commands()});
  return device;
}

constexpr Claim kLikeTft43{
    kAssumed,
    "that the image and the .DF are the eDIPTFT43's, with this screen's size in the preamble"};

Device tft32() {
  Device device = tft("eDIPTFT32-A", {320, 240}, 4096);
  remove_commands(device, "DO");
  introduced(device, Firmware{11}, "VM");
  introduced(device, Firmware{12}, "ZB GS GX GY UR ST");
  device.claims.push_back(kLikeTft43);
  return device;
}

Device tft43() {
  Device device = tft("eDIPTFT43-A", {480, 272}, 4096);
  introduced(device, Firmware{11}, "YD VM YX");
  introduced(device, Firmware{12}, "ZB");
  introduced(device, Firmware{14}, "IP IA IN IS ID FI IF IZ IY IW IX V+ Y+ A+ YE");
  introduced(device, Firmware{15}, "GS GX GY UR ST");
  device.claims.push_back(
      {kProved, "the .DF, the image, system macros, fonts, patterns, borders and instruments"});
  return device;
}

Device tft57() {
  Device device = tft("eDIPTFT57-A", {640, 480}, 4096);
  device.claims.push_back(kLikeTft43);
  device.claims.push_back({kAssumed, "the screen size, and that it has the eDIPTFT43's commands"});
  return device;
}

Device tft70() {
  Device device = tft("eDIPTFT70-A", {800, 480}, 8192);
  add_commands(device, {tables::tft70_commands()});
  // The keyboard's reset state is not known, so it starts with the keys'.
  static const std::string reset_state =
      std::string(device.reset_state) +
      "#FK8,1,2,8,1,7;#FS8,1,2,8,1,7;#FF8,1;#FY8,1;#KE1,1;#KF5,5,5,5;";
  device.reset_state = reset_state;
  device.claims.push_back(kLikeTft43);
  device.claims.push_back({kDocumented, "ten commands for its keyboard"});
  device.claims.push_back(
      {kAssumed,
       "that it has the eDIPTFT43's commands; its others, for edit boxes and sound, are unknown"});
  return device;
}

constexpr Claim kGuessedImage{
    kAssumed,
    "BH7 pictures, and the whole .DF, which has little chance of being exact, until "
    "`edipc adopt` has learnt them"};

Device edip320() {
  Device device{
      .name = "eDIP320-8",
      .screen = {320, 240},
      .pages = kPageCount,
      .ranges = {{Domain::kFont, {0, 31}},
                 {Domain::kPattern, {0, 15}},
                 {Domain::kBorder, {0, 18}},
                 {Domain::kZoom, {1, 8}},
                 {Domain::kAngle, {0, 3}},
                 {Domain::kBar, kAnyByte},
                 {Domain::kProcess, {1, 8}}},
      .reset_state = "#ZV4;#ZM1;#GV1;#GM1;#UV4;#UM1;#QZ6;#AE1;#TC1;#AA1;#AI1;#AQ1;#MS1;",
      .kinds = {{kFont, {{1, 31}, AssetFormat::kFh7Font}},
                {kPicture, {kAnyByte, AssetFormat::kBh7Mono, 2}}},
      .rom_fonts = {{0, "", "8x8"}},
      .default_fonts = usual_fonts({{7, "BIGZIF57", "bigzif57"}}),
      .rom_patterns = {0, 15},
      .rom_borders = {0, 18},
      .default_includes = {"default_constant.kmi", "default_font.kmi", "default_pictures.kmi"},
      .touch_areas = 80,
      .link = {.packet_bytes = 128,
               .buffer_bytes = 256,
               .baud_rates = {115200, 57600, 38400, 19200, 9600, 4800, 2400, 1200},
               .unprotect = "leave the WP pin open or pull it high",
               .skip_start_up = "power it up with pin 13 (WUP) low"},
      .claims = {{kDocumented, "the commands' bytes, and the size of FH7 fonts"},
                 kGuessedImage,
                 {kAssumed,
                  "the names of the wake-up macros, and that its borders and patterns are the "
                  "eDIP240's"}}};
  device.layout = guessed_layout(nameplate_of(device), 80 * kKilobyte,
                                 {kPicture, kMacro, kTouchMacro, kMenuMacro});
  add_macros(device, {kMacro, kTouchMacro, kMenuMacro, kPowerOnMacro, kResetMacro, kWatchdogMacro,
                      kBrownOutMacro, kWakeUpPinMacro, kWakeUpTouchMacro, kWakeUpI2cMacro});
  add_commands(device, {tables::common_commands(), tables::edip_commands(), tables::menu_commands(),
                        tables::monochrome_commands(), tables::edip320_commands()});
  return device;
}

Device edip240() {
  Device device = edip320();
  device.name = "eDIP240-7";
  device.screen = {240, 128};
  device.pages = 1;
  device.coordinate_bytes = 1;
  remove_commands(device, "MW MR MK ML MU ZM GM UX UM PD AO TW");
  add_commands(device, {tables::edip240_commands()});
  device.ranges[Domain::kFont] = {0, 15};
  device.ranges[Domain::kZoom] = {1, 4};
  device.ranges[Domain::kAngle] = {0, 1};
  device.ranges[Domain::kBar] = {1, 32};
  device.ranges[Domain::kProcess] = {1, 4};
  device.reset_state = "#ZV4;#GV1;#UV4;#QZ6;#AE1;#TC1;#AA1;#AI1;#AQ1;#MS1;";
  device.kinds[kFont].numbers = {1, 15};
  device.kinds[kPicture] = {kAnyByte, AssetFormat::kBlh, 1,
                            "how the eDIP240-7 stores a second picture is unknown"};
  for (const ObjectKind kind : {kWakeUpPinMacro, kWakeUpTouchMacro, kWakeUpI2cMacro}) {
    device.kinds.erase(kind);
  }
  device.layout = edip240_layout(nameplate_of(device));
  device.default_includes.pop_back();
  device.rom_fonts = {{0, "", "edip240"}};
  device.touch_areas = 60;
  device.usual_firmware = Firmware{16};
  introduced(device, Firmware{11}, "MD MZ MS");
  introduced(device, Firmware{12}, "TS TR");
  introduced(device, Firmware{13}, "AG SI KA");
  introduced(device, Firmware{16}, "YW");
  device.late_values = {
      {"AQ", 2, Firmware{12}}, {"YH", 254, Firmware{13}}, {"YH", 255, Firmware{13}}};
  device.link.short_touch_replies = true;
  device.link.packet_bytes = 64;
  device.link.buffer_bytes = 128;
  device.link.first_flash_crc = Firmware{14};
  device.link.first_settings_query = Firmware{15};
  device.link.unprotect = "pull pin 19 (EEP_WP) low";
  device.link.skip_start_up = "power it up with pin 13 (DPOM) low";
  device.claims = {
      {kProved,
       "the .EEP, the image, FH7 fonts, BLH pictures, and the commands that "
       "vendor-built files use"},
      {kDocumented,
       "the other commands' bytes, its reset state, and the shapes of its borders and patterns"},
      {kAssumed, "where its patterns start, and that labels are drawn inverting"}};
  return device;
}

Device edip128() {
  Device device = edip240();
  device.name = "eDIP128-6";
  device.screen = {128, 64};
  device.markup = Markup::kTwoPhases;
  add_commands(device,
               {tables::input_commands(), tables::later_commands(), tables::edip128_commands()});
  device.first_firmware.clear();
  device.late_values.clear();
  device.usual_firmware = Firmware{10};
  // Its tables give zoom 4 and one quarter turn, but its feature list these.
  device.ranges[Domain::kZoom] = {1, 8};
  device.ranges[Domain::kAngle] = {0, 3};
  device.reset_state = "#ZV4;#GV1;#UV4;#QZ6;#AE1;#TC1;#AA1;#AI1;#AQ1;#MS1;#YA1;";
  device.kinds[kPicture].refusal = "how this display stores a second picture is unknown";
  add_macros(device, {kPortMacro, kBitMacro, kWakeUpPinMacro, kWakeUpTouchMacro, kWakeUpI2cMacro});
  device.layout = preview_only_layout(nameplate_of(device));
  device.rom_fonts = {{0, "", "edip128"}};
  device.touch_areas = 40;
  device.menus_use_clipboard = true;
  device.link = {.packet_bytes = 255,
                 .buffer_bytes = 512,
                 .baud_rates = {115200, 230400, 57600, 38400, 19200, 9600, 4800, 2400},
                 .skip_start_up = "power it up with pin 13 (DPOM) low"};
  device.claims = {
      {kDocumented,
       "the commands' bytes, BLH pictures, and the shapes of its borders and patterns"},
      {kAssumed,
       "the size of its receive buffer; its .EEP layout is unknown, so edipc writes none until one "
       "is adopted"}};
  return device;
}

Device edip160() {
  Device device = edip128();
  device.name = "eDIP160-7";
  device.screen = {160, 104};
  device.layout = preview_only_layout(nameplate_of(device));
  device.claims = {{kDocumented, "its screen's size"},
                   {kAssumed,
                    "that all else is the eDIP128's; its .EEP layout is unknown, so edipc writes "
                    "none until one is adopted"}};
  return device;
}

Device kit320f() {
  Device device{
      .name = "KIT320F-8",
      .screen = {320, 240},
      .colours = ColourModel::kSixteen,
      .markup = Markup::kColoured,
      .stores_images = true,
      .ranges = {{Domain::kColour, {0, 64}},
                 {Domain::kFont, {1, 23}},
                 {Domain::kPattern, kAnyByte},
                 {Domain::kBorder, kAnyByte},
                 {Domain::kZoom, {1, 8}},
                 {Domain::kAngle, {0, 3}},
                 {Domain::kBar, {1, 16}},
                 {Domain::kProcess, {1, 16}}},
      .reset_state =
          "#FT7,0;#TF5;#TM2;#TZ1;#FD7,0;#FO7,0,7;#FR7,0,7,0;#FG7,64;#FZ7,64;#ZF5;#FU7,0;"
          "#UA16;#UP1;#FB7,0,7;#CN1;#CP2;#QZ6;#FN7,0,7;#NF5;#FE7,0,7,0;#AE1;#FA7,0;#AF5;"
          "#YA1;#VA1;#FV1,7,0;#FV2,7,0;#VF1,5;#VF2,5;#TC1;#AA1;#AI1;#AQ1;#MS1;"
          "#VE1,0=0.0;200=200.0\n#VE2,0=0.0;200=200.0\n",
      .kinds = {{kFont, {{1, 23}, AssetFormat::kFh7Font}},
                {kPattern, {kAnyByte, AssetFormat::kGlyphPattern}},
                {kBorder, {kAnyByte, AssetFormat::kGlyphBorder}},
                {kPicture, {kAnyByte, AssetFormat::kBh7Colour}}},
      .power_on_macro = {kMacro, 0},
      .process_kind = kProcessMacro,
      .rom_fonts = {{1, "", "4x6"},
                    {2, "", "5x6"},
                    {3, "", "6x8"},
                    {4, "", "8x8"},
                    {5, "", "7x12"},
                    {6, "", "8x16"},
                    {17, "", "geneva12"},
                    {18, "", "chicago16"},
                    {19, "", "times20"},
                    {20, "", "times26"},
                    {21, "", "swiss28"},
                    {22, "", "swiss38"},
                    {23, "", "bigzif57"}},
      .rom_patterns = {0, 16},
      .rom_borders = {0, 20},
      .touch_areas = 80,
      .link = {.buffer_bytes = 128,
               .baud_rates = {115200, 57600, 38400, 19200, 9600, 4800, 2400, 1200},
               .unprotect = "set DIP switch 6 to ON",
               .skip_start_up = "power it up with DIP switch 5 ON",
               .bare_replies = true},
      .analog = {10, 1},
      .claims = {
          {kDocumented, "the commands' bytes"},
          kGuessedImage,
          {kAssumed,
           "the letters of #TZ, #MG, #MJ, #ZZ and #AI, and the one-byte address of #ER and #EW"}}};
  device.layout = guessed_layout(nameplate_of(device), 512 * kKilobyte,
                                 {kPicture, kMacro, kTouchMacro, kMenuMacro, kPortMacro, kBitMacro,
                                  kMatrixMacro, kAnalogMacro, kProcessMacro, kPattern, kBorder});
  add_macros(device, {kMacro, kTouchMacro, kPortMacro, kBitMacro, kMatrixMacro, kAnalogMacro,
                      kProcessMacro, kMenuMacro, kResetMacro, kWatchdogMacro});
  add_commands(device,
               {tables::common_commands(), tables::colour_commands(), tables::input_commands(),
                tables::menu_commands(), tables::kit320f_commands()});
  return device;
}

Device ge120() {
  Device device{
      .name = "GE120-5NV24",
      .screen = {120, 32},
      .markup = Markup::kNone,
      .has_escape = false,
      .coordinate_bytes = 1,
      .ranges = {{Domain::kFont, {1, 3}}, {Domain::kPattern, {0, 7}}, {Domain::kZoom, {1, 4}}},
      .reset_state = "#F2,1,1;#TR4,1;#V1;",
      .kinds = {{kPicture, {kAnyByte, AssetFormat::kBlv}}, {kMacro, {}}},
      .power_on_macro = {kMacro, 0},
      .rom_fonts = {{1, "", "4x6"}, {2, "", "6x8"}, {3, "", "8x16"}},
      .rom_patterns = {0, 7},
      .link = {.buffer_bytes = 20, .baud_rates = {9600, 19200, 2400, 1200}},
      .claims = {{kDocumented, "the commands' bytes, BLV pictures and user glyphs"},
                 {kAssumed, "the font and modes after power-on"}}};
  add_commands(device, {tables::ge120_commands()});
  return device;
}

}  // namespace

const std::vector<Device>& all_devices() {
  static const std::vector<Device> devices = [] {
    std::vector<Device> list;
    for (const auto make :
         {tft32, tft43, tft57, tft70, edip320, edip240, edip160, edip128, kit320f, ge120}) {
      list.push_back(make());
    }
    return list;
  }();
  return devices;
}

}  // namespace edipc
