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

/// With as few decimals as tell all values exactly, but past three only to tell them apart.
std::vector<std::string> numbered_labels(double least, double most, int steps) {
  constexpr int kMostDecimals = 9;
  int decimals = 3;
  double last_digit = 1e-3;
  while (decimals < kMostDecimals && std::abs(most - least) / steps < 0.999 * last_digit) {
    ++decimals;
    last_digit /= 10;
  }
  std::vector<std::string> texts;
  for (int i = 0; i <= steps; ++i) {
    // The small addition keeps a minus from a value that is all but 0.
    const double value = least + (most - least) * i / steps + last_digit * 1e-6;
    texts.push_back(fmt::format("{:.{}f}", value, decimals));
  }
  const auto ends_in_zero = [](const std::string& text) { return text.ends_with('0'); };
  while (decimals > 0 && std::ranges::all_of(texts, ends_in_zero)) {
    --decimals;
    const std::size_t cut = decimals == 0 ? 2 : 1;
    for (std::string& text : texts) text.resize(text.size() - cut);
  }
  return texts;
}

std::vector<Labels::Text> spread_from_end_to_end(const std::vector<std::string>& texts) {
  if (texts.size() == 1) return {{texts[0], 0.5}};
  std::vector<Labels::Text> spread;
  const int last = static_cast<int>(texts.size()) - 1;
  for (int i = 0; i <= last; ++i) spread.push_back({texts[i], 1.0 * i / last});
  return spread;
}

/// A list for a full circle may name the place where it closes once or twice. Twice is meant if its
/// ends agree, or if only then all texts stand at major ticks.
void spread_round_circle(Labels& labels, std::vector<std::string> texts, int major_steps) {
  const int count = static_cast<int>(texts.size());
  if (count < 2) {
    labels.texts = spread_from_end_to_end(texts);
    return;
  }
  const bool once_fits = major_steps > 0 && major_steps % count == 0;
  const bool twice_fits = major_steps > 0 && major_steps % (count - 1) == 0 && count > 2;
  const bool one_is_blank = texts.front().empty() || texts.back().empty();
  const bool twice = texts.front() == texts.back() || (!once_fits && (twice_fits || one_is_blank));
  if (!twice) texts.emplace_back();
  if (texts.front().empty()) texts.front() = texts.back();
  if (texts.back() != texts.front()) labels.left_out = printable(texts.back());
  labels.texts = spread_from_end_to_end(texts);
  labels.texts.pop_back();
}

Labels read_labels(const Fields& given, const Folders& folders, Rgba colour) {
  Labels labels{.family = given.has("font") ? given.text("font") : "Liberation Sans",
                .em = given.whole("em", 1, 200).value_or(13),
                .bold = given.flag("bold"),
                .radius = radius_in(given),
                .colour = given.colour("colour").value_or(colour),
                .outward = given.flag("outward"),
                .name = given.name(),
                .font_name = given.name_of("font")};
  if (is_font_file_name(labels.family)) labels.file = file_in(given, "font", folders);
  return labels;
}

/// The values at the ends of a scale.
struct ValueRange {
  double least;
  double most;
};

/// Its `from` may lie above its `to`.
Band read_zone(const Fields& zone, ValueRange values) {
  const auto share_of = [&](const char* key, double usual) {
    const auto [low, high] = std::minmax(values.least, values.most);
    const double value = zone.number(key, -kLargestValue, kLargestValue).value_or(usual);
    if (value < low || value > high) {
      zone.refuse(key, fmt::format("must be a number from {} to {}, not {}", low, high, value),
                  "zones count in the values from the scale's 'min' to its 'max'");
    }
    return (value - values.least) / (values.most - values.least);
  };
  if (!zone.has("colour")) zone.refuse("colour", "is missing");
  const double from = share_of("from", values.least);
  const double to = share_of("to", values.most);
  return {.radius = radius_in(zone),
          .width = length_in(zone, "width").value_or(5),
          .colours = zone.colours("colour"),
          .from = from,
          .to = to,
          .name = zone.name()};
}

/// On a full circle, a zone from 330 to 30 goes the short way, and so is two bands.
std::vector<Band> across_start(Band zone) {
  Band second = zone;
  zone.to = 1;
  second.from = 0;
  return {zone, second};
}

Scale read_scale(const Fields& given, const Folders& folders, const Gauge& gauge) {
  const ValueRange values{given.number("min", -kLargestValue, kLargestValue).value_or(0),
                          given.number("max", -kLargestValue, kLargestValue).value_or(100)};
  if (values.least == values.most) given.refuse("max", "must differ from 'min'");
  const Rgba colour = given.colour("colour").value_or(kWhite);
  const Fields::Keys tick_keys = {"count", "length", "width", "colour"};
  Scale scale{.radius = radius_in(given),
              .major = read_ticks(given.object("major", tick_keys), {10, 10, 2, colour}),
              .minor = read_ticks(given.object("minor", tick_keys), {5, 5, 1, colour}),
              .turns = given.flag("turns"),
              .name = given.name()};
  if (scale.turns && gauge.line) given.refuse("turns", "has no meaning on a straight scale");
  const bool full_circle = scale.turns || (!gauge.line && std::abs(gauge.to - gauge.from) == 360);
  for (const Fields& entry : given.objects("zones", {"from", "to", "colour", "width", "radius"})) {
    Band zone = read_zone(entry, values);
    const double backwards = zone.from - zone.to;
    if (full_circle && backwards > 0.5 && backwards < 1) {
      std::ranges::move(across_start(zone), std::back_inserter(scale.bands));
      continue;
    }
    if (backwards > 0) std::swap(zone.from, zone.to);
    scale.bands.push_back(std::move(zone));
  }
  if (const std::optional<double> line = length_in(given, "line"))
    scale.bands.push_back({.width = *line, .colours = {colour}, .name = given.name_of("line")});

  const std::optional<Fields> fields =
      given.object("labels", {"font", "em", "bold", "colour", "radius", "texts", "outward"});
  if (!fields) return scale;
  Labels& labels = scale.labels.emplace(read_labels(*fields, folders, colour));
  if (labels.outward && !scale.turns) fields->refuse("outward", "needs a scale that 'turns'");
  if (!fields->has("texts")) {
    const int steps = std::max(scale.major.count, 1);
    labels.texts = spread_from_end_to_end(numbered_labels(values.least, values.most, steps));
    // 360 degrees are 0 degrees.
    if (full_circle) labels.texts.pop_back();
  } else if (full_circle) {
    spread_round_circle(labels, fields->texts("texts"), scale.major.count);
  } else {
    labels.texts = spread_from_end_to_end(fields->texts("texts"));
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
                    given->number("tail", -kLongestLength, kLongestLength).value_or(0),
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
                 .round = given->flag("round"),
                 .name = given->name()};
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
  const Fields::Keys keys = {"size", "pivot", "from",       "to",   "start",
                             "end",  "steps", "background", "face", "scale",
                             "rose", "arc",   "needle",     "knob", "cover"};
  const Fields top(content, keys, context);
  Folders folders = context.folders;
  folders.insert(folders.begin(), folder);
  Gauge gauge{.steps = top.whole("steps", 2, 255).value_or(101),
              .background = top.colour("background"),
              .face = file_in(top, "face", folders),
              .cover = file_in(top, "cover", folders)};
  for (const std::string& key : keys) gauge.names[key] = top.name_of(key);
  if (const std::optional<Spot> size = top.spot("size")) {
    gauge.size = {static_cast<int>(size->x), static_cast<int>(size->y)};
    if (std::min(size->x, size->y) < 1 || std::max(size->x, size->y) > kLargestSide ||
        gauge.size->width != size->x || gauge.size->height != size->y)
      top.refuse("size", fmt::format("must be two whole numbers from 1 to {}", kLargestSide));
  }
  read_track(top, gauge);
  if (const auto scale = top.object("scale", {"radius", "min", "max", "colour", "line", "major",
                                              "minor", "zones", "labels", "turns"})) {
    gauge.scale = read_scale(*scale, folders, gauge);
  }
  read_moving_parts(top, folders, gauge);
  const bool has_picture =
      top.has("face") || top.has("rose") || top.has("cover") || top.is_text("needle");
  if (!gauge.size && !has_picture)
    top.refuse("size", "is missing", "without a picture, give it as in [201, 201]");
  return gauge;
}

}  // namespace edipc::gauges
