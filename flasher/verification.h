// What a display's report on its flash says about an upload.
#pragma once

#include "backends/images/upload.h"
#include "flasher/queries.h"

namespace edipc {

struct Agreement {
  enum class Kind { kDiffers, kWeak, kProved };

  Kind kind = Kind::kDiffers;
  /// Why it is only weak.
  std::string doubt{};
};

Agreement compare(const Identity& identity, const Upload& upload);

/// Whether the flash has this image's header, which is written first, whatever follows it.
bool has_header_of(const Identity& identity, const Upload& upload);

/// How the display's report has changed over the passes that wrote the upload.
enum class Trend { kNeverChanged, kSameTwice, kVaries };

/// Throws the error that fits a report which differs.
[[noreturn]] void fail_verification(const Identity& identity, const Upload& upload, Trend trend);

}  // namespace edipc
