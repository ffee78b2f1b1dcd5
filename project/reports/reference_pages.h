// The pages of docs/ that are made from tables, and their parts that other commands show too.
#pragma once

#include <string>

#include "backends/devices/device.h"

namespace edipc {

std::string commands_page();
std::string devices_page();
/// The directives, functions and warnings.
std::string keywords_page();

inline constexpr std::array kClaimOrder = {Evidence::kProved, Evidence::kDocumented,
                                           Evidence::kAssumed};
inline constexpr std::string_view kEvidenceLegend =
    "Proved: edipc's bytes equal those of files that the vendor's compiler built.\n"
    "Documented: the vendor's data sheet or compiler manual says so.\n"
    "Assumed: a reasoned guess. Nothing has been tried on a real display.\n";

std::vector<std::string_view> claims_of(const Device& device, Evidence evidence);
/// "480x272, 65,536 colours, 4128 kB of flash, 16 pages".
std::string hardware_summary(const Device& device);
/// "zoom_x: 1..8", or just the name where any value will do.
std::string describe_parameter(const Device& device, const Parameter& parameter);

}  // namespace edipc
