// Running the conversions that asset directives set up.
#include <fmt/core.h>

#include <atomic>

#include "compiler/definitions/definitions.h"
#include "support/limits.h"
#include "support/parallel.h"

namespace edipc {
namespace {

bool is_pending(const Definition& definition) {
  return definition.conversion.run && !definition.converted && !definition.failed;
}

}  // namespace

void Definitions::convert(const std::vector<Definition*>& pending) {
  std::vector<std::optional<InputError>> errors(pending.size());
  std::atomic<std::size_t> total = 0;
  for (const auto& [id, definition] : by_id_) {
    if (definition->converted) total += definition->converted->asset.record.size();
  }
  parallel_for(pending.size(), [&](std::size_t i) {
    if (total > limits::kTotalAssetBytes) return;
    try {
      pending[i]->converted = cache_.get(pending[i]->conversion);
      total += pending[i]->converted->asset.record.size();
    } catch (const InputError& error) {
      errors[i] = error;
    }
  });
  for (std::size_t i = 0; i < pending.size(); ++i) {
    Definition& definition = *pending[i];
    definition.failed = !definition.converted;
    if (definition.converted) report_.warn_of(definition.converted->asset.losses, definition.place);
    if (errors[i]) {
      report_.error(definition.place, errors[i]->what(), errors[i]->remedy());
    } else if (definition.failed) {
      report_.abort(definition.place,
                    fmt::format("the assets together are past the limit of {} MiB",
                                limits::kTotalAssetBytes >> 20));
    } else if (!definition.converted->lacking.empty()) {
      report_.warn(Warning::kMissingGlyph, definition.place, definition.converted->lacking);
    }
  }
}

const ConvertedAsset& Definitions::convert_now(ObjectId id) {
  Definition& definition = *editable_.at(find(id)->object.id);
  if (is_pending(definition)) convert({&definition});
  if (!definition.converted) throw AlreadyReported();
  return *definition.converted;
}

void Definitions::convert_all(const std::function<bool(const Definition&)>& wanted) {
  std::vector<Definition*> pending;
  for (Definition& definition : all_) {
    if (is_pending(definition) && wanted(definition)) pending.push_back(&definition);
  }
  convert(pending);
}

}  // namespace edipc
