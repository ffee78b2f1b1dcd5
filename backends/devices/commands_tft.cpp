// What only the eDIPTFT displays have.
#include "backends/devices/command_tables.h"

namespace edipc::tables {
namespace {

using enum Op;

constexpr Parameter margin_x = byte("sides", 0, 15, Role::kMarginX);
constexpr Parameter margin_y = byte("above_below", 0, 15, Role::kMarginY);
constexpr Parameters margins = {margin_x, margin_y};
constexpr Parameter transparency = byte("rule", 0, 3, Role::kTransparency);
constexpr Parameter animation = stored(ObjectKind::kAnimation, "animation");
constexpr Parameter player = byte("player", 1, 4, Role::kNumber);
constexpr Parameter play_type = byte("type", 1, 7);
constexpr Parameter meter = byte("meter", 1, 4, Role::kNumber);
constexpr Parameter selected = colour("selected", Role::kSelectedForeground);
constexpr Parameter first_value = byte("start", 0, 254, Role::kStartValue);
constexpr Parameter last_value = byte("end", 0, 254, Role::kEndValue);
constexpr Parameters bar_definition = {
    bar, x1, y1, x2, y2, first_value, last_value, byte("type", 0, 7, Role::kType)};
constexpr Parameters key_colours = {outer,
                                    inner,
                                    filling,
                                    colour("selected_outer", Role::kSelectedOuter),
                                    colour("selected_inner", Role::kSelectedInner),
                                    colour("selected_filling", Role::kSelectedFilling)};
constexpr Parameters label_colours = {colour("normal", Role::kForeground), selected};
constexpr Parameters label_shift = {byte("right", 0, 15, Role::kOffsetX),
                                    byte("down", 0, 15, Role::kOffsetY)};

// clang-format off
constexpr auto kTft = std::to_array<CommandSpec>({
  {"TW", kTerminalWindow, {byte("font", 1, 2, Role::kType), byte("column", 1), byte("line", 1), byte("columns", 1), byte("lines", 1)}, "Place the terminal, in characters; font 1 is 8x8 and 2 is 8x16"},
  {"TQ", kPrintInterface, {}, "Print the interface settings on the terminal"},
  {"FP", kDefineColour, {byte("colour", 1, 32), byte("red"), byte("green"), byte("blue")}, "Mix a colour from levels of 0 to 255"},
  setting("ZY", Tool::kText, margins, "Add background around text"),
  {"ZB", kTextInArea, {x1, y1, x2, y2, byte("position", 1, 9, Role::kType), text}, "Clear an area and place text in it: 1 top left to 9 bottom right", Tool::kText},
  setting("ST", Tool::kGeneral, {byte("code", 0, 255, Role::kStringCode)}, "In a text, what follows this code is string numbers; 0 for none"),
  {"GS", kMoveTo, {x, y}, "Set the point that the next line starts from"},
  {"GX", kGraphX, {byte("step"), typed(ParameterType::kYs, "ys")}, "Draw a graph at even steps of x; add 128 to step leftwards"},
  {"GY", kGraphY, {byte("step"), typed(ParameterType::kXs, "xs")}, "Draw a graph at even steps of y; add 128 to step upwards"},
  {"RC", kCopyArea, {x1, y1, x2, y2, x, y}, "Copy an area to a point"},
  setting("FM", Tool::kPattern, two_colours, "Set the colours of monochrome patterns"),
  setting("FR", Tool::kBorder, {outer, inner, filling}, "Set the colours of borders"),
  setting("RE", Tool::kBorder, {border, angle}, "Choose the border for #RR"),
  {"RR", kFrameBox, corners, "Draw a filled border"},
  setting("UT", Tool::kPicture, {transparency}, "Transparency: 0 none, 1 the first dot's colour, 2 the picture's, 3 that as background"),
  {"UR", kCompressHardcopy, {}, "Compress the next hardcopy"},
  setting("FW", Tool::kAnimation, two_colours, "Set the colours of monochrome animations"),
  setting("WZ", Tool::kAnimation, zoom, "Magnify animations"),
  setting("WW", Tool::kAnimation, {angle}, "Turn animations, in quarter turns"),
  setting("WX", Tool::kAnimation, {flag("mirrored", Role::kMirror)}, "Mirror animations left to right"),
  setting("WT", Tool::kAnimation, {transparency}, "Transparency of animations, as with #UT"),
  {"WI", kAnimationFrame, {x, y, animation, byte("frame")}, "Draw one frame of an animation"},
  {"WD", kAnimationStart, {player, x, y, animation, play_type, tenths}, "Play an animation; 255 tenths takes its own timing"},
  {"WY", kAnimationType, {player, play_type}, "Change how an animation plays"},
  {"WC", kAnimationTime, {player, tenths}, "Change an animation's pace; 0 stops it"},
  {"WN", kAnimationNext, {player}, "Show an animation's next frame"},
  {"WP", kAnimationPrevious, {player}, "Show an animation's previous frame"},
  {"WF", kAnimationShow, {player, byte("frame")}, "Jump to a frame"},
  {"WM", kAnimationRunTo, {player, byte("frame")}, "Play up to a frame"},
  {"WL", kAnimationStop, {player}, "End an animation and erase it"},
  {"BR", kBarRight, bar_definition, "Define a bargraph that grows to the right; type +1 frames it, +2 is a marker, +4 uses the border", Tool::kBar},
  {"BL", kBarLeft, bar_definition, "Define a bargraph that grows to the left", Tool::kBar},
  {"BO", kBarUp, bar_definition, "Define a bargraph that grows upwards", Tool::kBar},
  {"BU", kBarDown, bar_definition, "Define a bargraph that grows downwards", Tool::kBar},
  {"BN", kGaugeRedraw, {bar}, "Draw a bargraph afresh", Tool::kBar},
  {"BX", kGaugeScale, {bar, x, y, scale}, "Show a bargraph's value, scaled as in \"0=0.0;100=12.5\"", Tool::kBar},
  setting("BM", Tool::kBar, {pattern}, "Choose the pattern of bargraphs; 0 is solid"),
  setting("BE", Tool::kBar, {border}, "Choose the border of bargraphs"),
  setting("BB", Tool::kBar, {byte("width", 0, 255, Role::kThickness)}, "Set the width of a bargraph's marker; 0 picks one"),
  setting("FX", Tool::kBarText, two_colours, "Set the colours of bargraph values"),
  setting("BF", Tool::kBarText, {font}, "Choose the font of bargraph values"),
  setting("BZ", Tool::kBarText, zoom, "Magnify bargraph values"),
  setting("BY", Tool::kBarText, margins, "Add background around bargraph values"),
  setting("BW", Tool::kBarText, {angle}, "Turn bargraph values"),
  {"IP", kInstrument, {meter, x, y, stored(ObjectKind::kInstrument, "instrument", Role::kPicture), angle, first_value, last_value}, "Show a stored instrument"},
  {"IA", kGaugeSet, {meter, byte("value")}, "Give an instrument a value"},
  {"IN", kGaugeRedraw, {meter}, "Draw an instrument afresh"},
  {"IS", kGaugeSend, {meter}, "Send the host an instrument's value"},
  {"ID", kGaugeDelete, {meter, erase}, "Forget an instrument, and erase it if asked"},
  {"IX", kGaugeScale, {meter, x, y, scale}, "Show an instrument's value, scaled as with #BX"},
  {"A+", kGaugeByTouch, {meter}, "Let touch set an instrument"},
  setting("FI", Tool::kInstrumentText, two_colours, "Set the colours of instrument values"),
  setting("IF", Tool::kInstrumentText, {font}, "Choose the font of instrument values"),
  setting("IZ", Tool::kInstrumentText, zoom, "Magnify instrument values"),
  setting("IY", Tool::kInstrumentText, margins, "Add background around instrument values"),
  setting("IW", Tool::kInstrumentText, {angle}, "Turn instrument values"),
  {"V@", kUnseen, {channel, {.name = "millivolts", .type = ParameterType::kWord, .range = {0, 5000}}}, "Calibrate an input against the voltage on it"},
  {"VM", kAssignAnalogMacro, {byte("event", 0, 19), byte("macro")}, "Give an analogue event another macro"},
  {"VB", kGaugeFollowsInput, {channel, bar}, "Tie a bargraph to an analogue input", Tool::kBar},
  {"V+", kGaugeFollowsInput, {channel, meter}, "Tie an instrument to an analogue input"},
  {"VR", kAnalogRedraw, {channel}, "Update what is tied to an analogue input"},
  setting("VY", Tool::kAnalogText, {channel, margin_x, margin_y}, "Add background around an analogue reading"),
  {"YN", kBrighter, {}, "Raise the brightness by one percent"},
  {"YP", kDarker, {}, "Lower the brightness by one percent"},
  {"YB", kGaugeIsBacklight, {bar}, "Let a bargraph set the brightness", Tool::kBar},
  {"Y+", kGaugeIsBacklight, {meter}, "Let an instrument set the brightness"},
  {"YX", kAssignMatrixMacro, {byte("key", 0, 65), byte("macro")}, "Give a keypad key another matrix macro"},
  setting("FE", Tool::kKey, key_colours, "Set the colours of keys"),
  setting("AE", Tool::kKey, {border, angle}, "Choose the border of keys; 0 for none"),
  setting("FC", Tool::kButton, {foreground, background, selected, colour("selected_background", Role::kSelectedBackground)}, "Set the colours of monochrome buttons"),
  setting("AC", Tool::kButton, {stored(ObjectKind::kButton, "button", Role::kButton), angle, zoom_x, zoom_y}, "Choose the button for #AU and #AJ"),
  setting("FA", Tool::kLabel, label_colours, "Set the colours of key labels"),
  setting("AY", Tool::kLabel, margins, "Add room around key labels"),
  setting("AO", Tool::kLabel, label_shift, "Shift the label of a pressed key; add 8 to go the other way"),
  {"AU", kKey, {x, y, down, up, text}, "Define a key that shows the button", Tool::kButton},
  {"AJ", kSwitch, {x, y, down, up, text}, "Define a switch that shows the button", Tool::kButton},
  {"AD", kDrawingArea, {x1, y1, x2, y2, pen_width, colour("colour", Role::kForeground)}, "Let the finger draw in an area"},
  {"A@", kUnseen, {}, "Start the touch panel's adjustment"},
});

constexpr auto kTft70 = std::to_array<CommandSpec>({
  setting("FK", Tool::kKeyboardKey, key_colours, "Set the colours of the keyboard's normal keys"),
  setting("FS", Tool::kKeyboardSpecialKey, key_colours, "Set the colours of its special keys, whose codes are below 32"),
  setting("FF", Tool::kKeyboardKey, label_colours, "Set the label colours of the keyboard's normal keys"),
  setting("FY", Tool::kKeyboardSpecialKey, label_colours, "Set the label colours of its special keys"),
  setting("KE", Tool::kKeyboard, {border.as(Role::kBorder, "normal"), border.as(Role::kSpecialBorder, "special")}, "Choose the borders of the keyboard's keys; 0 for none"),
  setting("KF", Tool::kKeyboard, {font.as(Role::kFont, "letter"), font.as(Role::kStringFont, "string"), font.as(Role::kSpecialFont, "special_letter"), font.as(Role::kSpecialStringFont, "special_string")}, "Choose the fonts of the keyboard's labels"),
  setting("KO", Tool::kKeyboard, label_shift, "Shift the label of a pressed keyboard key; add 8 to go the other way"),
  {"KL", kKeyboardLabel, {byte("code"), text}, "Give a keyboard key another label; code 0 clears all"},
  {"KB", kKeyboardLayout, {byte("keyboard", 1, 4), text}, "Define a keyboard: | starts a row, \\1 to \\4 switch keyboard, \\5 is shift, \\6 caps lock, \\8 backspace, \\A cancel, \\C clear, \\D send and \\N a gap"},
  {"KP", kKeyboardPlace, {x1, y1, x2, y2, byte("gap")}, "Say where the keyboard lies, and how far its keys are apart"},
});
// clang-format on

}  // namespace

Table tft_commands() { return kTft; }
Table tft70_commands() { return kTft70; }

}  // namespace edipc::tables
