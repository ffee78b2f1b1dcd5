// What commands and their parameters mean, whatever a device calls them.
#pragma once

#include <cstdint>

// The checks and the
// virtual display act on these, so neither needs to know a device's letters.
namespace edipc {

// clang-format off
enum class Op : std::uint8_t {
  /// Stores each parameter in the tool's settings, under its role.
  kSet,
  /// Changes nothing that is on the screen or in a reply.
  kUnseen,
  // Terminal
  kTerminalWindow, kTerminalArea, kCursorTo, kSaveCursor, kRestoreCursor, kTerminalOff, kTerminalOn,
  kTerminalHide, kTerminalShow, kTerminalText, kPrintVersion, kPrintTitle, kPrintInterface, kPrintInfo,
  // Whole screen and areas
  kOrientation, kScreenOff, kScreenOn, kScreenUpdate, kShowClipboard, kShowScreen,
  kClear, kFill, kFillColour, kInvert, kCopyArea, kPatternArea, kBox, kFrame, kFrameBox,
  kDefineColour,
  // Lines
  kPoint, kLine, kLineTo, kMoveTo, kRectangle, kGraphX, kGraphY,
  // Text
  kTextLeft, kTextCentre, kTextRight, kTextInArea, kCharacter, kDefineGlyph,
  // Pictures, clipboard and blinking
  kPicture, kImage, kHardcopy, kCompressHardcopy,
  kClipSave, kClipRestore, kClipPaste, kClipAsPicture,
  kBlinkClear, kBlinkInvert, kBlinkOff, kBlinkPattern, kBlinkSolid, kBlinkPair, kRotatePalette,
  kGraphicsFromBlink, kGraphicsFromInverseBlink, kGraphicsPattern,
  // Animations
  kAnimationFrame, kAnimationStart, kAnimationType, kAnimationTime, kAnimationNext,
  kAnimationPrevious, kAnimationShow, kAnimationRunTo, kAnimationStop,
  // Bargraphs and instruments, which the tool tells apart
  kBarRight, kBarLeft, kBarUp, kBarDown, kInstrument,
  kGaugeSet, kGaugeRedraw, kGaugeSend, kGaugeDelete, kGaugeScale, kGaugeByTouch, kGaugeFollowsInput,
  kGaugeIsBacklight,
  // Touch and menus
  kKey, kSwitch, kMenuKey, kDrawingArea, kFreeArea, kKeyInvert, kSwitchSet, kSwitchSend, kGroupSend,
  kTouchDelete, kTouchDeleteAt,
  kMenu, kMenuNext, kMenuPrevious, kMenuSend, kMenuRun, kMenuCancel, kMenuOpening,
  // The TFT70's keyboard
  kKeyboardLayout, kKeyboardLabel, kKeyboardPlace,
  // Macros
  kCall, kDisableMacros, kEnableMacros, kSavePage, kRestorePage,
  kCallLater, kCallOnce, kCallCyclic, kCallPingPong, kProcess, kProcessInterval, kWait,
  // Inputs and outputs
  kWritePort, kReadPort, kAssignBitMacro, kAssignMatrixMacro, kAssignAnalogMacro,
  kAnalogSend, kAnalogLimits, kAnalogRedraw, kAnalogScale, kAnalogSendText, kAnalogPrint, kAnalogDraw,
  kBacklight, kBrightness, kBrighter, kDarker,
  kSendBytes, kSendVersion, kSendTitle, kSendInfo, kReadEeprom, kWriteEeprom, kReadI2c,
  kPowerDown, kRestart,
};

/// A group of settings: what text is drawn with, what keys are labelled with, and so on.
enum class Tool : std::uint8_t {
  kGeneral, kDisplay, kTerminal, kText, kLine, kPattern, kBox, kBorder, kPicture, kAnimation,
  kBar, kBarText, kInstrumentText, kKey, kButton, kLabel, kMenu, kKeyboard, kKeyboardKey, kKeyboardSpecialKey,
  /// The second analogue channel's settings follow the first's.
  kAnalogText, kAnalogText2,
  kCount,
};

enum class Role : std::uint8_t {
  kNone,
  // Colours
  kForeground, kBackground, kOuter, kInner, kFilling, kEdge,
  kSelectedForeground, kSelectedBackground, kSelectedOuter, kSelectedInner, kSelectedFilling,
  // How a tool draws
  kFont, kZoomX, kZoomY, kMarginX, kMarginY, kLineGap, kSpaceWidth, kAngle, kMode, kPattern, kBlink,
  kMirror, kTransparency, kBorder, kThickness, kButton, kOffsetX, kOffsetY, kAttribute, kPalette,
  kStringFont, kSpecialFont, kSpecialStringFont, kSpecialBorder,
  // General settings
  kPage, kStringCode, kCursor, kTerminalMode, kAutoLineFeed, kRadioGroup, kAutoInvert, kGaugeReport,
  kTouchEnabled, kTouchTurned, kPortScan, kPortInverted, kAnalogScan, kProcessesRun, kBlinkTime,
  kBlinkOffColour, kClipboard, kRestorePalette, kBusAddress, kMatrixInputs, kMatrixOutputs,
  // Parameters that only some devices give a command
  kChannel, kNumber, kPicture, kFirstField, kLastField, kDownCode, kUpCode, kMenuCode, kStartValue,
  kEndValue, kType,
  kCount,
};
// clang-format on

}  // namespace edipc
