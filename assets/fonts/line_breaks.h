// Where Unicode's rules let a line end.
#pragma once

#include <string_view>
#include <vector>

namespace edipc {

/// For each character but the last, whether a line may end after it.
std::vector<bool> line_break_chances(std::u32string_view paragraph);

}  // namespace edipc
