// The public sets in ../shared, each converted as a project would and compared with its reference.
#include <nlohmann/json.hpp>
#include <set>

#include "assets/asset.h"
#include "assets/pictures/files/picture_files.h"
#include "support/text.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

Path sets() { return shared_root() / "sets"; }

std::vector<Path> files_in(const Path& folder, std::string_view ending) {
  std::vector<Path> files;
  for (const auto& entry : std::filesystem::directory_iterator(sets() / folder)) {
    if (entry.path().extension() == ending) files.push_back(entry.path());
  }
  EXPECT_THAT(files, Not(IsEmpty()));
  return files;
}

Sprite converted(const Path& file, AssetFormat format = AssetFormat::kG16Picture,
                 PictureOptions options = {}) {
  options.dithering = Dithering::kNone;
  return decode_asset(format, convert_asset(format, {{file}}, options).record);
}

Picture first_of(const Path& file) { return to_pictures(converted(file))[0]; }

/// Within one RGB565 step, with alpha cut at 128.
bool matches(const Picture& ours, const Picture& reference) {
  bool same = ours.size == reference.size;
  for (std::size_t i = 0; same && i < area(ours.size); ++i) {
    const Rgba a = ours.at(i);
    const Rgba b = reference.at(i);
    const auto near = [](int x, int y, int shift) {
      return std::abs((x >> shift) - (y >> shift)) <= 1;
    };
    same = b.a < 128 ? a.a == 0
                     : a.a == 255 && near(a.r, b.r, 3) && near(a.g, b.g, 2) && near(a.b, b.b, 3);
  }
  return same;
}

double mean_error(const Picture& a, const Picture& b) {
  double sum = a.size == b.size ? 0 : 1e12;
  for (std::size_t i = 0; a.size == b.size && i < area(a.size); ++i)
    sum += std::abs(luminance(a.at(i)) - luminance(b.at(i)));
  return sum / static_cast<double>(area(a.size));
}

TEST(Conformance, BmpSuiteIsRightOrRefusedByName) {
  SKIP_WITHOUT_SHARED();
  const Bytes table = read_file(sets() / "bmpsuite/expected.tsv");
  std::set<std::string> refused;
  for (const std::string_view row : split(trim(as_text(table)), '\n')) {
    const std::string name(split(row, '\t')[0]);
    const std::string error = error_of([&] {
      const Picture ours = first_of(sets() / "bmpsuite" / name);
      const auto is_right = [&](std::string_view file) {
        return matches(ours, read_pictures(read_file(sets() / "bmpsuite" / file))[0]);
      };
      EXPECT_TRUE(std::ranges::any_of(split(split(row, '\t')[1], ' '), is_right)) << name;
    });
    if (error == "no error") continue;
    EXPECT_THAT(error, HasSubstr(name));
    refused.insert(name);
  }
  EXPECT_THAT(refused, ElementsAre("q/pal1huffmsb.bmp", "q/rgb24prof2.bmp", "q/rgba64.bmp"));
}

TEST(Conformance, PngSuite) {
  SKIP_WITHOUT_SHARED();
  for (const Path& file : files_in("pngsuite/png", ".png")) {
    const Bytes text =
        read_file(sets() / "pngsuite/json" / file.filename().replace_extension(".json"));
    const std::vector<int> values = nlohmann::json::parse(text);
    const int shift = read_file(file)[24] == 16 ? 8 : 0;
    const Picture ours = first_of(file);
    Picture reference{.size = ours.size};
    for (std::size_t i = 0; i < values.size(); i += 4) {
      reference.pixels.push_back(rgba(values[i] >> shift, values[i + 1] >> shift,
                                      values[i + 2] >> shift, values[i + 3] >> shift));
    }
    ASSERT_EQ(reference.pixels.size(), area(ours.size)) << file;
    EXPECT_TRUE(matches(ours, reference)) << file;
  }
}

TEST(Conformance, GammaMakesTheSuitesRampsAgree) {
  SKIP_WITHOUT_SHARED();
  const auto ramp = [](const char* name, bool gamma) {
    return to_pictures(converted(sets() / "pngsuite/png" / name, AssetFormat::kG16Picture,
                                 {.apply_gamma = gamma}))[0];
  };
  // These are the same picture, stored with gammas of 0.35 and 2.5.
  EXPECT_LT(mean_error(ramp("g03n2c08.png", true), ramp("g25n2c08.png", true)), 8);
  EXPECT_GT(mean_error(ramp("g03n2c08.png", false), ramp("g25n2c08.png", false)), 16);
}

TEST(Conformance, Tga) {
  SKIP_WITHOUT_SHARED();
  for (const Path& file : files_in("tga/ftrvxmtrx", ".tga")) {
    EXPECT_TRUE(matches(first_of(file), read_png(read_file(Path(file).replace_extension(".png")))))
        << file;
  }
  for (const Path& file : files_in("tga/truevision", ".tga")) {
    const char* reference = file.stem().string().ends_with("bw8") ? "bw.png" : "color.png";
    EXPECT_TRUE(matches(first_of(file), read_png(read_file(file.parent_path() / reference))))
        << file;
  }
}

TEST(Conformance, Gif) {
  SKIP_WITHOUT_SHARED();
  for (const Path& description : files_in("gif", ".conf")) {
    const Sprite ours =
        converted(Path(description).replace_extension(".gif"), AssetFormat::kG16Animation);
    const std::vector<Picture> frames = to_pictures(ours);
    const Bytes text = read_file(description);
    std::size_t count = 0;
    for (const std::string_view line : split(as_text(text), '\n')) {
      if (line.starts_with("delay = ")) {
        EXPECT_EQ(frames.at(count - 1).delay, (*parse_int(line.substr(8)) + 5) / 10) << description;
      }
      if (!line.starts_with("pixels = ")) continue;
      const Bytes raw = read_file(sets() / "gif" / line.substr(9));
      Picture reference{.size = ours.extent()};
      for (std::size_t i = 0; i < raw.size(); i += 4)
        reference.pixels.push_back({raw[i], raw[i + 1], raw[i + 2], raw[i + 3]});
      ASSERT_EQ(reference.pixels.size(), area(reference.size)) << description;
      EXPECT_TRUE(count < frames.size() && matches(frames[count], reference))
          << description << " frame " << count;
      ++count;
    }
    EXPECT_EQ(frames.size(), count) << description;
  }
}

TEST(Conformance, ExifOrientation) {
  SKIP_WITHOUT_SHARED();
  const auto small = [](const Path& file) {
    return to_pictures(converted(file, AssetFormat::kG16Picture, {.max_size = Size{150, 150}}))[0];
  };
  const Picture upright = small(sets() / "exif-orientation/Landscape_1.jpg");
  EXPECT_EQ(upright.size, (Size{150, 100}));
  for (const Path& file : files_in("exif-orientation", ".jpg"))
    EXPECT_LT(mean_error(small(file), upright), 3) << file;
}

TEST(Conformance, ACutFileIsAnErrorThatNamesIt) {
  SKIP_WITHOUT_SHARED();
  for (const char* name :
       {"bmpsuite/g/pal8rle.bmp", "bmpsuite/g/rgb24.bmp", "bmpsuite/ref/rgb24.jpg",
        "gif/animation.gif", "pngsuite/png/basi6a08.png", "tga/ftrvxmtrx/rgb24_bottom_left_rle.tga",
        "../corpus/compass/compass.I16"}) {
    const Bytes whole = read_file(sets() / name);
    for (const std::size_t percent : {5, 30, 60, 95}) {
      const AssetFile cut{"cut", to_bytes(ByteView(whole).first(whole.size() * percent / 100))};
      EXPECT_THAT(error_of([&] { convert_asset(AssetFormat::kG16Picture, {cut}, {}); }),
                  testing::StartsWith("cut: "))
          << name << percent;
    }
  }
}

}  // namespace
}  // namespace edipc::test
