// Says which macros differ, where no tables hold them all.
#pragma once

#include "adopt/table_search.h"

namespace edipc::adopt {

/// Takes the form under which the most macros are found, and fills in the lesson's `differences`
/// and `sighted_fonts`.
void diagnose(Specimens& specimens, const std::vector<Group>& groups,
              const std::vector<TableForm>& forms, Lesson& lesson);

}  // namespace edipc::adopt
