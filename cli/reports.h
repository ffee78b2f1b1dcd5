#pragma once

#include "cli/json.h"
#include "cli/project.h"

// The forms in which builds and images are described.
namespace edipc::cli {

enum class DiagnosticFormat { kText, kJson, kSarif };

/// For the two formats that are JSON.
std::string format_diagnostics(const std::vector<Diagnostic>& diagnostics, DiagnosticFormat format);

struct KindUsage {
  ObjectKind kind;
  std::size_t count;
  std::size_t bytes;
};
/// The system macros count as one kind. Objects that share their bytes count once.
std::vector<KindUsage> usage_by_kind(const Program& program);
std::string label_of(const KindUsage& usage);
std::string memory_overview(const Program& program, const FlashImage& image);

/// "5D4C".
std::string crc_text(std::uint16_t crc);

Json object_json(const Object& object);
Json image_json(const Program& program, const FlashImage& image);
std::string manifest_text(const Project& project, const Path& output, ByteView content);

/// A rule for Make and Ninja. Throws InputError for a name that they cannot take.
std::string depfile_text(const Path& target, const std::vector<Path>& inputs);

}  // namespace edipc::cli
