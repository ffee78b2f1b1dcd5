// Gives the texts that a host sends the codes of a project's TextFonts.
#pragma once

#include "backends/commands/settings.h"
#include "compiler/definitions/definition.h"
#include "compiler/reporter.h"

namespace edipc {

/// Follows the commands that a host sends, to know their font and page.
class HostTexts {
 public:
  /// Rewrites the command's text if a TextFont will show it. Throws SourceError.
  void translate(const Device& device, const TextCodes& project, PlacedCommand& placed,
                 Reporter& report);

 private:
  Settings settings_ = Settings::unknown();
};

}  // namespace edipc
