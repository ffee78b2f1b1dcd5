// All the places of one name, and whether it may be given another.
#pragma once

#include "editors/lsp/workspace.h"

namespace edipc::lsp {

/// Every mention of the name that `start` mentions, each once: in all open projects that share it,
/// and in their UI scripts.
std::vector<Mention> mentions_like(Workspace& workspace, const Mention& start);

/// Where to write `new_name`. Throws InputError if the rename could change what is built.
std::vector<SourceLocation> places_to_rename(Workspace& workspace, const Mention& start,
                                             const std::string& new_name);

/// The template whose lines hold `line` of the real path `file`; null if there is none.
const TemplateSymbol* template_around(Workspace& workspace, const Index& index, const Path& file,
                                      int line);

}  // namespace edipc::lsp
