// The fuzz targets for KMC sources.
#include "backends/images/upload.h"
#include "tests/fuzz/helpers.h"

namespace edipc::fuzz {
namespace {

void kmc(ByteView input) {
  Compilation result = compile_text(as_text(input));
  for (const Diagnostic& diagnostic : result.diagnostics) format_diagnostic(diagnostic);
  if (!result.program || !result.device->layout) return;
  const FlashImage image = link_program(*result.program, *result.device->layout);
  try {
    const Upload upload =
        read_upload(write_upload(*result.device->layout, result.program->title, image));
    require(read_contents(upload).program.objects.size() == result.program->objects.size(),
            "objects were lost");
  } catch (const InputError& error) {
    require(false, error.what());
  }
}

constexpr auto kSourceTargets = std::to_array<Target>({
    {"kmc", kmc},
});

}  // namespace

std::span<const Target> source_targets() { return kSourceTargets; }

}  // namespace edipc::fuzz
