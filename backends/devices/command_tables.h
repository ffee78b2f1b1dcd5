// The vocabulary of the command tables, and the tables that devices are put together from.
#pragma once

#include "backends/devices/command_spec.h"

namespace edipc::tables {

using Table = std::span<const CommandSpec>;

/// Every display but the GE120.
Table common_commands();
/// The eDIP family, TFT or not.
Table edip_commands();
/// The TFTs and the KIT320F.
Table colour_commands();
/// The eDIP320, eDIP240 and KIT320F.
Table menu_commands();
Table tft_commands();
Table tft70_commands();
/// The eDIP320 and eDIP240.
Table monochrome_commands();
Table edip320_commands();
Table edip240_commands();
/// The eDIP128 and eDIP160, on top of the eDIP240's.
Table edip128_commands();
/// The TFTs, the KIT320F, the eDIP128 and eDIP160.
Table input_commands();
/// The TFTs, the eDIP128 and eDIP160.
Table later_commands();
Table kit320f_commands();
Table ge120_commands();

constexpr Parameter byte(const char* name, int min = 0, int max = 255, Role role = Role::kNone) {
  return {.name = name, .role = role, .range = {min, max}};
}
constexpr Parameter flag(const char* name, Role role = Role::kNone) {
  return byte(name, 0, 1, role);
}
constexpr Parameter of(Domain domain, const char* name, Role role) {
  return {.name = name, .role = role, .domain = domain};
}
constexpr Parameter colour(const char* name, Role role) { return of(Domain::kColour, name, role); }
constexpr Parameter stored(ObjectKind kind, const char* name, Role role = Role::kNone,
                           Domain domain = Domain::kOwn) {
  return {.name = name, .role = role, .domain = domain, .refers_to = kind};
}
constexpr Parameter typed(ParameterType type, const char* name) {
  return {.name = name, .type = type};
}

/// A row for a command that only changes settings.
constexpr CommandSpec setting(std::string_view letters, Tool tool, Parameters parameters,
                              std::string_view summary) {
  return {letters, Op::kSet, parameters, summary, tool};
}

inline constexpr Parameter x = typed(ParameterType::kX, "x");
inline constexpr Parameter y = typed(ParameterType::kY, "y");
inline constexpr Parameter x1 = typed(ParameterType::kX, "x1");
inline constexpr Parameter y1 = typed(ParameterType::kY, "y1");
inline constexpr Parameter x2 = typed(ParameterType::kX, "x2");
inline constexpr Parameter y2 = typed(ParameterType::kY, "y2");
inline constexpr Parameters corners = {x1, y1, x2, y2};
inline constexpr Parameter text = typed(ParameterType::kText, "text");
inline constexpr Parameter scale = typed(ParameterType::kText, "scale");
inline constexpr Parameter data = typed(ParameterType::kData, "bytes");
inline constexpr Parameter image = typed(ParameterType::kImage, "image");

inline constexpr Parameter foreground = colour("foreground", Role::kForeground);
inline constexpr Parameter background = colour("background", Role::kBackground);
inline constexpr Parameter outer = colour("outer", Role::kOuter);
inline constexpr Parameter inner = colour("inner", Role::kInner);
inline constexpr Parameter filling = colour("filling", Role::kFilling);
inline constexpr Parameter frame_colour = colour("frame", Role::kOuter);
inline constexpr Parameters two_colours = {foreground, background};

inline constexpr Parameter font = stored(ObjectKind::kFont, "font", Role::kFont, Domain::kFont);
inline constexpr Parameter pattern =
    stored(ObjectKind::kPattern, "pattern", Role::kPattern, Domain::kPattern);
inline constexpr Parameter border =
    stored(ObjectKind::kBorder, "border", Role::kBorder, Domain::kBorder);
inline constexpr Parameter picture = stored(ObjectKind::kPicture, "picture", Role::kPicture);
inline constexpr Parameter zoom_x = of(Domain::kZoom, "zoom_x", Role::kZoomX);
inline constexpr Parameter zoom_y = of(Domain::kZoom, "zoom_y", Role::kZoomY);
inline constexpr Parameters zoom = {zoom_x, zoom_y};
inline constexpr Parameter angle = of(Domain::kAngle, "angle", Role::kAngle);
inline constexpr Parameter line_gap = byte("rows", 0, 15, Role::kLineGap);
inline constexpr Parameter mode = byte("mode", 1, 5, Role::kMode);

inline constexpr Parameter bar = of(Domain::kBar, "bar", Role::kNumber);
inline constexpr Parameter start_value = byte("start", 0, 255, Role::kStartValue);
inline constexpr Parameter end_value = byte("end", 0, 255, Role::kEndValue);
inline constexpr Parameter channel = byte("channel", 1, 2, Role::kChannel);
inline constexpr Parameter down = byte("down", 0, 255, Role::kDownCode);
inline constexpr Parameter up = byte("up", 0, 255, Role::kUpCode);
inline constexpr Parameter erase = flag("erase");
inline constexpr Parameter tenths = byte("tenths");
inline constexpr Parameter pen_width = byte("width", 1, 15, Role::kThickness);

/// The parameters of a bargraph with a type and a fill, after any `leading` ones.
constexpr Parameters classic_bar(auto... leading) {
  const Parameter type = byte("type", 0, 3, Role::kType);
  const Parameter fill = byte("fill", 0, 255, Role::kPattern);
  return {leading..., bar, x1, y1, x2, y2, start_value, end_value, type, fill};
}

}  // namespace edipc::tables
