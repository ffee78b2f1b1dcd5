// What only the eDIP320, the eDIP240 and the GE120 have.
#include "backends/devices/command_tables.h"

namespace edipc::tables {
namespace {

using enum Op;

// clang-format off
constexpr auto kMonochrome = std::to_array<CommandSpec>({
  setting("ZV", Tool::kText, {mode}, "Text mode: 1 set, 2 clear, 3 invert, 4 replace, 5 replace inverted"),
  setting("UV", Tool::kPicture, {mode}, "Picture mode, as with #ZV"),
  setting("GV", Tool::kLine, {byte("mode", 1, 3, Role::kMode)}, "Line mode: 1 set, 2 clear, 3 invert"),
  setting("ZB", Tool::kText, {byte("blink", 0, 2, Role::kBlink)}, "Text blinks: 0 not, 1 on and off, 2 inverted"),
  setting("UB", Tool::kPicture, {byte("blink", 0, 3, Role::kBlink)}, "Pictures blink: as with #ZB, or 3 with their second picture"),
  {"RR", kFrame, {x1, y1, x2, y2, border}, "Draw a border"},
  {"UC", kClipAsPicture, {x, y}, "Draw the clipboard with the picture settings"},
  {"QM", kBlinkPattern, {x1, y1, x2, y2, pattern}, "Make an area blink with a pattern"},
});

constexpr auto kEdip320 = std::to_array<CommandSpec>({
  {"TW", kTerminalWindow, {byte("column", 1), byte("line", 1), byte("columns", 1), byte("lines", 1), angle}, "Place and turn the terminal, in characters"},
  {"YH", kBrightness, {byte("percent", 0, 100).or_one_of({250, 254, 255})}, "Set the brightness; 250 keeps it for power-on, 254 is off and 255 full at once"},
  {"PD", kPowerDown, {byte("wake", 0, 3)}, "Sleep until a reset, or: 1 the wake-up pin, 2 a touch, 3 either"},
  setting("AO", Tool::kGeneral, {flag("turned", Role::kTouchTurned)}, "Turn the touch panel round, for a display mounted upside down"),
});

constexpr auto kEdip240 = std::to_array<CommandSpec>({
  {"DC", kShowClipboard, {}, "Show the clipboard in place of the screen"},
  {"DN", kShowScreen, {}, "Show the screen again"},
  setting("UB", Tool::kPicture, {byte("blink", 0, 2, Role::kBlink)}, "Pictures blink, as with #ZB"),
  setting("UW", Tool::kPicture, {byte("angle", 0, 3, Role::kAngle)}, "Turn pictures, in quarter turns; older data sheets give only 0 and 1"),
  {"YH", kBrightness, {byte("percent", 0, 100).or_one_of({254, 255})}, "Set the brightness; 254 is off and 255 full at once"},
  {"YW", kWritePort, {byte("port", 0, 7), byte("value")}, "Set an output (0 low, 1 high, 2 toggle); port 0 sets all"},
});

constexpr auto kEdip128 = std::to_array<CommandSpec>({
  {"DK", kUnseen, {byte("contrast", 0, 40).or_one_of({'+', '-'})}, "Set the contrast, or step it with '+' or '-'"},
  {"DG", kUnseen, {byte("mode", 0, 0)}, "Choose the blink mode; only 0 is documented"},
  setting("GB", Tool::kLine, {byte("blink", 0, 3, Role::kBlink)}, "Lines blink, as with #ZB"),
  setting("ZB", Tool::kText, {byte("blink", 0, 3, Role::kBlink)}, "Text blinks: 0 not, 1 on and off, 2 inverted, 3 off and on, as between two &"),
  setting("UB", Tool::kPicture, {byte("blink", 0, 3, Role::kBlink)}, "Pictures blink, as with #ZB"),
  setting("AF", Tool::kLabel, {{.name = "font", .role = Role::kFont, .refers_to = ObjectKind::kFont, .range = {0, 31}}}, "Choose the font for key labels"),
  {"QR", kGraphicsFromBlink, corners, "Copy an area's blink layer to its graphics"},
  {"QE", kGraphicsFromInverseBlink, corners, "Copy the inverse of an area's blink layer to its graphics"},
  {"QP", kGraphicsPattern, {x1, y1, x2, y2, pattern}, "Fill an area's graphics with a pattern, and keep its blink layer"},
  {"YH", kBrightness, {byte("percent", 0, 100)}, "Set the backlight's brightness"},
  {"YW", kWritePort, {byte("port", 0, 8), byte("value")}, "Set an output (0 low, 1 high, 2 toggle); port 0 sets all"},
  {"YM", kUnseen, {byte("outputs", 0, 8)}, "Make so many of the port lines outputs"},
  {"PD", kPowerDown, {byte("mode", 0, 2, Role::kMode), flag("touch")}, "Sleep: 0 blank, 1 with the picture, 2 also with the light; a touch wakes it if asked"},
});

constexpr auto kGe120 = std::to_array<CommandSpec>({
  {"DL", kClear, {}, "Clear the screen"},
  {"DI", kInvert, {}, "Invert the screen"},
  {"DS", kFill, {}, "Fill the screen"},
  {"DR", kRestart, {}, "Restart the display (from Rev. B)"},
  {"DY", kBacklight, {byte("state")}, "Backlight: 0 off, 1 on, 2 toggle, else on for so many tenths (from Rev. B)"},
  {"K", kUnseen, {byte("contrast", 0, 20)}, "Set the contrast"},
  {"Y", kWritePort, {byte("port", 0, 8), byte("value")}, "Set an output (0 low, 1 high, 2 toggle); port 8 sets all"},
  setting("V", Tool::kLine, {mode}, "Graphics mode: 1 set, 2 clear, 3 invert, 4 replace, 5 replace inverted"),
  setting("TR", Tool::kText, {mode, pattern}, "Set the mode and the pattern of text"),
  setting("F", Tool::kText, {font, zoom_x, zoom_y}, "Choose and magnify the font"),
  {"A", kCharacter, {x, y, byte("code")}, "Draw one character", Tool::kText},
  {"Z", kTextLeft, {x, y, text}, "Draw text", Tool::kText},
  {"E", kDefineGlyph, {byte("code", 1, 8), typed(ParameterType::kGlyph, "glyph")}, "Define a character of the current font"},
  {"P", kPoint, {x, y}, "Draw a point"},
  {"G", kLine, corners, "Draw a line"},
  {"W", kLineTo, {x, y}, "Draw a line on from the last point"},
  {"R", kRectangle, corners, "Draw the outline of a rectangle"},
  {"L", kClear, corners, "Clear an area"},
  {"I", kInvert, corners, "Invert an area"},
  {"S", kFill, corners, "Fill an area"},
  {"M", kPatternArea, {x1, y1, x2, y2, pattern}, "Fill an area with a pattern, in the graphics mode", Tool::kLine},
  {"O", kBox, {x1, y1, x2, y2, pattern}, "Draw a rectangle filled with a pattern"},
  {"U", kImage, {x, y, image}, "Draw the picture that follows"},
});
// clang-format on

}  // namespace

Table monochrome_commands() { return kMonochrome; }
Table edip320_commands() { return kEdip320; }
Table edip128_commands() { return kEdip128; }
Table edip240_commands() { return kEdip240; }
Table ge120_commands() { return kGe120; }

}  // namespace edipc::tables
