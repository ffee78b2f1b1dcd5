// Fits a command's values to its signature.
#pragma once

#include "compiler/values/evaluator.h"

namespace edipc {

/// What compiling a command needs. The sources and the options serve a picture in the command.
struct CommandContext {
  const Device& device;
  Evaluator& values;
  Sources& sources;
  const PictureOptions& pictures;
  Reporter& report;
  Index& index;
  /// Whether the command goes into the display's flash.
  bool is_stored;
};

/// Throws SourceError.
PlacedCommand compile_command(const CommandContext& context, const Statement& statement);

/// "only the eDIP320-8 has it", for a remedy.
std::string who_has(const std::function<bool(const Device&)>& test);

}  // namespace edipc
