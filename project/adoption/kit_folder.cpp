// `edipc adopt --kit`.
#include <fmt/core.h>

#include "adopt/kit.h"
#include "backends/images/layout_file.h"
#include "project/adoption/adopt_project.h"
#include "project/adoption/adopted_folder.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/shell.h"
#include "support/text.h"

namespace edipc {

std::string write_kit(const Path& folder, const Device& device) {
  if (!device.layout) {
    throw InputError(fmt::format("the {} has no flash, so there is nothing to adopt", device.name));
  }
  OutputFiles files;
  for (auto& [name, content] : adopt::kit_files(device)) {
    if (os::is_taken(folder / name)) {
      throw InputError(fmt::format("{} is there already", (folder / name).string()),
                       "choose an empty folder");
    }
    files.add(folder / name, std::move(content));
  }
  files.commit();

  std::string text = fmt::format(
      "Compile {} and {} in {} with the vendor's compiler for the {}, which needs no display. Then "
      "run:\n\n",
      adopt::kKitSources[0], adopt::kKitSources[1], printable(folder.string()), device.name);
  for (const std::string_view source : adopt::kKitSources) {
    text += fmt::format("  edipc adopt {}\n", printable(shell_word((folder / source).string())));
  }
  return text +
         fmt::format(
             "\nFor a new project, copy {} and {} from there to its source's folder. For one that "
             "is adopted already, give its {} as --layout to both commands.\n",
             kLayoutFileName, AdoptedFolder::kName, kLayoutFileName);
}

}  // namespace edipc
