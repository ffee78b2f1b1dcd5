// Cuts a line of text into what a display draws as one glyph each.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace edipc {

/// A letter with its marks, or a ligature that its script demands. It starts or ends with kJoiner
/// where it joins the cluster before or after it in reading order. It depends on no font.
using Cluster = std::u32string;

inline constexpr char32_t kJoiner = 0x200D;

/// From left to right, with brackets mirrored. Characters that only steer the layout are dropped.
std::vector<Cluster> visual_clusters(std::u32string_view line);

/// The cluster without its joiners.
std::u32string_view letters_of(const Cluster& cluster);

bool is_right_to_left(char32_t character);
/// One that belongs on the letter before it.
bool is_mark(char32_t character);
/// One that steers the layout and has no glyph.
bool is_invisible(char32_t character);

}  // namespace edipc
