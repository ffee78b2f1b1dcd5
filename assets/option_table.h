// The one list of the picture options. Their directives, flags and cache keys derive from it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assets/options.h"

namespace edipc {

/// A setting of PictureOptions as users write it.
struct PictureOption {
  enum class Form {
    /// 0 or 1. Its flag takes no value.
    kSwitch,
    /// One of a few modes, from 0 to `highest`.
    kMode,
    /// From 0 to `highest`.
    kNumber,
    /// One of kDepths.
    kDepth,
    /// A width, a height, and 1 to keep the proportions.
    kSize,
    /// $RRGGBB, or no value for none.
    kColour,
  };
  /// The directive's arguments.
  using Values = std::vector<int>;
  struct Access {
    Values (*get)(const PictureOptions&);
    void (*set)(PictureOptions&, const Values&);
  };

  std::string_view directive;
  std::string_view arguments;
  std::string_view flag;
  std::string_view summary;
  Form form;
  int highest;
  Access access;
};

inline constexpr int kDepths[] = {1, 4, 8, 16};
inline constexpr int kLargestMaxSize = 65535;

std::span<const PictureOption> all_picture_options();

/// The options that differ from their defaults, in alphabetical order, as in
/// "Dithering:0 MaxSize:480,272,1 ". A new option leaves the text of existing projects as it is, so
/// files may store it.
std::string changed_options(const PictureOptions& options);

}  // namespace edipc
