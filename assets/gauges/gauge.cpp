#include "assets/gauges/gauge.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/fonts/font_finder.h"
#include "assets/gauges/json_fields.h"
#include "support/os/disk.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc::gauges {
namespace {

constexpr double kLongestLength = 10000;
constexpr double kLargestValue = 1e9;
constexpr Rgba kNeedleRed{255, 64, 48};

std::optional<double> length_in(const Fields& fields, const std::string& key) {
  return fields.number(key, 0, kLongestLength);
}

std::optional<double> radius_in(const Fields& fields) {
  return fields.number("radius", -kLongestLength, kLongestLength);
}

/// Where a gauge's files may be, in the order of looking.
using Folders = std::vector<Path>;

/// As in a source, the name may have another letter case than the disk's.
Path match_name(const Path& name, const Path& folder) {
  const std::string below = name.relative_path().string();
  Path path = name.has_root_directory() ? name.root_path() : folder;
  for (const std::string_view part : split(below, '/')) {
    Path next = path / part;
    if (!os::exists(next)) {
      for (const std::string& entry : os::names_in(path)) {
        if (fold_case(entry) == fold_case(part)) next = path / entry;
      }
    }
    path = next;
  }
  return path;
}

Path file_in(const Fields& fields, const std::string& key, const Folders& folders) {
  std::string name = fields.text(key);
  if (name.empty()) return {};
  std::ranges::replace(name, '\\', '/');
  for (const Path& folder : folders) {
    Path path = match_name(name, folder);
    if (os::exists(path)) return path;
  }
  const std::string missing = printable(match_name(name, folders[0]).string());
  fields.refuse(key, fmt::format("names {}, which is not there", missing),
                "if it is in another folder, name that with -I");
}

Ticks read_ticks(const std::optional<Fields>& given, Ticks usual) {
  if (!given) return {};
  return {given->whole("count", 1, 100).value_or(usual.count),
          length_in(*given, "length").value_or(usual.length),
          length_in(*given, "width").value_or(usual.width),
          given->colour("colour").value_or(usual.colour)};
}

/// With as few decimals as tell all values exactly, but at most three.
std::vector<std::string> numbered_labels(double least, double most, int steps) {
  std::vector<std::string> texts;
  for (int i = 0; i <= steps; ++i)
    texts.push_back(fmt::format("{:.3f}", least + (most - least) * i / steps + 1e-9));
  while (std::ranges::all_of(
      texts, [](const std::string& text) { return text.ends_with('0') || text.ends_with('.'); })) {
    const bool last = texts[0].ends_with('.');
    for (std::string& text : texts) text.pop_back();
    if (last) break;
  }
  return texts;
}

Labels read_labels(const Fields& given, const Folders& folders, Rgba colour) {
  Labels labels{.family = given.has("font") ? given.text("font") : "Liberation Sans",
                .em = given.whole("em", 1, 200).value_or(13),
                .bold = given.flag("bold"),
                .radius = radius_in(given),
                .colour = given.colour("colour").value_or(colour),
                .texts = given.texts("texts")};
  if (is_font_file_name(labels.family)) labels.file = file_in(given, "font", folders);
  return labels;
}

Scale read_scale(const Fields& given, const Folders& folders) {
  const double least = given.number("min", -kLargestValue, kLargestValue).value_or(0);
  const double most = given.number("max", -kLargestValue, kLargestValue).value_or(100);
  if (least == most) given.refuse("max", "must differ from 'min'");
  const Rgba colour = given.colour("colour").value_or(kWhite);
  const Fields::Keys tick_keys = {"count", "length", "width", "colour"};
  Scale scale{.radius = radius_in(given),
              .major = read_ticks(given.object("major", tick_keys), {10, 10, 2, colour}),
              .minor = read_ticks(given.object("minor", tick_keys), {5, 5, 1, colour}),
              .turns = given.flag("turns")};
  for (const Fields& zone : given.objects("zones", {"from", "to", "colour", "width", "radius"})) {
    const auto share = [&](const char* key, double usual) {
      return (zone.number(key, std::min(least, most), std::max(least, most)).value_or(usual) -
              least) /
             (most - least);
    };
    if (!zone.has("colour")) zone.refuse("colour", "is missing");
    const double from = share("from", least);
    const double to = share("to", most);
    scale.bands.push_back({radius_in(zone), length_in(zone, "width").value_or(5),
                           zone.colours("colour"), std::min(from, to), std::max(from, to)});
  }
  if (const std::optional<double> line = length_in(given, "line"))
    scale.bands.push_back({.width = *line, .colours = {colour}});
  if (const auto labels =
          given.object("labels", {"font", "em", "bold", "colour", "radius", "texts"})) {
    scale.labels = read_labels(*labels, folders, colour);
    if (!labels->has("texts"))
      scale.labels->texts = numbered_labels(least, most, std::max(scale.major.count, 1));
  }
  return scale;
}

void read_moving_parts(const Fields& top, const Folders& folders, Gauge& gauge) {
  gauge.rose = file_in(top, "rose", folders);
  if (top.is_text("needle")) {
    gauge.needle_picture = file_in(top, "needle", folders);
  } else if (const auto given = top.object("needle", {"length", "tail", "width", "tip_width",
                                                      "colour", "hub", "hub_colour"})) {
    const Rgba colour = given->colour("colour").value_or(kNeedleRed);
    gauge.needle = {length_in(*given, "length"),
                    length_in(*given, "tail").value_or(0),
                    length_in(*given, "width").value_or(5),
                    length_in(*given, "tip_width").value_or(1),
                    length_in(*given, "hub").value_or(0),
                    colour,
                    given->colour("hub_colour").value_or(colour)};
  }
  if (const auto given =
          top.object("knob", {"radius", "size", "colour", "outline", "outline_colour"})) {
    gauge.knob = {radius_in(*given), length_in(*given, "size").value_or(16),
                  length_in(*given, "outline").value_or(0),
                  given->colour("colour").value_or(kWhite),
                  given->colour("outline_colour").value_or(kBlack)};
  }
  if (const auto given = top.object("arc", {"radius", "width", "colour", "track", "round"})) {
    gauge.arc = {.radius = radius_in(*given),
                 .width = length_in(*given, "width").value_or(10),
                 .colours = given->has("colour") ? given->colours("colour") : std::vector{kWhite},
                 .round = given->flag("round")};
    gauge.arc_track = given->colour("track");
  }
  if (!top.has("needle") && !top.has("rose") && !gauge.knob && !gauge.arc &&
      !(gauge.scale && gauge.scale->turns))
    top.refuse("needle", "is missing, and nothing else moves", "give a needle, knob, rose or arc");
}

void read_track(const Fields& top, Gauge& gauge) {
  gauge.pivot = top.spot("pivot");
  gauge.from = top.number("from", -720, 720).value_or(-135);
  gauge.to = top.number("to", -720, 720).value_or(135);
  if (gauge.from == gauge.to || std::abs(gauge.to - gauge.from) > 360)
    top.refuse("to", "must differ from 'from', by at most 360 degrees");
  if (!top.has("start") && !top.has("end")) return;
  for (const char* key : {"start", "end"}) {
    if (!top.has(key)) top.refuse(key, "is missing", "a straight scale has a start and an end");
  }
  for (const char* key : {"pivot", "from", "to", "rose"}) {
    if (top.has(key)) top.refuse(key, "has no meaning on a straight scale");
  }
  const auto& [start, end] = gauge.line.emplace(*top.spot("start"), *top.spot("end"));
  if (std::abs(start.x - end.x) + std::abs(start.y - end.y) < 1)
    top.refuse("end", "must differ from 'start'");
}

}  // namespace

bool is_gauge_name(const Path& file) {
  return equals_ignoring_case(file.extension().string(), ".gauge");
}

std::vector<Path> Gauge::files() const {
  std::vector<Path> all{face, rose, needle_picture, cover};
  if (scale && scale->labels) {
    const FontFace font = scale->labels->file.empty()
                              ? find_font(scale->labels->family, {scale->labels->bold}).face
                              : FontFace{scale->labels->file};
    if (font.built_in.empty()) all.push_back(font.file);
  }
  std::erase(all, Path());
  return all;
}

Gauge read_gauge(ByteView content, const Path& folder, const Context& context) {
  constexpr double kLargestSide = 2000;
  const Fields top(content,
                   {"size", "pivot", "from", "to", "start", "end", "steps", "background", "face",
                    "scale", "rose", "arc", "needle", "knob", "cover"},
                   context);
  Folders folders = context.folders;
  folders.insert(folders.begin(), folder);
  Gauge gauge{.steps = top.whole("steps", 2, 255).value_or(101),
              .background = top.colour("background"),
              .face = file_in(top, "face", folders),
              .cover = file_in(top, "cover", folders)};
  if (const std::optional<Spot> size = top.spot("size")) {
    gauge.size = {static_cast<int>(size->x), static_cast<int>(size->y)};
    if (std::min(size->x, size->y) < 1 || std::max(size->x, size->y) > kLargestSide ||
        gauge.size->width != size->x || gauge.size->height != size->y)
      top.refuse("size", fmt::format("must be two whole numbers from 1 to {}", kLargestSide));
  }
  read_track(top, gauge);
  if (const auto scale = top.object("scale", {"radius", "min", "max", "colour", "line", "major",
                                              "minor", "zones", "labels", "turns"})) {
    gauge.scale = read_scale(*scale, folders);
    if (gauge.scale->turns && gauge.line)
      scale->refuse("turns", "has no meaning on a straight scale");
  }
  read_moving_parts(top, folders, gauge);
  if (!gauge.size && gauge.face.empty() && gauge.rose.empty() && gauge.needle_picture.empty())
    top.refuse("size", "is missing", "without a picture, give it as in [201, 201]");
  return gauge;
}

}  // namespace edipc::gauges
