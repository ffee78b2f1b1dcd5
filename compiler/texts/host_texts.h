// Gives the texts that a host sends the codes of a project's TextFonts.
#pragma once

#include <deque>

#include "backends/bytecode/settings.h"
#include "compiler/definitions/definition.h"
#include "compiler/reporter.h"

namespace edipc {

/// Follows the commands that a host sends, to know their font and page.
class HostTexts {
 public:
  /// Rewrites the command's text if a TextFont will show it, and warns if the font in use may not
  /// show it or its stored strings as meant. Throws SourceError.
  void translate(const Device& device, const TextCodes& project, PlacedCommand& placed,
                 Reporter& report);

  /// Something else than a command has chosen this page, which may be Settings::kUnknown.
  void note_page(int page) { settings_[Tool::kGeneral].set(Role::kPage, page); }

 private:
  void follow(const Device& device, const TextCodes& project, const Command& command);

  Settings settings_ = Settings::unknown();
  /// The font that the host chose last for each tool, which a macro may have left in force.
  std::map<Tool, int> chosen_;
  std::deque<ClusterPainter> painters_;
};

}  // namespace edipc
