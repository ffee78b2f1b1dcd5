// Nothing that a gauge describes is cut, dropped or left on the screen without a message.
#include <fmt/core.h>

#include <random>

#include "assets/gauges/render.h"
#include "assets/pictures/files/picture_files.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

struct Drawn {
  Instrument instrument;
  std::string said;

  [[nodiscard]] Picture view(std::size_t frame) const {
    return instrument_views(instrument)[frame];
  }
};

/// Every picture that the gauge names is `artwork`.
Drawn drawn(const std::string& json, const PictureOptions& options = {},
            const Picture& artwork = {}) {
  const gauges::Gauge gauge = gauges::read_gauge(as_bytes(json), source_root() / "samples/gauges");
  gauges::RenderedGauge rendered =
      gauges::render_gauge(gauge, options, [&](const Path& /*file*/) { return artwork; });
  Drawn result{std::move(rendered.instrument), ""};
  for (const Loss& fault : rendered.faults) result.said += fault.message + '\n';
  return result;
}

/// In these tests only labels are green.
int green_dots(const Picture& picture) {
  return static_cast<int>(std::ranges::count_if(picture.pixels, [](Rgba c) { return c.g > 200; }));
}

class RandomGauges {
 public:
  explicit RandomGauges(unsigned seed) : random_(seed) {}

  int between(int least, int most) {
    return least + static_cast<int>(random_() % (most - least + 1));
  }
  bool chance(int percent) { return between(1, 100) <= percent; }

  std::string track(Size size) {
    const auto spot = [&] {
      const int x = between(size.width / 4, size.width);
      return fmt::format("[{}, {}]", x, between(size.height / 3, size.height));
    };
    if (chance(30)) {
      const int y = between(5, size.height - 5);
      return fmt::format(R"("start": [8, {0}], "end": [{1}, {0}])", y, size.width - between(2, 20));
    }
    const int from = 45 * between(-4, 0);
    const std::string pivot = chance(50) ? fmt::format(R"("pivot": {}, )", spot()) : "";
    return fmt::format(R"({}"from": {}, "to": {})", pivot, from, from + 90 * between(1, 4));
  }

  std::string moving_part() {
    const int width = between(2, 24);
    switch (between(0, 2)) {
      case 0:
        return fmt::format(R"("needle": {{"colour": "#FF0000", "hub": {}}})", width);
      case 1:
        return fmt::format(R"("arc": {{"colour": "#FF0000", "track": "#0000FF", "width": {}}})",
                           width);
      default:
        return fmt::format(R"("knob": {{"colour": "#FF0000", "size": {}}})", width);
    }
  }

 private:
  std::mt19937 random_;
};

TEST(GaugeFaults, EveryLabelIsWholeOrNamed) {
  // What one label has where nothing can touch it.
  const auto dots_of = [](const std::string& text, int em) {
    return green_dots(drawn(fmt::format(R"({{"size": [90, 60], "steps": 2, "knob": {{"size": 0}},
      "scale": {{"labels": {{"radius": 0, "em": {}, "colour": "#00FF00", "texts": ["{}"]}}}}}})",
                                        em, text))
                          .view(0));
  };
  const Words texts = {"-20", "8", "100", "W", "4.5", "Max"};
  std::map<std::pair<int, int>, int> known;
  int silent = 0;
  int named = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    RandomGauges random(seed);
    const Size size{random.between(70, 150), random.between(30, 130)};
    const int em = 4 * random.between(3, 4);
    const int count = random.between(2, 6);
    std::string list;
    int expected = 0;
    for (int i = 0; i < count; ++i) {
      list += fmt::format(R"({}"{}")", i > 0 ? ", " : "", texts[i]);
      if (!known.contains({i, em})) known[{i, em}] = dots_of(texts[i], em);
      expected += known[{i, em}];
    }
    const std::string track = random.track(size);
    const std::string moving = random.moving_part();
    const std::string radius =
        random.chance(20) ? fmt::format(R"("radius": {}, )", random.between(0, 70)) : "";
    const std::string json = fmt::format(
        R"({{"size": [{}, {}], "steps": 2, {}, {}, "scale": {{"colour": "#0000FF", "major": {{"count": {}}},
        "labels": {{{}"em": {}, "colour": "#00FF00", "texts": [{}]}}}}}})",
        size.width, size.height, track, moving, count - 1, radius, em, list);
    const Drawn gauge = drawn(json);
    if (gauge.said.find("'scale.labels'") != std::string::npos) {
      ++named;
      continue;
    }
    ++silent;
    EXPECT_GE(green_dots(gauge.view(0)), expected) << json;
  }
  EXPECT_GT(silent, 100);
  EXPECT_GT(named, 30);
}

TEST(GaugeFaults, TheDefaultsFitAHalfDialAndAThermometer) {
  const std::string labels =
      R"("labels": {"colour": "#00FF00"}, "colour": "#0000FF", "major": {"count": 5})";
  const auto half_dial = [&](int height) {
    return drawn(
        fmt::format(R"({{"size": [201, {}], "pivot": [100, 100], "from": -90, "to": 90, "steps": 2,
      "needle": {{}}, "scale": {{{}}}}})",
                    height, labels));
  };
  const auto thermometer = [&](int width) {
    return drawn(
        fmt::format(R"({{"size": [{}, 240], "start": [50, 220], "end": [50, 20], "steps": 2,
      "arc": {{"colour": "#FF0000"}}, "scale": {{{}}}}})",
                    width, labels));
  };
  EXPECT_EQ(half_dial(101).said + thermometer(70).said, "");
  EXPECT_EQ(green_dots(half_dial(101).view(0)), green_dots(half_dial(201).view(0)));
  EXPECT_EQ(green_dots(thermometer(70).view(0)), green_dots(thermometer(140).view(0)));
}

TEST(GaugeFaults, EachPartThatIsCutIsNamed) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {R"("needle": {"length": 60})", "'needle' reaches 10 dots past"},
      {R"("needle": {"length": 20, "tail": -30})", "'needle' ends before it starts"},
      {R"("knob": {}, "scale": {"max": 6})", "'scale' has nothing to draw"},
      {R"("knob": {}, "background": "#FFFFFF")", "cannot be seen"},
      {R"("needle": {}, "background": "#FFFFFF", "scale": {"labels": {}})", "background's colour"},
      {R"("knob": {"radius": 48})", "'knob' reaches"},
      {R"("arc": {"radius": 55})", "'arc' reaches 5 dots past"},
      {R"("knob": {}, "scale": {"radius": 55, "major": {}})", "'scale' reaches"},
      {R"("arc": {"track": "#333333", "width": 12}, "scale": {"radius": 48, "major": {}})",
       "under the arc's track"},
      {R"("knob": {}, "scale": {"zones": [{"from": 80, "colour": "#FF0000"},
                                           {"from": 60, "colour": "#FFFF00"}]})",
       "in entry 1 lies wholly under a later one"},
      {R"("background": "#FFFFFF", "needle": {}, "scale": {"major": {}})",
       "ticks of the background"},
      {R"("scale": {"turns": true, "radius": 90, "major": {}})", "turns outside"},
      {R"("scale": {"turns": true, "labels": {"radius": 70}})", "at every angle"},
      {R"("knob": {}, "scale": {"major": {"count": 40}, "labels": {}})", "into another label"},
      {R"("scale": {"turns": true, "major": {"count": 4}, "labels": {"texts": ["a", "b", "c", "d", "e"]}})",
       "\"e\", left out"},
      {"\"knob\": {}, \"scale\": {\"zones\": [{\"colour\": \"#FF0000\"},\n{\"colour\": "
       "\"#FF0000\", \"radius\": 70}]}",
       "line 2: 'scale.zones' in entry 2 reaches"}};
  for (const auto& [keys, message] : cases)
    EXPECT_THAT(drawn(R"({"size": [101, 101], )" + keys + "}").said, HasSubstr(message));
}

TEST(GaugeFaults, AFullCircleKeepsItsLastText) {
  const auto dial = [](const std::string& texts) {
    return drawn(R"({"size": [121, 121], "from": 0, "to": 360, "steps": 2, "needle": {},
      "scale": {"major": {"count": 4}, "labels": {"texts": [)" +
                 texts + "]}}}")
        .view(0)
        .pixels;
  };
  const std::vector<Rgba> closed = dial(R"("N", "E", "S", "W", "N")");
  EXPECT_TRUE(dial(R"("N", "E", "S", "W")") == closed);
  EXPECT_TRUE(dial(R"("", "E", "S", "W", "N")") == closed);
}

TEST(GaugeFaults, AWindowShowsWhatTheWholeDialHasThere) {
  const auto dial = [](int height) {
    return drawn(
        fmt::format(R"({{"size": [121, {}], "pivot": [60, 60], "from": 0, "to": -180, "steps": 3,
      "scale": {{"turns": true, "radius": 58, "major": {{"count": 4}}, "line": 2, "labels": {{}}}}}})",
                    height));
  };
  const Drawn window = dial(35);
  const Drawn whole = dial(121);
  EXPECT_EQ(window.said, "");
  for (std::size_t frame = 1; frame <= 3; ++frame) {
    std::vector<Rgba> top = whole.view(frame).pixels;
    top.resize(121 * 35);
    EXPECT_TRUE(window.view(frame).pixels == top) << frame;
  }
}

TEST(GaugeFaults, OutwardLabelsAreUprightAtTheTop) {
  const Drawn gauge =
      drawn(R"({"size": [61, 30], "pivot": [30, 100], "from": 0, "to": -270, "steps": 4,
    "scale": {"turns": true, "radius": 98, "major": {"count": 4},
    "labels": {"outward": true, "colour": "#00FF00", "texts": ["F", "F", "F", "F", "F"]}, "colour": "#0000FF"}})");
  EXPECT_EQ(gauge.said, "");
  EXPECT_GT(green_dots(gauge.view(1)), 5);
  for (std::size_t frame = 2; frame <= 4; ++frame)
    EXPECT_TRUE(gauge.view(frame).pixels == gauge.view(1).pixels) << frame;
}

TEST(GaugeFaults, ARoseMayBeLargerThanItsWindow) {
  const Drawn gauge = drawn(R"({"size": [3, 1], "pivot": [1, 1], "from": 0, "to": 180, "steps": 2,
    "background": "#000000", "rose": "level.png"})",
                            {}, picture_of("RRR/.../BGY"));
  EXPECT_EQ(art_of(gauge.view(1)), "RRR");
  EXPECT_EQ(art_of(gauge.view(2)), "YGB");
}

TEST(GaugeFaults, ANeedleMayStartAwayFromThePivot) {
  const Drawn gauge = drawn(R"({"size": [7, 1], "pivot": [0, 0], "from": 90, "to": 91, "steps": 2,
    "needle": {"tail": -2.5, "length": 5.5, "width": 1, "colour": "#FF0000"}})");
  EXPECT_EQ(art_of(gauge.view(1)), "...RRR.");
}

TEST(GaugeFaults, TooManyPixelsAskForFewerSteps) {
  EXPECT_THAT(error_of([] { drawn(R"({"size": [2000, 2000], "needle": {}})"); }),
              HasSubstr("fewer 'steps', at most 15"));
}

class GaugesOnScreen : public Cli {
 protected:
  /// Gives the messages, and leaves the screen in `picture`.
  std::string show(const std::string& head, const std::string& commands,
                   const std::string& picture) {
    dir_.write("p.kmc",
               "eDIPTFT43-A\n" + head +
                   "\nInstrument: 1 <a.gauge>\nPowerOnMacro:\n#TC 0\n#IP 1,10,10,1,0,0,10\n" +
                   commands);
    const Outcome outcome = call({"preview", "p.kmc", "-o", picture});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.err;
  }
};

TEST_F(GaugesOnScreen, AnyRunOfValuesLeavesWhatTheLastAloneDoes) {
  int compared = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    RandomGauges random(seed);
    const Size size{random.between(40, 70), random.between(40, 70)};
    Picture face = Picture::filled(size, rgba(40, 40, 90));
    const int holes = random.between(0, 30);
    for (int i = 0; i < holes; ++i) {
      const auto alpha = static_cast<std::uint8_t>(random.chance(50) ? 0 : random.between(1, 254));
      const int start = random.between(0, static_cast<int>(area(size)) - 20);
      for (Rgba& colour : std::span(face.pixels).subspan(start, 20)) colour.a = alpha;
    }
    dir_.write("face.png", write_png(face));
    const std::string track = random.track(size);
    dir_.write("a.gauge", fmt::format(R"({{"face": "face.png", "steps": 11, {}, {}}})", track,
                                      random.moving_part()));
    const std::string matte = random.chance(60) ? "Matte: $1C2638" : "";
    std::string run;
    std::string last;
    for (int i = 0; i < 6; ++i) {
      last = fmt::format("#IA 1,{}\n", random.between(0, 10));
      run += last;
    }
    if (show(matte, run, "run.png").find("stay on the screen") != std::string::npos) {
      EXPECT_EQ(matte, "") << seed;
      continue;
    }
    show(matte, last, "last.png");
    EXPECT_TRUE(dir_.read("run.png") == dir_.read("last.png")) << seed;
    ++compared;
  }
  EXPECT_GT(compared, 20);
}

TEST_F(GaugesOnScreen, TouchOnOneThatRunsCounterClockwiseIsAWarning) {
  dir_.write("a.gauge", R"({"size": [41, 41], "from": 90, "to": -90, "steps": 2, "needle": {}})");
  EXPECT_THAT(show("", "#A+ 1", "a.png"), HasSubstr("-Wgauge-touch"));
  EXPECT_THAT(show("", "Macro: 1\n#A+ 1", "a.png"), HasSubstr("-Wgauge-touch"));
  EXPECT_EQ(show("", "#BR 1,0,0,50,9,0,10,1\n#AB 1", "a.png"), "");
  dir_.write("a.gauge", R"({"size": [41, 41], "from": -90, "to": 90, "steps": 2, "needle": {}})");
  EXPECT_EQ(show("", "#A+ 1", "a.png"), "");
}

TEST(GaugeZones, OneAcrossTheStartOfAFullCircleGoesTheShortWay) {
  const Picture view = drawn(R"({"size": [101, 101], "from": 0, "to": 360, "needle": {"length": 9},
      "scale": {"max": 360, "radius": 50, "zones": [{"from": 330, "to": 30, "colour": "#00FF00"}]}})")
                           .view(0);
  EXPECT_GT(view.at(45, 3).g, 200);
  EXPECT_GT(view.at(55, 3).g, 200);
  EXPECT_EQ(view.at(50, 97).g, 0);
}

TEST(GaugeZones, MoveFromUnderAStraightTrack) {
  const Drawn gauge = drawn(R"({"size": [160, 70], "start": [10, 25], "end": [150, 25],
      "scale": {"colour": "#FF0000", "major": {"count": 1}, "zones": [{"to": 25, "colour": "#00FF00"}]},
      "arc": {"colour": "#FF0000", "track": "#0000FF"}})");
  EXPECT_EQ(gauge.said, "");
  // A quarter of 140 dots, 5 wide, less its soft edges.
  EXPECT_GT(green_dots(gauge.view(1)), 32 * 4);
}

}  // namespace
}  // namespace edipc::test
