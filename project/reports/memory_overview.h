// How much flash each kind of object takes.
#pragma once

#include "backends/images/upload.h"

namespace edipc {

struct KindUsage {
  ObjectKind kind;
  std::size_t count;
  std::size_t bytes;
};
/// The system macros count as one kind. Objects that share their bytes count once.
std::vector<KindUsage> usage_by_kind(const Program& program);
std::string label_of(const KindUsage& usage);
std::string memory_overview(const Program& program, const Upload& upload);

/// "5D4C".
std::string crc_text(std::uint16_t crc);

}  // namespace edipc
