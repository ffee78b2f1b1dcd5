// The widths of the proportional fonts that the stand-ins replace, so that texts take the same
// room.
#pragma once

#include <string_view>

namespace edipc::standins {

// Codes 32 to 126. An accented letter has its plain letter's width, unless `code:width` follows.
inline constexpr std::string_view kGeneva10Widths =
    "6 3 5 7 6 9 8 3 4 4 7 6 4 5 3 7 6 6 6 6 6 6 6 6 6 6 4 4 5 6 5 6 8 7 6 6 6 5 5 6 6 3 6 6 5 8 6 "
    "6 6 6 6 6 6 6 6 8 6 6 5 4 5 4 4 6 3 5 5 5 5 5 4 5 5 3 4 5 3 8 5 5 5 5 5 5 4 5 6 8 6 6 5 4 2 4 "
    "6 139:4 140:4 146:9 152:5 225:6 248:5";
inline constexpr std::string_view kGeneva12Widths =
    "3 3 5 7 6 9 8 3 4 4 7 6 4 5 3 6 6 6 6 6 6 6 6 6 6 6 4 4 5 6 5 6 8 7 6 6 6 5 5 6 6 3 6 6 5 8 6 "
    "6 6 6 6 6 6 6 6 8 6 6 5 4 6 4 4 6 3 5 5 5 5 5 4 5 5 3 4 5 3 8 5 5 5 5 5 5 4 5 6 8 6 6 5 4 2 4 "
    "6 128:7 130:6 132:6 133:6";
inline constexpr std::string_view kChicagoWidths =
    "6 4 7 10 7 11 10 3 5 5 7 7 4 7 4 7 8 8 8 8 8 8 8 8 8 8 4 4 7 8 7 8 11 8 8 8 8 7 7 8 8 6 8 9 7 "
    "12 9 8 8 8 8 7 8 8 8 12 8 8 8 5 7 5 7 9 5 8 8 7 8 8 7 8 8 4 7 8 4 12 8 8 8 8 7 7 6 8 8 12 8 8 "
    "8 5 3 5 8 135:8 139:6 140:6 146:11 225:8 248:6";
inline constexpr std::string_view kTimes20Widths =
    "5 6 7 9 9 15 14 3 6 6 9 10 6 6 6 5 9 9 9 9 9 9 9 9 9 9 5 5 10 10 10 8 17 13 12 12 13 11 10 13 "
    "13 6 7 13 11 16 13 13 10 13 12 10 11 13 13 17 13 13 11 6 5 6 8 9 6 8 9 8 9 8 6 9 9 5 5 9 5 14 "
    "9 9 9 9 6 7 5 9 9 13 9 9 8 9 4 9 10 128:11 145:12 146:16 225:9 248:6";
inline constexpr std::string_view kTimes26Widths =
    "7 8 10 12 12 20 19 6 8 8 12 14 8 8 8 7 12 12 12 12 12 12 12 12 12 12 7 7 14 14 14 11 22 17 16 "
    "16 17 15 13 17 17 8 9 17 15 21 17 17 13 17 16 13 15 17 17 23 17 17 15 8 7 8 11 12 8 11 12 11 "
    "12 11 8 12 12 7 7 12 7 19 12 12 12 12 8 9 7 12 12 17 12 12 11 12 5 12 13 128:15 145:16 146:21 "
    "225:12 248:7";
inline constexpr std::string_view kSwiss28Widths =
    "6 7 8 18 13 21 16 6 8 8 12 23 6 23 6 8 13 13 13 13 13 13 13 13 13 13 7 7 23 23 23 12 23 15 15 "
    "17 17 14 13 18 17 6 12 15 12 19 17 18 15 18 16 15 14 17 13 21 14 14 14 8 8 8 23 12 6 12 14 12 "
    "14 12 7 14 13 5 5 13 5 21 13 13 14 14 8 11 7 13 12 19 12 12 11 12 12 12 23";
inline constexpr std::string_view kSwiss30Widths =
    "10 8 11 20 15 23 18 7 9 9 14 18 7 17 7 12 15 15 15 15 15 15 15 15 15 15 7 7 17 17 17 14 25 17 "
    "16 19 18 15 15 19 17 6 14 16 14 19 17 20 16 20 16 17 18 17 17 25 16 18 17 9 12 9 17 16 7 15 "
    "16 15 16 15 12 16 14 6 8 15 6 22 14 16 16 16 10 14 12 14 15 23 15 15 14 14 14 14 17 128:21 "
    "139:10 140:10 146:24 165:19 225:15 248:12";

// Codes 43 to 58.
inline constexpr std::string_view kBigZif50Widths = "22 0 22 21 0 40 40 40 40 40 40 40 40 40 40 21";
inline constexpr std::string_view kBigZif57Widths = "32 0 32 14 0 37 37 37 37 37 37 37 37 37 37 14";
inline constexpr std::string_view kBigZif100Widths =
    "45 0 45 42 0 80 80 80 80 80 80 80 80 80 80 42";

}  // namespace edipc::standins
