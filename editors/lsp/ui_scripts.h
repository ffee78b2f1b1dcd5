// The names that a project's UI scripts use.
#pragma once

#include "editors/lsp/workspace.h"

namespace edipc::lsp {

/// No script says which project it tests. It counts as that of `source` if it lies beside it or in
/// a folder below, and either has its name or has no other project to belong to.
std::vector<Mention> mentions_in_ui_scripts(Workspace& workspace, const Path& source,
                                            const Project& project);

}  // namespace edipc::lsp
