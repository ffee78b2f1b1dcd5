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

TEST_F(Gauges, AMistakeNamesItsOwnEntry) {
  EXPECT_THAT(refusal(R"({"size": [9, 9], "knob": {}, "scale": {"zones": [
    {"colour": "#FF0000", "from": 1},
    {"colour": "#FF0000", "from": 101}]}})"),
              HasSubstr("line 3: 'scale.zones.from' in entry 2"));
  EXPECT_THAT(refusal("{\"knob\": {\"size\": 3},\n// \"size\"\n\"size\": [0, 9]}"),
              HasSubstr("line 3: 'size'"));
  EXPECT_THAT(refusal("{\"size\": [9, 9],\n\"size\": [9, 9],\n\"knob\": {\"size\": 3}}"),
              HasSubstr("line 2: the key 'size' is given twice"));
}

TEST_F(Gauges, ConstantsHaveTheirValuesAtTheInstrumentsLine) {
  const auto literal = [&](const std::string& side) {
    converted(R"({"size": [)" + side + R"(, 9], "knob": {"colour": "#38BDF8", "size": 3}})");
    return to_bytes(i16_record(as_bytes(dir_.read("a.i16"))));
  };
  const std::string named = R"({"size": ["2*Half", 9], "knob": {"colour": "Accent", "size": 3}})";
  dir_.write("c.gauge", named);
  const Compilation result = compile_text(
      "eDIPTFT43-A\nAccent = $38BDF8\nHalf = 5\nInstrument: 1 <c.gauge>\n"
      "Half = 6\nInstrument: 2 <c.gauge>\nHalf = 7",
      dir_.path());
  EXPECT_EQ(bytes_of(result, {ObjectKind::kInstrument, 1}), literal("10"));
  EXPECT_EQ(bytes_of(result, {ObjectKind::kInstrument, 2}), literal("12"));
  EXPECT_EQ(converted(named, {"-D", "Half=4", "-D", "Accent=0"}).sprite.extent(), (Size{8, 9}));
  EXPECT_THAT(refusal(named), HasSubstr("unknown constant"));
}

TEST_F(Gauges, TheyFollowIncludeFoldersAndTheEncoding) {
  dir_.write("art/Шкала.png", write_png(picture_of("BB/BB")));
  const std::string gauge = "{\"face\": \"\xD8\xEA\xE0\xEB\xE0.png\", \"knob\": {\"size\": 0}}";
  EXPECT_EQ(converted(gauge, {"-I", "art", "--encoding", "CP1251"}).sprite.extent(), (Size{2, 2}));
  dir_.write("p.kmc", "eDIPTFT43-A\nInstrument: 1 <a.gauge>");
  ok({"build", "p.kmc", "-I", "art", "--encoding", "CP1251"});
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
