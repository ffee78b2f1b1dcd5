// Building a project of many PNGs, beside one thread that only decodes them with libpng.
// Usage: edipc_build_benchmark PROJECT.kmc PROGRAM
#include <benchmark/benchmark.h>
#include <png.h>

#include <cstdio>

#include "tests/helpers/process.h"

namespace edipc::test {
namespace {

// The least that libpng can do: no transformation, and every row into one buffer.
void decode(const Path& path) {
  std::FILE* file = std::fopen(path.c_str(), "rb");
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr,
                                           [](png_structp, png_const_charp) {});
  png_infop info = png_create_info_struct(png);
  png_init_io(png, file);
  png_read_info(png, info);
  Bytes row(png_get_rowbytes(png, info));
  for (png_uint_32 y = 0; y < png_get_image_height(png, info); ++y)
    png_read_row(png, row.data(), nullptr);
  png_destroy_read_struct(&png, &info, nullptr);
  std::fclose(file);
}

void libpng_alone(benchmark::State& state, const Path& project) {
  std::vector<Path> pictures;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(project.parent_path())) {
    if (entry.path().extension() == ".png") pictures.push_back(entry.path());
  }
  while (state.KeepRunning()) {
    for (const Path& picture : pictures) decode(picture);
  }
  state.counters["PNGs"] = static_cast<double>(pictures.size());
}

void whole_build(benchmark::State& state, const Path& project, const Path& program) {
  const TempDir folder;
  Outcome outcome;
  while (state.KeepRunning())
    outcome = Process({program, "build", project, "-o", folder / "out.DF"}, ".").wait();
  if (outcome.status != 0) state.SkipWithError(outcome.err.c_str());
  state.counters["peak MB"] = static_cast<double>(outcome.peak_kilobytes) / 1024;
}

}  // namespace
}  // namespace edipc::test

int main(int argc, char** argv) {
  using namespace edipc::test;
  benchmark::Initialize(&argc, argv);
  if (argc != 3) return 2;
  for (auto* measured :
       {benchmark::RegisterBenchmark("libpng, one thread", libpng_alone, argv[1]),
        benchmark::RegisterBenchmark("edipc build", whole_build, argv[1], argv[2])}) {
    measured->UseRealTime()->MinTime(3)->Unit(benchmark::kMillisecond);
  }
  benchmark::RunSpecifiedBenchmarks();
}
