#include "compiler/directives/asset_origins.h"

#include <fmt/core.h>

#include "assets/option_table.h"
#include "support/checksum.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

/// Those after the number.
std::span<const Expression> file_arguments_of(const Arguments& a) {
  return std::span(a.statement.arguments).subspan(1);
}

std::string recipe_of_files(const Arguments& a, const Build& build, ObjectKind kind) {
  std::string recipe = build.sources.current().search_path;
  for (const Expression& name : file_arguments_of(a))
    recipe += fmt::format("<{}>", trim(name.text));
  recipe = to_lower(recipe);
  std::ranges::replace(recipe, '\\', '/');
  if (kind != ObjectKind::kFont) recipe += changed_options(build.in_force.pictures);
  return recipe;
}

}  // namespace

AssetOrigin origin_of(const Arguments& a, ObjectId id, std::string_view recipe) {
  constexpr std::size_t kRecipeDigits = 16;
  return {.id = id,
          .recipe = sha256(as_bytes(recipe)).substr(0, kRecipeDigits),
          .location = a.place().location()};
}

AssetOrigin origin_of_files(const Arguments& a, const Build& build, ObjectId id,
                            std::vector<AssetFile>& files) {
  AssetOrigin origin = origin_of(a, id, recipe_of_files(a, build, id.kind));
  for (AssetFile& file : files) {
    if (!file.built_in.empty()) continue;
    origin.files.push_back(file.path);
    if (!equals_ignoring_case(file.path.extension().string(), ".bh7")) continue;
    std::optional<Bytes> own = build.options.kept->read_learnt_file(id.kind, file.read());
    if (own) file.built_in = std::move(*own);
    if (!own) origin.source = AssetOrigin::Source::kVendorFormat;
  }
  return origin;
}

bool takes_place_of_missing_files(Arguments& a, Build& build, Definition& definition) {
  KeptAssets* kept = build.options.kept.get();
  const auto is_file_name = [](const Expression& name) {
    return name.kind == Expression::Kind::kFile;
  };
  const auto is_missing = [&](const Expression& name) {
    return !os::is_file(build.sources.found_or_new(trim(name.text)));
  };
  if (kept == nullptr || build.sources.current().embedded) return false;
  const std::span<const Expression> names = file_arguments_of(a);
  if (!std::ranges::all_of(names, is_file_name) || std::ranges::none_of(names, is_missing))
    return false;

  const ObjectId id = definition.object.id;
  AssetOrigin origin = origin_of(a, id, recipe_of_files(a, build, id.kind));
  origin.source = AssetOrigin::Source::kGone;
  if (!kept->can_do_without_files(a.device(), origin)) return false;
  std::string name(trim(a.rest().front().text));
  std::ranges::replace(name, '\\', '/');
  definition.export_name = Path(name).stem().string() + to_upper(Path(name).extension().string());
  // The checks know some fonts by their names.
  definition.conversion.files = {name};
  return kept->settle(a.device(), std::move(origin), definition);
}

}  // namespace edipc
