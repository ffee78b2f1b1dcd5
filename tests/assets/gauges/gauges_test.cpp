#include <cmath>
#include <numbers>

#include "assets/formats/instrument.h"
#include "assets/gauges/track.h"
#include "assets/pictures/files/picture_files.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Gauges : public Cli {
 protected:
  Instrument converted(std::string_view json, Words flags = {}) {
    dir_.write("a.gauge", json);
    flags.insert(flags.begin(), {"convert", "a.gauge", "-o", "a.i16"});
    ok(flags);
    return decode_i16(i16_record(as_bytes(dir_.read("a.i16"))));
  }

  std::string refusal(std::string_view json) {
    dir_.write("a.gauge", json);
    return fails(1, {"convert", "a.gauge", "-o", "a.i16"});
  }
};

TEST(GaugeAngles, AgreeWithTheCLibrary) {
  for (int degrees = 0; degrees < 360; degrees += 7) {
    const gauges::Spot way = gauges::heading(degrees - 720);
    EXPECT_NEAR(way.x, std::sin(degrees * std::numbers::pi / 180), 1e-12);
    EXPECT_NEAR(way.y, -std::cos(degrees * std::numbers::pi / 180), 1e-12);
    EXPECT_NEAR(gauges::degrees_of(way), degrees, 1e-7);
  }
}

TEST_F(Gauges, ANeedlePictureTurnsClockwiseAboutThePivot) {
  write_art("face.png", "BBBBB/BBBBB/BBBBB/BBBBB/BBBBB");
  Picture needle = Picture::filled({5, 5}, kClear);
  needle.pixels[2] = needle.pixels[7] = rgba(255, 0, 0);
  dir_.write("Needle.PNG", write_png(needle));
  const Instrument instrument = converted(
      R"({"size": [5, 5], "pivot": [2, 2], "from": -90, "to": 90, "steps": 3, "face": "face.png", "needle": "needle.png"})");
  const std::vector<Picture> views = instrument_views(instrument);
  ASSERT_EQ(views.size(), 4);
  EXPECT_EQ(art_of(views[1]), "BBBBB/BBBBB/RRBBB/BBBBB/BBBBB");
  EXPECT_EQ(art_of(views[2]), "BBRBB/BBRBB/BBBBB/BBBBB/BBBBB");
  EXPECT_EQ(art_of(views[3]), "BBBBB/BBBBB/BBBRR/BBBBB/BBBBB");
  EXPECT_EQ(instrument.sprite.frames[3].size, (Size{2, 1}));
  EXPECT_EQ(instrument.start_angle, 180);
  EXPECT_EQ(instrument.end_angle, 0);
}

TEST_F(Gauges, TouchSetsTheValueUnderTheFinger) {
  dir_.write("dial.gauge",
             R"({"size": [101, 101], "from": -135, "to": 135, "steps": 91, "needle": {}})");
  dir_.write(
      "bar.gauge",
      R"({"size": [21, 121], "start": [10, 10], "end": [10, 110], "steps": 11, "knob": {}})");
  dir_.write("p.kmc",
             "eDIPTFT43-A\nInstrument: 1 <dial.gauge>\nInstrument: 2 "
             "<bar.gauge>\nPowerOnMacro:\n#IP 1,0,0,1,0,0,90\n#IP 2,200,0,2,0,0,10\n#A+ 1\n#A+ 2");
  dir_.write("t.uitest",
             "tap 95,50\nexpect reply 27,\"F\",2,1,75\ntap 210,40\nexpect reply 27,\"F\",2,2,3");
  ok({"preview", "p.kmc", "--script", "t.uitest"});
}

TEST_F(Gauges, AnArcCoversItsAreaAndSoftEdgesMeetTheMatte) {
  const Instrument instrument = converted(
      R"({"size": [101, 101], "from": 0, "to": 180, "steps": 3, "arc": {"radius": 40, "width": 10}})");
  double light = 0;
  const Picture half = instrument_views(instrument)[2];
  for (const Rgba colour : half.pixels)
    light += std::pow((colour.g / 255.0 + 0.055) / 1.055, 2.4) * (colour.g > 0 ? 1 : 0);
  EXPECT_NEAR(light, std::numbers::pi * (40 * 40 - 30 * 30) / 4, 5);
  EXPECT_EQ(art_of(instrument_views(
                converted(R"({"size": [2, 1], "needle": {}})", {"--matte", "00FF00"}))[0]),
            "GG");
}

TEST_F(Gauges, TheirFilesAreDependencies) {
  write_art("face.png", "BB/BB");
  dir_.write("a.gauge", R"({"face": "face.png", "knob": {}})");
  dir_.write("p.kmc", "eDIPTFT43-A\nInstrument: 1 <a.gauge>");
  ok({"build", "p.kmc", "--depfile", "p.d"});
  EXPECT_THAT(dir_.read("p.d"), AllOf(HasSubstr("a.gauge"), HasSubstr("face.png")));
}

TEST_F(Gauges, AMistakeNamesItsKeyAndTheNearestOne) {
  EXPECT_THAT(refusal("{\"size\": [9, 9],\n\"needle\": {\n\"colur\": 1}}"),
              AllOf(HasSubstr("a.gauge: line 3: 'needle.colur'"), HasSubstr("'colour'")));
  EXPECT_THAT(refusal(R"({"size": [9, 9], "needle": {}, "steps": 256})"),
              HasSubstr("'steps' must be a number from 2 to 255"));
  EXPECT_THAT(refusal(R"({"size": [9, 9], "needle": "gone.png"})"),
              HasSubstr("'needle' names gone.png"));
  EXPECT_THAT(refusal(R"({"size": [9, 9], "size": [8, 8]})"), HasSubstr("twice"));
  EXPECT_THAT(refusal("{\n\"size\" 9}"), HasSubstr("line 2"));
  EXPECT_FALSE(dir_.has("a.i16"));
}

TEST_F(Gauges, TheGallerysPicturesAreCurrent) {
  for (const std::string name : {"speed", "compass", "level", "slider"}) {
    const Path stem = source_root() / "samples/gauges" / name;
    ok({"convert", stem.string() + ".gauge", "-o", "g.png"});
    EXPECT_TRUE(read_png(as_bytes(dir_.read("g.png"))).pixels ==
                read_png(read_file(stem.string() + ".png")).pixels)
        << "run scripts/update-docs";
  }
}

}  // namespace
}  // namespace edipc::test
