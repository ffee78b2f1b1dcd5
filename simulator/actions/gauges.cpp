#include "simulator/actions/gauges.h"

#include <cmath>

#include "assets/formats/instrument.h"
#include "simulator/actions/keys.h"
#include "simulator/drawing/borders.h"
#include "simulator/drawing/frames.h"
#include "simulator/drawing/inks.h"
#include "simulator/drawing/readout.h"

namespace edipc::sim {
namespace {

// The bits of a bargraph's type.
constexpr int kFramed = 1;
constexpr int kMarker = 2;
constexpr int kWithBorder = 4;
constexpr int kUsualMarkerWidth = 3;

double share_of(const Gauge& gauge) {
  return gauge.end == gauge.start ? 0
                                  : 1.0 * (gauge.value - gauge.start) / (gauge.end - gauge.start);
}

int rounded(double value) { return static_cast<int>(std::lround(value)); }

/// That much of `length`, rounded down (observed).
int part_of(const Gauge& gauge, int length) {
  return gauge.end == gauge.start
             ? 0
             : (gauge.value - gauge.start) * length / (gauge.end - gauge.start);
}

/// The bar's own axes, in which it grows to the right. It touches its frame (observed).
Placement bar_place(const Gauge& bar) {
  int angle = 0;
  if (bar.direction == Op::kBarUp) angle = 1;
  if (bar.direction == Op::kBarLeft) angle = 2;
  if (bar.direction == Op::kBarDown) angle = 3;
  return {inset(bar.area, (bar.type & kFramed) != 0 ? 1 : 0), angle};
}

void draw_bar(Machine& m, const Gauge& bar) {
  Canvas& canvas = m.ram.canvas;
  const Ink background = ink_of(m, bar.look, Role::kBackground);
  const Ink foreground = ink_of(m, bar.look, Role::kForeground);
  canvas.paint(bar.area, background);
  if ((bar.type & kFramed) != 0) canvas.outline(bar.area, ink_of(m, bar.look, Role::kOuter));

  const Placement place = bar_place(bar);
  const auto [length, breadth] = place.size();
  if (length <= 0 || breadth <= 0) return;
  Rect part = Rect::at({}, {part_of(bar, length), breadth});
  if ((bar.type & kMarker) != 0) {
    const int width = std::min(
        bar.look[Role::kThickness] > 0 ? bar.look[Role::kThickness] : kUsualMarkerWidth, length);
    part = Rect::at({part_of(bar, length - width), 0}, {width, breadth});
  }
  if ((bar.type & kWithBorder) == 0) {
    canvas.paint(place.to_screen(part),
                 Brush{foreground, background, bar.artwork.get(),
                       pattern_origin(m, place.to_screen(Rect::at({}, place.size())))});
  } else if (bar.artwork) {
    // The artwork's top leads: observed upwards and to the right, and assumed for the others.
    const int angle =
        std::array{3, 1, 0, 2}[static_cast<int>(bar.direction) - static_cast<int>(Op::kBarRight)];
    draw_border(m, place.to_screen(part), *bar.artwork, angle,
                {foreground, background, foreground});
  }
}

void draw_instrument(Machine& m, const Gauge& meter) {
  const Sprite& sprite = meter.instrument->sprite;
  const std::vector<Frame>& frames = sprite.frames;
  const Sprite overlay{.depth = sprite.depth, .transparent = meter.instrument->overlay_key()};
  const int positions = static_cast<int>(frames.size()) - 1;
  const Placement place(meter.area, meter.look[Role::kAngle]);
  for (const int index : {0, positions > 0 ? 1 + rounded(share_of(meter) * (positions - 1)) : 0}) {
    const Rect area = place.to_screen(Rect::at(frames[index].offset, frames[index].size));
    draw_frame(m, {area.left, area.top}, index == 0 ? sprite : overlay, frames[index], meter.look);
  }
}

void draw_gauge(Machine& m, Gauge& gauge) {
  if (gauge.direction == Op::kInstrument) {
    draw_instrument(m, gauge);
  } else {
    draw_bar(m, gauge);
  }
  if (gauge.readout) draw_readout(m, *gauge.readout, gauge.value);
}

void forget_gauge(Machine& m, GaugeId id) {
  m.ram.gauges.erase(id);
  std::erase_if(m.ram.touch_areas,
                [&](const TouchArea& a) { return a.kind == Op::kGaugeByTouch && a.gauge == id; });
}

void define_gauge(Machine& m, const Command& c, GaugeId id) {
  const int start = c.get(Role::kStartValue);
  Gauge gauge{.direction = c.spec->op,
              .start = start,
              .end = c.get(Role::kEndValue),
              .value = start,
              .type = c.get(Role::kType),
              .channel = c.get(Role::kChannel)};
  if (gauge.direction == Op::kInstrument) {
    gauge.instrument = m.load_instrument(c.get(Role::kPicture));
    if (!gauge.instrument) return;
    gauge.look.set(Role::kAngle, c.get(Role::kAngle));
    gauge.look.set(Role::kTransparency, 2);
    gauge.area = covered_by(*c.point(), gauge.instrument->sprite.frames[0].size, gauge.look);
  } else {
    gauge.area = *c.area();
    gauge.look = m.ram.settings[Tool::kBar];
    // The older displays give the pattern, or the marker's width, in the command itself.
    const std::optional<int> fill = c.find(Role::kPattern);
    const bool marker = (gauge.type & kMarker) != 0;
    if (fill) gauge.look.set(marker ? Role::kThickness : Role::kPattern, *fill);
    gauge.artwork = (gauge.type & kWithBorder) != 0
                        ? m.load(ObjectKind::kBorder, gauge.look[Role::kBorder])
                        : m.load(ObjectKind::kPattern, gauge.look[Role::kPattern]);
  }
  forget_gauge(m, id);
  m.ram.gauges[id] = gauge;
  draw_gauge(m, m.ram.gauges[id]);
}

void set_scale(Machine& m, const Command& c, GaugeId id, Gauge& gauge) {
  const std::optional<Scale> scale = parse_scale(m, c.tail);
  if (!scale) return;
  gauge.readout = {*scale, *c.point(),
                   m.ram.settings[id.second ? Tool::kInstrumentText : Tool::kBarText]};
  draw_readout(m, *gauge.readout, gauge.value);
}

}  // namespace

void set_gauge(Machine& m, GaugeId id, int value) {
  const auto found = m.ram.gauges.find(id);
  if (found == m.ram.gauges.end()) return;
  Gauge& gauge = found->second;
  gauge.value =
      std::clamp(value, std::min(gauge.start, gauge.end), std::max(gauge.start, gauge.end));
  if (gauge.sets_backlight) m.ram.brightness = std::min(gauge.value, 100);
  draw_gauge(m, gauge);
}

void touch_gauge(Machine& m, GaugeId id, Point point) {
  const auto found = m.ram.gauges.find(id);
  if (found == m.ram.gauges.end()) return;
  const Gauge& gauge = found->second;
  double share = 0;
  if (gauge.direction == Op::kInstrument) {
    share = share_at(*gauge.instrument,
                     Placement(gauge.area, gauge.look[Role::kAngle]).to_local(point));
  } else {
    const Placement place = bar_place(gauge);
    const int dx = point.x - place.anchor().x;
    const int dy = point.y - place.anchor().y;
    const int along = std::array{
        dx, -dx, -dy, dy}[static_cast<int>(gauge.direction) - static_cast<int>(Op::kBarRight)];
    share = 1.0 * along / std::max(place.size().width - 1, 1);
  }
  set_gauge(m, id, gauge.start + rounded(std::clamp(share, 0.0, 1.0) * (gauge.end - gauge.start)));
}

void send_gauge(Machine& m, GaugeId id) {
  if (m.ram.gauges.contains(id)) m.reply(id.second ? 'F' : 'B', {id.first, m.ram.gauges[id].value});
}

bool run_gauges(Machine& m, const Command& c) {
  const Op op = c.spec->op;
  if (op < Op::kBarRight || op > Op::kGaugeIsBacklight) return false;
  const GaugeId id{c.get(Role::kNumber), c.spec->tool != Tool::kBar};
  if (op <= Op::kInstrument) define_gauge(m, c, id);
  if (!m.ram.gauges.contains(id)) return true;
  Gauge& gauge = m.ram.gauges[id];
  if (op == Op::kGaugeSet) set_gauge(m, id, c[1]);
  if (op == Op::kGaugeRedraw) draw_gauge(m, gauge);
  if (op == Op::kGaugeSend) send_gauge(m, id);
  if (op == Op::kGaugeScale) set_scale(m, c, id, gauge);
  if (op == Op::kGaugeByTouch) add_touch_area(m, {.kind = op, .area = gauge.area, .gauge = id});
  if (op == Op::kGaugeFollowsInput) gauge.channel = c.get(Role::kChannel);
  if (op == Op::kGaugeIsBacklight) {
    gauge.sets_backlight = true;
    set_gauge(m, id, m.ram.brightness);
  }
  if (op == Op::kGaugeDelete) {
    if (c[1] != 0) erase(m, gauge.area);
    if (c[1] != 0 && gauge.readout) erase(m, gauge.readout->drawn);
    forget_gauge(m, id);
  }
  return true;
}

}  // namespace edipc::sim
