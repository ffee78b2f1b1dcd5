#include "simulator/actions/touch.h"

#include "simulator/actions/gauges.h"
#include "simulator/actions/keyboard.h"
#include "simulator/actions/keys.h"
#include "simulator/actions/macros.h"
#include "simulator/actions/menus.h"
#include "simulator/drawing/inks.h"
#include "simulator/drawing/lines.h"

namespace edipc::sim {
namespace {

enum Event { kRelease, kPress, kDrag };
enum Report { kNever, kOnRelease, kAlways };

/// Runs the macro of that number, or if there is none tells the host.
void report(Machine& m, ObjectKind kind, int code) {
  if (code == 0) return;
  if (trigger(m, kind, code)) {
    m.ram.automatic.reset();
  } else {
    m.reply(kind == ObjectKind::kMenuMacro ? 'N' : 'A', {code});
  }
}

/// The area under the finger, unless a macro has removed it since.
TouchArea* live(Machine& m) {
  const auto found = std::ranges::find(m.ram.touch_areas, m.ram.held->serial, &TouchArea::serial);
  return found != m.ram.touch_areas.end() ? &*found : nullptr;
}

void send_touch(Machine& m, Event event, Point point) {
  if (m.device.link.short_touch_replies) {
    m.reply('H', {event, point.x, point.y});
  } else {
    m.reply('H', {event, point.x, point.x >> 8, point.y, point.y >> 8});
  }
}

void follow(Machine& m, const TouchArea& area, Event event, Point from, Point to) {
  const auto inside = [&](Point p) {
    return Point{std::clamp(p.x, area.area.left, area.area.right),
                 std::clamp(p.y, area.area.top, area.area.bottom)};
  };
  to = inside(to);
  m.draw_as(area.origin);
  if (area.kind == Op::kFreeArea) send_touch(m, event, to);
  if (area.kind == Op::kDrawingArea && event != kRelease) {
    ToolSettings pen = m.ram.settings[Tool::kLine];
    pen.set(Role::kForeground, area.definition.get(Role::kForeground, pen[Role::kForeground]));
    const int width = std::clamp(area.definition.get(Role::kThickness), 1, 15);
    draw_lines(m.ram.canvas, {inside(from), to}, {ink_of(m, pen, Role::kForeground)},
               {width, width});
  }
  if (area.kind == Op::kMenuKey && event == kDrag) mark_item_at(m, *m.ram.finger);
  if (area.kind != Op::kGaugeByTouch || !m.ram.gauges.contains(area.gauge)) return;
  const int before = m.ram.gauges[area.gauge].value;
  if (event != kRelease) touch_gauge(m, area.gauge, to);
  const int when = m.ram.settings[Role::kGaugeReport];
  const bool changed = m.ram.gauges[area.gauge].value != before;
  if ((when == kAlways && changed) || (when == kOnRelease && event == kRelease))
    send_gauge(m, area.gauge);
}

void press(Machine& m, TouchArea& key) {
  if (key.kind == Op::kSwitch) {
    if (key.group != 0 || !key.on) {
      turn_on(m, key);
    } else {
      turn_off(m, key);
    }
    report(m, ObjectKind::kTouchMacro, key.on ? key.down : key.up);
    return;
  }
  if (key.kind != Op::kKey && key.kind != Op::kMenuKey) return;
  if (m.ram.settings[Role::kAutoInvert] != 0) turn_on(m, key);
  report(m, ObjectKind::kTouchMacro, key.down);
  if (key.kind != Op::kMenuKey) return;
  if (m.ram.menus_ask_first) {
    m.reply('T', ByteView());
  } else {
    open_key_menu(m, key);
  }
}

std::string_view name_of_kind(const TouchArea& area) {
  switch (area.kind) {
    case Op::kKey:
      return "key";
    case Op::kSwitch:
      return "switch";
    case Op::kMenuKey:
      return "menu";
    case Op::kDrawingArea:
      return "drawing";
    case Op::kFreeArea:
      return "free";
    default:
      return area.gauge.second ? "instrument" : "bargraph";
  }
}

}  // namespace

Point through_panel(const Machine& m, Point point) {
  if (m.ram.settings[Role::kTouchTurned] == 0) return point;
  return {m.device.screen.width - 1 - point.x, m.device.screen.height - 1 - point.y};
}

std::vector<TouchAreaView> touch_area_views(const Machine& m) {
  std::vector<TouchAreaView> views;
  views.reserve(m.ram.keyboard.keys.size() + m.ram.touch_areas.size());
  for (const KeyboardKey& key : m.ram.keyboard.keys)
    views.push_back({key.area, "keyboard", key.code, 0});
  for (const TouchArea& area : m.ram.touch_areas) {
    const int down = area.kind == Op::kGaugeByTouch ? area.gauge.first : area.down;
    views.push_back({area.area, name_of_kind(area), down, area.up});
  }
  return views;
}

void touch(Machine& m, Point point) {
  Ram& ram = m.ram;
  if (ram.settings[Role::kTouchEnabled] == 0) return;
  point = through_panel(m, point);
  const std::optional<Point> before = std::exchange(ram.finger, point);
  if (before) {
    if (ram.held && *before != point && live(m) != nullptr)
      follow(m, *ram.held, kDrag, *before, point);
    return;
  }
  // Of areas that overlap, the newest is on top (assumed).
  const auto hit = std::find_if(ram.touch_areas.rbegin(), ram.touch_areas.rend(),
                                [&](const TouchArea& area) { return area.area.contains(point); });
  if (hit == ram.touch_areas.rend()) return press_keyboard(m, point);
  ram.held = *hit;
  press(m, *hit);
  follow(m, *ram.held, kPress, point, point);
}

void release(Machine& m) {
  const std::optional<Point> point = std::exchange(m.ram.finger, std::nullopt);
  if (!m.ram.held) return release_keyboard(m);
  TouchArea* key = live(m);
  const TouchArea held = *std::exchange(m.ram.held, std::nullopt);
  const int item = held.kind == Op::kMenuKey ? close_menu(m) : 0;
  if (key == nullptr) return;
  follow(m, held, kRelease, *point, *point);
  if (held.kind != Op::kKey && held.kind != Op::kMenuKey) return;
  if (m.ram.settings[Role::kAutoInvert] != 0 && key->on) turn_off(m, *key);
  if (item > 0) {
    report(m, ObjectKind::kMenuMacro, (held.definition.get(Role::kMenuCode) + item - 1) & 0xFF);
  } else {
    report(m, ObjectKind::kTouchMacro, held.up);
  }
}

}  // namespace edipc::sim
