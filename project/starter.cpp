#include "project/starter.h"

#include <fmt/core.h>

namespace edipc {
namespace {

constexpr std::string_view kTftBody = R"(
; Set the theme's colours before its Include, as in: AccentRgb = $FF8A3D
Include <theme.kmi>

Keys: Start, About, Close, LightOn, LightOff

Split = XPIXEL*45/100             ; between the two cards
DialSize = Split - PageLeft - 3*Gap
Instrument: Dial <dial.gauge>

PowerOnMacro:
  #MN ShowHome
ResetMacro:
  #MN ShowHome

Macro: ShowHome
  Screen
  Title: "My project"

  ; A dial that follows the finger, with its value in the middle
  Card: PageLeft,PageTop, Split,PageBottom
  x = (PageLeft + Split)/2
  y = (PageTop + PageBottom)/2 - Gap
  #IP 1, x-DialSize/2,y-DialSize/2, Dial,0, 15,30
  #FI TextColour,CardColour
  #IF BigFont
  #IX 1, x+TextSize*3/2,y-FONT_H(BigFont)/2, "15=15;30=30"
  #IA 1,22
  #A+ 1
  Label: PageLeft,AboveTabs, Split,PageBottom-Gap, 8, HintFont, "Target in °C"

  x = Split + Gap + 1
  y = PageBottom - KeyHeight*3/2
  Row = (y - PageTop - 3*Gap)/4
  Card: x,PageTop, PageRight,y-Gap-1
  Switch: x+2*Gap,PageTop+Gap, PageRight-2*Gap,PageTop+Gap+Row*3/2, LightOn,LightOff, "Light"
  #AP LightOn,1
  Label: x+2*Gap,PageTop+2*Row, PageRight,y-15*Gap/2, 7, LabelFont, "Fan"
  Slider: x+2*Gap,y-13*Gap/2, PageRight-2*Gap,y-3*Gap, 1, 60

  ; Start has no touch macro, so the display sends its code to the host
  AccentKey: x,y, (x+PageRight-Gap)/2,PageBottom, Start, "Start"
  Key: (x+PageRight+Gap)/2+1,y, PageRight,PageBottom, About, "About"

TouchMacro: About
  Dialog: "Hello!"
  DialogText: "Edit project.kmc and save it.|The live page follows at once."
  DialogKey: 25,75, Close, "Close"

TouchMacro: Close
  #MN ShowHome
)";

constexpr std::string_view kDialGauge = R"({
  // A quoted name is a constant of project.kmc or of the theme.
  "size": ["DialSize", "DialSize"], "steps": 16, "background": "CardRgb",
  "scale": {
    "radius": "DialSize/2 - TextSize*3/2",
    "major": {"count": 15, "length": "TextSize/4", "colour": "KeyRgb"}
  },
  "arc": {
    "width": "TextSize*7/8", "round": true, "track": "KeyRgb",
    "colour": ["#38BDF8", "#FAC716", "#FF7A30"]
  },
  "knob": {"size": "TextSize*9/8", "outline": 2, "outline_colour": "CardRgb"}
}
)";

constexpr std::string_view kMonochromeBody = R"(
Include <default_constant.kmi>

AutoNumber: 1                     ; new names get free numbers
Keys: Greet
TextFont: Small, "Liberation Sans", 14, 1

Middle = XPIXEL/2

PowerOnMacro:
  #TA                             ; no terminal
  #ZF Small
  #ZC Middle,YPIXEL/4-14, "My project"
  #AE 13
  #AF Small
  #AT Middle-50,YPIXEL/2-10, Middle+50,YPIXEL/2+12, Greet,0, "CTouch me"

TouchMacro: Greet
  #ZC Middle,YPIXEL-17, "Hello!"
)";

constexpr std::string_view kKitBody = R"(
Keys: Greet
Black = 0
Blue = 1
White = 7

Macro: 0                          ; runs at power-on
  #TC 0
  #ZF 21
  #ZC 160,40, "My project"
  #FE Black,White,White,Blue      ; a key's corners, its two lines and its filling
  #FA White,Blue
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
  if (!device.layout) return kHostOnlyBody;
  if (device.colours == ColourModel::kHighColour) return kTftBody;
  return device.colours == ColourModel::kMonochrome ? kMonochromeBody : kKitBody;
}

}  // namespace

std::vector<StarterFile> starter_files(const Device& device) {
  std::vector<StarterFile> files = {
      {"project.kmc", fmt::format("{} \"My project\"\n{}", device.name, body_for(device))}};
  if (device.colours == ColourModel::kHighColour)
    files.push_back({"dial.gauge", std::string(kDialGauge)});
  return files;
}

}  // namespace edipc
