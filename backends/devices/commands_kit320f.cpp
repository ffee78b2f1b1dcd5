// What only the KIT320F has. The letters of TZ, MG, MJ, ZZ and AI, and the one-byte address of
// ER and EW, are assumed.
#include "backends/devices/command_tables.h"

namespace edipc::tables {
namespace {

using enum Op;

constexpr Parameter first_field = byte("first_field", 1, 80, Role::kFirstField);
constexpr Parameter last_field = byte("last_field", 1, 80, Role::kLastField);
constexpr Parameters frame_colours = {colour("corners", Role::kEdge), outer, inner, filling};
constexpr Parameters analog_bar = classic_bar(channel);

// clang-format off
constexpr auto kKit320f = std::to_array<CommandSpec>({
  {"TA", kTerminalHide, {}, "Hide the terminal; it still takes text"},
  {"TE", kTerminalShow, {}, "Show the terminal"},
  {"TN", kTerminalOff, {}, "Drop terminal text"},
  {"TI", kTerminalOn, {}, "Send terminal text to the screen"},
  {"TX", kTerminalOff, {}, "Send terminal text to the external character display"},
  {"TD", kUnseen, {byte("columns"), byte("lines")}, "Start the external character display"},
  {"TW", kTerminalArea, {x1, y1, x2, y2, angle}, "Place and turn the terminal, in dots", Tool::kTerminal},
  setting("TM", Tool::kGeneral, {byte("mode", 0, 2, Role::kTerminalMode)}, "A full terminal: 0 clears, 1 overwrites, 2 scrolls"),
  setting("TZ", Tool::kGeneral, {flag("on", Role::kAutoLineFeed)}, "Whether a full line wraps"),
  setting("TF", Tool::kTerminal, {font}, "Choose the terminal's font, a monospaced one"),
  setting("TY", Tool::kTerminal, {line_gap}, "Add space between terminal lines"),
  {"DU", kScreenUpdate, {byte("how", 0, 2)}, "Drawing shows: 0 later, 1 at once, 2 now"},
  {"FP", kDefineColour, {byte("colour", 0, 15), byte("red", 0, 15), byte("green", 0, 15), byte("blue", 0, 15)}, "Mix a colour from levels of 0 to 15"},
  setting("FO", Tool::kBox, {foreground, background, frame_colour}, "Set the colours of boxes"),
  setting("FR", Tool::kBorder, frame_colours, "Set the colours of borders"),
  setting("FE", Tool::kKey, frame_colours, "Set the colours of keys"),
  setting("FA", Tool::kLabel, two_colours, "Set the colours of key labels"),
  setting("FN", Tool::kMenu, {foreground, background, frame_colour}, "Set the colours of menus"),
  {"UH", kHardcopy, {}, "Send the host the screen as a BMP file"},
  setting("UA", Tool::kPicture, {byte("attribute", 0, 48, Role::kAttribute)}, "Attribute of colour pictures: 0 none, 16 solid, 32 or 48 blinking"),
  setting("UP", Tool::kPicture, {byte("palette", 0, 3, Role::kPalette)}, "The palette that colour pictures load; 0 uses the display's colours"),
  setting("UT", Tool::kPicture, {flag("on", Role::kTransparency)}, "Whether the first dot's colour is transparent"),
  setting("CN", Tool::kGeneral, {byte("clipboard", 1, 2, Role::kClipboard)}, "Choose the clipboard"),
  setting("CP", Tool::kGeneral, {byte("when", 0, 2, Role::kRestorePalette)}, "The clipboard restores its palette: 0 never, 1 always, 2 for a whole screen"),
  {"QO", kBlinkOff, corners, "Make an area blink on and off"},
  {"QS", kBlinkSolid, corners, "Protect an area from being inverted"},
  setting("QF", Tool::kGeneral, {colour("colour", Role::kBlinkOffColour)}, "Set the colour that shows while a blinking area is off"),
  {"QE", kBlinkPair, {byte("colour", 0, 15), byte("inverse", 0, 15)}, "Say which colour is another's inverse"},
  {"QR", kRotatePalette, {byte("first", 0, 15), byte("last", 0, 15), byte("palette", 0, 3), tenths}, "Cycle a run of colours in solid areas; 0 tenths stops it"},
  {"AC", kKey, {first_field, last_field, down, up, text}, "Define a key over fields of the 10x8 grid", Tool::kKey},
  {"AG", kSwitch, {first_field, last_field, down, up, text}, "Define a switch over fields of the 10x8 grid", Tool::kKey},
  {"VR", kBarRight, analog_bar, "Define a bargraph for an analogue input that grows to the right", Tool::kBar},
  {"VL", kBarLeft, analog_bar, "The same, growing to the left", Tool::kBar},
  {"VO", kBarUp, analog_bar, "The same, growing upwards", Tool::kBar},
  {"VU", kBarDown, analog_bar, "The same, growing downwards", Tool::kBar},
  {"VB", kAnalogRedraw, {channel}, "Update the bargraphs of an analogue input"},
  {"V@", kUnseen, {channel, text}, "Calibrate an input against the voltage on it"},
  setting("VM", Tool::kAnalogText, {channel, pattern}, "Draw an analogue reading through a pattern"),
  {"YL", kBacklight, {byte("state", 0, 2)}, "Backlight: 0 off, 1 on, 2 half"},
  {"PI", kUnseen, {}, "Raise the contrast a step"},
  {"PD", kUnseen, {}, "Lower the contrast a step"},
  {"PS", kUnseen, {byte("contrast", 0, 40)}, "Set the contrast"},
  {"LB", kUnseen, {data}, "Send commands to the external character display"},
  {"LD", kUnseen, {data}, "Send data to the external character display"},
  {"ER", kReadEeprom, {byte("address"), byte("count", 1)}, "Send the host bytes from the user EEPROM"},
  {"EW", kWriteEeprom, {byte("address"), data}, "Write bytes to the user EEPROM"},
  {"IR", kReadI2c, {byte("address"), byte("count", 1)}, "Send the host bytes read from the I2C bus"},
  {"IW", kUnseen, {byte("address"), data}, "Write bytes to the I2C bus"},
});
// clang-format on

}  // namespace

Table kit320f_commands() { return kKit320f; }

}  // namespace edipc::tables
