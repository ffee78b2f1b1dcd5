// Commands that more than one family of displays has.
#include "backends/devices/command_tables.h"

namespace edipc::tables {
namespace {

using enum Op;

constexpr Parameter macro_type = byte("type", 'A', 'X');
constexpr Parameters macro_series = {byte("first"), byte("last"), tenths};
constexpr Parameter process = of(Domain::kProcess, "process", Role::kNumber);

// clang-format off
constexpr auto kCommon = std::to_array<CommandSpec>({
  {"TP", kCursorTo, {byte("column", 1), byte("line", 1)}, "Move the terminal's cursor; 1,1 is the top left"},
  setting("TC", Tool::kGeneral, {flag("visible", Role::kCursor)}, "Hide or show the cursor"),
  {"TS", kSaveCursor, {}, "Remember where the cursor is"},
  {"TR", kRestoreCursor, {}, "Put the cursor back where it was remembered"},
  {"TA", kTerminalOff, {}, "Turn the terminal off; it drops text"},
  {"TE", kTerminalOn, {}, "Turn the terminal on"},
  {"ZT", kTerminalText, {typed(ParameterType::kChars, "text")}, "Print text on the terminal"},
  {"DL", kClear, {}, "Clear the screen"},
  {"DS", kFill, {}, "Fill the screen with the foreground"},
  {"DI", kInvert, {}, "Invert the screen"},
  {"RL", kClear, corners, "Clear an area"},
  {"RS", kFill, corners, "Fill an area with the foreground"},
  {"RI", kInvert, corners, "Invert an area"},
  {"RM", kPatternArea, {x1, y1, x2, y2, pattern}, "Fill an area with a pattern"},
  {"RO", kBox, {x1, y1, x2, y2, pattern}, "Draw a rectangle filled with a pattern"},
  {"GP", kPoint, {x, y}, "Draw a point"},
  {"GD", kLine, corners, "Draw a line"},
  {"GW", kLineTo, {x, y}, "Draw a line on from the last point"},
  {"GR", kRectangle, corners, "Draw the outline of a rectangle"},
  setting("GZ", Tool::kLine, {byte("width", 1, 15, Role::kZoomX), byte("height", 1, 15, Role::kZoomY)}, "Set the size of points and lines"),
  setting("GM", Tool::kLine, {pattern}, "Set the pattern of points and lines"),
  {"ZL", kTextLeft, {x, y, text}, "Draw text that starts at x; | starts a new line", Tool::kText},
  {"ZC", kTextCentre, {x, y, text}, "Draw text centred on x", Tool::kText},
  {"ZR", kTextRight, {x, y, text}, "Draw text that ends at x", Tool::kText},
  setting("ZF", Tool::kText, {font}, "Choose the font for text"),
  setting("ZZ", Tool::kText, zoom, "Magnify text"),
  setting("ZW", Tool::kText, {angle}, "Turn text, in quarter turns"),
  {"UI", kPicture, {x, y, picture}, "Draw a stored picture"},
  {"UL", kImage, {x, y, image}, "Draw the picture that follows"},
  {"UH", kHardcopy, corners, "Send the host a picture of an area"},
  setting("UZ", Tool::kPicture, zoom, "Magnify pictures"),
  setting("UW", Tool::kPicture, {angle}, "Turn pictures, in quarter turns"),
  {"BA", kGaugeSet, {bar, byte("value")}, "Give a bargraph a value", Tool::kBar},
  {"BS", kGaugeSend, {bar}, "Send the host a bargraph's value", Tool::kBar},
  {"BD", kGaugeDelete, {bar, erase}, "Forget a bargraph, and erase it if asked", Tool::kBar},
  {"AB", kGaugeByTouch, {bar}, "Let touch set a bargraph", Tool::kBar},
  {"AT", kKey, {x1, y1, x2, y2, down, up, text}, "Define a key with a border", Tool::kKey},
  {"AK", kSwitch, {x1, y1, x2, y2, down, up, text}, "Define a switch with a border", Tool::kKey},
  {"AH", kFreeArea, corners, "Report every touch in an area to the host"},
  {"AN", kKeyInvert, {byte("code")}, "Invert the key that has this code"},
  {"AP", kSwitchSet, {byte("code"), flag("on")}, "Set the switch that has this code"},
  {"AX", kSwitchSend, {byte("code")}, "Send the host a switch's state"},
  {"AL", kTouchDelete, {byte("code"), erase}, "Forget the touch area with this code; 0 forgets all"},
  {"AV", kTouchDeleteAt, {x, y, erase}, "Forget the touch area at a point"},
  setting("AF", Tool::kLabel, {font}, "Choose the font for key labels"),
  setting("AZ", Tool::kLabel, zoom, "Magnify key labels"),
  setting("AW", Tool::kLabel, {angle}, "Turn key labels, in quarter turns"),
  setting("AR", Tool::kGeneral, {byte("group", 0, 255, Role::kRadioGroup)}, "Put the following switches in a radio group; 0 in none"),
  setting("AI", Tool::kGeneral, {flag("on", Role::kAutoInvert)}, "Whether a key changes its look when touched"),
  setting("AQ", Tool::kGeneral, {byte("when", 0, 2, Role::kGaugeReport)}, "Report values set by touch: 0 never, 1 on release, 2 always"),
  setting("AA", Tool::kGeneral, {flag("on", Role::kTouchEnabled)}, "Turn the touch panel off or on"),
  {"AS", kUnseen, {flag("on")}, "Whether a key beeps when touched"},
  {"MN", kCall, {stored(ObjectKind::kMacro, "macro")}, "Run a macro"},
  {"MT", kCall, {stored(ObjectKind::kTouchMacro, "macro")}, "Run a touch macro"},
  {"ML", kDisableMacros, {macro_type, byte("first"), byte("last")}, "Block macros of a type, given by its letter; 'A' means all"},
  {"MU", kEnableMacros, {macro_type, byte("first"), byte("last")}, "Unblock macros of a type"},
  {"MG", kCallLater, {stored(ObjectKind::kMacro, "macro"), tenths}, "Run a macro after a delay, unless something else happens first"},
  {"ME", kCallOnce, macro_series, "Run a series of macros once"},
  {"MA", kCallCyclic, macro_series, "Run a series of macros round and round"},
  {"MJ", kCallPingPong, macro_series, "Run a series of macros up and down"},
  {"MD", kProcess, {process, byte("type", 1, 3), byte("first"), byte("last"), tenths}, "Run a series of macros in the background: 1 once, 2 round, 3 up and down"},
  {"MZ", kProcessInterval, {process, tenths}, "Change a process's interval; 0 stops it"},
  setting("MS", Tool::kGeneral, {flag("run", Role::kProcessesRun)}, "Pause or resume all processes"),
  {"X", kWait, {tenths}, "Wait"},
  {"YW", kWritePort, {byte("port", 0, 8), byte("value")}, "Set an output (0 low, 1 high, 2 toggle); port 0 sets all"},
  {"YL", kBacklight, {byte("state")}, "Backlight: 0 off, 1 on, else on for so many tenths"},
  {"YS", kUnseen, {byte("state")}, "Buzzer: 0 off, 1 on, else on for so many tenths"},
  {"SB", kSendBytes, {data}, "Send the host these bytes"},
  {"SV", kSendVersion, {}, "Send the host the model and firmware version"},
});

constexpr auto kEdip = std::to_array<CommandSpec>({
  {"TV", kPrintVersion, {}, "Print the firmware version on the terminal"},
  setting("UX", Tool::kPicture, {flag("mirrored", Role::kMirror)}, "Mirror pictures left to right"),
  {"AG", kGroupSend, {byte("group", 1)}, "Send the host the code of a radio group's active switch"},
  setting("MK", Tool::kGeneral, {byte("page", 0, 15, Role::kPage)}, "Choose the page of macros and assets"),
  {"MW", kSavePage, {}, "Remember the page"},
  {"MR", kRestorePage, {}, "Go back to the remembered page"},
  {"YH", kBrightness, {byte("percent", 0, 100)}, "Set the backlight's brightness"},
  setting("KA", Tool::kGeneral, {byte("address", 0, 255, Role::kBusAddress)}, "Take an RS-485 address, if the pins give address 0"),
  {"SI", kSendInfo, {}, "Send the host the screen size, version and flash checksum"},
});

constexpr auto kColour = std::to_array<CommandSpec>({
  setting("FT", Tool::kTerminal, two_colours, "Set the terminal's colours"),
  setting("FD", Tool::kDisplay, two_colours, "Set the colours that areas are filled and cleared with"),
  setting("FZ", Tool::kText, two_colours, "Set the colours of text"),
  setting("FG", Tool::kLine, two_colours, "Set the colours of lines"),
  setting("FU", Tool::kPicture, two_colours, "Set the colours of monochrome pictures"),
  setting("FB", Tool::kBar, {foreground, background, frame_colour}, "Set the colours of bargraphs"),
  setting("FV", Tool::kAnalogText, {channel, foreground, background}, "Set the colours of an analogue reading"),
  {"DF", kFillColour, {colour("colour", Role::kForeground)}, "Fill the screen with a colour"},
  {"RF", kFillColour, {x1, y1, x2, y2, colour("colour", Role::kForeground)}, "Fill an area with a colour"},
  {"MX", kCall, {stored(ObjectKind::kMatrixMacro, "macro")}, "Run a matrix macro"},
  {"MV", kCall, {stored(ObjectKind::kAnalogMacro, "macro")}, "Run an analogue macro"},
  {"MC", kCall, {stored(ObjectKind::kProcessMacro, "macro")}, "Run a process macro"},
  setting("YM", Tool::kGeneral, {byte("inputs", 0, 8, Role::kMatrixInputs), byte("outputs", 0, 8, Role::kMatrixOutputs), byte("debounce", 0, 15)}, "Describe a matrix keypad on the ports"),
  setting("VA", Tool::kGeneral, {flag("on", Role::kAnalogScan)}, "Whether the display watches its analogue inputs"),
  {"VD", kAnalogSend, {channel}, "Send the host a voltage"},
  {"VK", kAnalogLimits, {channel, byte("lower"), byte("upper"), byte("hysteresis")}, "Set the limits that start analogue macros"},
  {"VE", kAnalogScale, {channel, scale}, "Scale a reading by two points, as in \"0=0.0;5000=100.0\""},
  {"VS", kAnalogSendText, {channel}, "Send the host a scaled reading"},
  {"VT", kAnalogPrint, {channel}, "Print a scaled reading on the terminal"},
  {"VG", kAnalogDraw, {channel, x, y}, "Draw a scaled reading that ends at x"},
  setting("VF", Tool::kAnalogText, {channel, font}, "Choose the font of an analogue reading"),
  setting("VZ", Tool::kAnalogText, {channel, zoom_x, zoom_y}, "Magnify an analogue reading"),
  setting("VW", Tool::kAnalogText, {channel, angle}, "Turn an analogue reading"),
});

constexpr auto kInputs = std::to_array<CommandSpec>({
  {"MP", kCall, {stored(ObjectKind::kPortMacro, "macro")}, "Run a port macro"},
  {"MB", kCall, {stored(ObjectKind::kBitMacro, "macro")}, "Run a bit macro"},
  {"YR", kReadPort, {byte("port", 0, 8)}, "Send the host an input's level; port 0 sends all"},
  setting("YA", Tool::kGeneral, {flag("on", Role::kPortScan)}, "Whether the display watches its inputs"),
  setting("YI", Tool::kGeneral, {flag("inverted", Role::kPortInverted)}, "Whether the inputs count inverted"),
});

constexpr auto kLater = std::to_array<CommandSpec>({
  {"TJ", kPrintTitle, {}, "Print the project's title on the terminal"},
  {"TI", kPrintInfo, {}, "Reset the terminal and print version, title and checksum"},
  {"DO", kOrientation, {angle}, "Turn the whole screen, in quarter turns", Tool::kDisplay},
  setting("ZJ", Tool::kText, {byte("width", 0, 255, Role::kSpaceWidth)}, "Width of a blank: 0 the font's, 1 a digit's, else dots"),
  {"YZ", kUnseen, {byte("tenths", 0, 31)}, "Set how long the backlight takes to fade"},
  {"Y@", kUnseen, {}, "Keep the brightness and fade time over a power cycle"},
  {"YD", kAssignBitMacro, {byte("port", 1, 8), flag("rising"), byte("macro")}, "Give an input's edge another bit macro"},
  {"YE", kUnseen, {byte("first"), byte("last"), byte("action", 0, 2)}, "Set shift-register outputs: 0 low, 1 high, 2 toggle"},
  {"SJ", kSendTitle, {}, "Send the host the project's title"},
});

constexpr auto kMenus = std::to_array<CommandSpec>({
  {"DA", kScreenOff, {}, "Hide the picture; drawing goes on"},
  {"DE", kScreenOn, {}, "Show the picture again"},
  setting("ZY", Tool::kText, {line_gap}, "Add space between lines of text"),
  setting("ZM", Tool::kText, {pattern}, "Draw text through a pattern"),
  setting("UM", Tool::kPicture, {pattern}, "Draw pictures through a pattern"),
  {"RT", kFrameBox, {x1, y1, x2, y2, border}, "Draw a border and clear what it encloses"},
  {"BR", kBarRight, classic_bar(), "Define a bargraph that grows to the right; fill is a pattern, or a marker's width", Tool::kBar},
  {"BL", kBarLeft, classic_bar(), "Define a bargraph that grows to the left", Tool::kBar},
  {"BO", kBarUp, classic_bar(), "Define a bargraph that grows upwards", Tool::kBar},
  {"BU", kBarDown, classic_bar(), "Define a bargraph that grows downwards", Tool::kBar},
  {"BZ", kGaugeRedraw, {bar}, "Draw a bargraph afresh", Tool::kBar},
  {"CB", kClipSave, {}, "Copy the screen to the clipboard"},
  {"CS", kClipSave, corners, "Copy an area to the clipboard"},
  {"CR", kClipRestore, {}, "Put the clipboard back where it came from"},
  {"CK", kClipPaste, {x, y}, "Put the clipboard at a point"},
  {"QL", kBlinkClear, corners, "Stop an area blinking"},
  {"QI", kBlinkInvert, corners, "Make an area blink inverted"},
  setting("QZ", Tool::kGeneral, {byte("tenths", 0, 15, Role::kBlinkTime)}, "Set the pace of blinking; 0 stops it"),
  {"ND", kMenu, {x, y, byte("item"), text}, "Open a menu whose items are separated by |", Tool::kMenu},
  {"NN", kMenuNext, {}, "Mark the menu's next item"},
  {"NP", kMenuPrevious, {}, "Mark the menu's previous item"},
  {"NS", kMenuSend, {}, "Close the menu and send the host the marked item"},
  {"NM", kMenuRun, {byte("first")}, "Close the menu and run the marked item's menu macro"},
  {"NA", kMenuCancel, {}, "Close the menu"},
  {"NT", kMenuOpening, {byte("how", 0, 2)}, "Touch menus: 0 ask the host first, 1 open at once, 2 open now"},
  setting("NF", Tool::kMenu, {font}, "Choose the font for menus"),
  setting("NZ", Tool::kMenu, zoom, "Magnify menus"),
  setting("NY", Tool::kMenu, {line_gap}, "Add space between menu items"),
  setting("NW", Tool::kMenu, {angle}, "Turn menus, in quarter turns"),
  {"MM", kCall, {stored(ObjectKind::kMenuMacro, "macro")}, "Run a menu macro"},
  {"AU", kKey, {x, y, picture, down, up, text}, "Define a key that shows a picture", Tool::kButton},
  {"AJ", kSwitch, {x, y, picture, down, up, text}, "Define a switch that shows a picture", Tool::kButton},
  {"AM", kMenuKey, {x1, y1, x2, y2, down, up, byte("first", 0, 255, Role::kMenuCode), text}, "Define a key that opens a menu", Tool::kKey},
  {"AD", kDrawingArea, {x1, y1, x2, y2, pen_width}, "Let the finger draw in an area"},
  setting("AE", Tool::kKey, {border}, "Choose the border of keys"),
  setting("AY", Tool::kLabel, {line_gap}, "Add space between the lines of key labels"),
  {"@", kUnseen, {}, "Start the touch panel's adjustment"},
});
// clang-format on

}  // namespace

Table common_commands() { return kCommon; }
Table edip_commands() { return kEdip; }
Table colour_commands() { return kColour; }
Table input_commands() { return kInputs; }
Table later_commands() { return kLater; }
Table menu_commands() { return kMenus; }

}  // namespace edipc::tables
