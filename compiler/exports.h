// Makes the files and the log that the export directives ask for.
#pragma once

#include "compiler/definitions/definitions.h"

namespace edipc {

struct Exports {
  /// Their names are bare, and hold nothing that could lead out of a folder.
  std::map<std::string, Bytes> files;
  std::string log;
};

Exports make_exports(const Definitions& definitions, Reporter& report);

}  // namespace edipc
