// What an explanation leaves open.
#pragma once

#include "adopt/explanation.h"

namespace edipc::adopt {

/// Bytes that nothing explains may be a checksum, until files of other content have the same.
/// `head_offsets` and `in_commands` are those of the head and of the commands round the blocks.
std::vector<std::string> doubts_about(const Specimens& specimens,
                                      const std::vector<Layout>& layouts,
                                      const std::vector<std::size_t>& head_offsets,
                                      const std::vector<std::string>& in_commands);

/// The sets of groups that could change places without a change to any file.
std::vector<std::vector<ObjectId>> twins_in(const Specimens& specimens,
                                            const Combination& combination);

}  // namespace edipc::adopt
