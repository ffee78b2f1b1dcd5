#include "project/starter.h"

#include <fmt/core.h>

namespace edipc {
namespace {

constexpr std::string_view kTftBody = R"(
Include <default_constant.kmi>

Small = 1
Large = 2
OnKey = 3
Smoothing: $FFFFFF, $141E32       ; the colours of the text and of what is behind it
TextFont: Small, "Liberation Sans", 17
TextFont: Large, "Liberation Sans", 32, 1
Smoothing: $FFFFFF, $0000FF
TextFont: OnKey, "Liberation Sans", 17, 1

Greet = 1
Middle = XPIXEL/2

PowerOnMacro:
  #TC 0                           ; no cursor
  #FP 17, 20,30,50                ; a colour of our own
  #DF 17
  #FZ WHITE,17
  #ZF Large
  #ZC Middle,40, "My project"
  #AE 0,0                         ; keys without a border
  #RF Middle-60,110, Middle+60,150, BLUE
  #AF OnKey
  #AT Middle-60,110, Middle+60,150, Greet,0, "CTouch me"

TouchMacro: Greet
  #ZF Small
  #ZC Middle,180, "Hello!"
)";

constexpr std::string_view kMonochromeBody = R"(
Include <default_constant.kmi>

Small = 1
TextFont: Small, "Liberation Sans", 14, 1

Greet = 1
Middle = XPIXEL/2

PowerOnMacro:
  #TA                             ; no terminal
  #ZF Small
  #ZC Middle,YPIXEL/8, "My project"
  #AE 13
  #AF Small
  #AT Middle-50,YPIXEL/2-10, Middle+50,YPIXEL/2+12, Greet,0, "CTouch me"

TouchMacro: Greet
  #ZC Middle,YPIXEL-17, "Hello!"
)";

constexpr std::string_view kKitBody = R"(
Greet = 1

Macro: 0                          ; runs at power-on
  #TC 0
  #ZF 21
  #ZC 160,40, "My project"
  #AE 12
  #AT 100,110, 220,150, Greet,0, "Touch me"

TouchMacro: Greet
  #ZF 18
  #ZC 160,180, "Hello!"
)";

constexpr std::string_view kHostOnlyBody = R"(
Macro: 0                          ; the host sends these bytes
  #DL
  #R 0,0, 119,31
  #F 3,1,1
  #Z 20,8, "My project"
)";

std::string_view body_for(const Device& device) {
  if (!device.scheme) return kHostOnlyBody;
  return std::array{kTftBody, kMonochromeBody, kKitBody}[static_cast<int>(device.colours)];
}

}  // namespace

std::string starter_source(const Device& device) {
  return fmt::format("{} \"My project\"\n{}", device.name, body_for(device));
}

}  // namespace edipc
