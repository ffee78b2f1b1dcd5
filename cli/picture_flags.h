// The picture options, as flags.
#pragma once

#include "assets/options.h"
#include "cli/subcommand.h"

namespace edipc::cli {

/// A flag for each picture option of the language.
void declare_picture_flags(Options& options, PictureOptions& target);

}  // namespace edipc::cli
