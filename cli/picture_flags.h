// The picture options, as flags.
#pragma once

#include "assets/colour.h"
#include "assets/options.h"
#include "cli/subcommand.h"

namespace edipc::cli {

/// A flag for each picture option of the language.
void declare_picture_flags(Options& options, PictureOptions& target);

/// Six hex digits, with or without #, $ or 0x. Throws UsageError.
Rgba read_rgb(std::string_view flag, std::string_view text);

}  // namespace edipc::cli
