// An instrument as a .gauge file describes it. See docs/gauges.md.
//
// Values lie along a *track*, an arc about a pivot or a straight line. A *share* is a place along
// it, from 0 to 1, and a *radius* one across it. read_gauge gives what the file says, a Layout
// fills in the lengths that it leaves open, and render_gauge draws a background and a frame for
// each step. What the screen will not show as described is a *fault*, and becomes a warning. The
// `name` of a part is how such a message starts: "line 3: 'scale.labels'".
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <optional>

#include "assets/colour.h"
#include "assets/fonts/rasterise.h"

namespace edipc::gauges {

/// In dots; whole numbers are the middles of pixels.
struct Spot {
  double x = 0;
  double y = 0;
};

/// A stripe along the track. `radius` is its outer edge.
struct Band {
  std::optional<double> radius{};
  double width = 0;
  /// Several are spread evenly along it.
  std::vector<Rgba> colours{};
  /// Shares of the track.
  double from = 0;
  double to = 1;
  bool round = false;
  std::string name{};
};

struct Ticks {
  /// Of the steps between them; 0 for no ticks.
  int count = 0;
  double length = 0;
  double width = 0;
  Rgba colour = kWhite;
};

struct Labels {
  struct Text {
    std::string text;
    double share;
  };

  /// An installed family, unless `file` is set.
  std::string family{};
  Path file{};
  int em = 0;
  bool bold = false;
  std::optional<double> radius{};
  Rgba colour = kWhite;
  std::vector<Text> texts{};
  /// On a scale that turns, each is upright when it passes the top.
  bool outward = false;
  /// A last text that has no place, because a full circle ends where it starts.
  std::string left_out{};
  std::string name{};
  std::string font_name{};
};

struct Scale {
  std::optional<double> radius{};
  std::vector<Band> bands{};
  Ticks major{};
  Ticks minor{};
  std::optional<Labels> labels{};
  bool turns = false;
  std::string name{};

  [[nodiscard]] double tick_length() const { return std::max(major.length, minor.length); }
  /// Between all ticks, major and minor.
  [[nodiscard]] int tick_steps() const {
    return std::max(major.count, 1) * std::max(minor.count, 1);
  }
};

struct Needle {
  std::optional<double> length{};
  /// Behind the pivot; below 0, the needle starts away from it.
  double tail = 0;
  double width = 0;
  double tip_width = 0;
  double hub = 0;
  Rgba colour{};
  Rgba hub_colour{};
};

struct Knob {
  std::optional<double> radius{};
  double size = 0;
  double outline = 0;
  Rgba colour{};
  Rgba outline_colour{};

  [[nodiscard]] double outer_size() const { return size + 2 * outline; }
};

struct Gauge {
  std::optional<Size> size{};
  std::optional<Spot> pivot{};
  /// Degrees clockwise from the top.
  double from = 0;
  double to = 0;
  /// The ends of a straight track.
  std::optional<std::pair<Spot, Spot>> line{};
  int steps = 0;
  std::optional<Rgba> background{};
  /// Pictures, in the order of drawing; empty for none.
  Path face{};
  Path rose{};
  Path needle_picture{};
  Path cover{};
  std::optional<Scale> scale{};
  std::optional<Band> arc{};
  std::optional<Rgba> arc_track{};
  std::optional<Needle> needle{};
  std::optional<Knob> knob{};
  /// Of the file's outermost keys.
  std::map<std::string, std::string> names{};

  /// The pictures and the font that it is made of.
  [[nodiscard]] std::vector<Path> files() const;
};

/// What a gauge takes from the source or the command line that names it.
struct Context {
  /// Where its files are looked for after its own folder.
  std::vector<Path> folders{};
  /// For a file that is not Unicode; empty means Windows-1252.
  std::string encoding{};
  /// Gives the value of an expression of the source's language. Throws InputError.
  std::function<int(const std::string&)> evaluate{};
};

/// Whether a constant with this value more likely numbers one of the display's first colours, as
/// WHITE does, than it stands for a $RRGGBB that is all but black.
constexpr bool is_colour_number(int value) { return value >= 1 && value <= 16; }

bool is_gauge_name(const Path& file);

/// File names count from `folder`. An error names the line and the key, but not the file.
Gauge read_gauge(ByteView content, const Path& folder, const Context& context = {});

}  // namespace edipc::gauges
