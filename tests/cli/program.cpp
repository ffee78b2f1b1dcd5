#include "tests/cli/program.h"

#include "assets/pictures/files/picture_files.h"

namespace edipc::test {

std::string Cli::art_in(const Path& file) const {
  return art_of(read_pictures(read_file(dir_ / file))[0]);
}

void Cli::write_art(const Path& file, std::string_view rows) const {
  dir_.write(file, write_png(picture_of(rows)));
}

std::string sample(const std::string& name) {
  return source_root() / "samples" / name / (name + ".kmc");
}

Words sample_names() {
  Words names;
  for (const auto& entry : std::filesystem::directory_iterator(source_root() / "samples")) {
    if (std::filesystem::exists(sample(entry.path().filename())))
      names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace edipc::test
