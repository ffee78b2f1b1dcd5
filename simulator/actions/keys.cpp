#include "simulator/actions/keys.h"

#include <fmt/core.h>

#include "simulator/drawing/borders.h"
#include "simulator/drawing/frames.h"
#include "simulator/drawing/inks.h"
#include "simulator/drawing/lettering.h"

namespace edipc::sim {
namespace {

constexpr int kInvertingMode = 3;

ByteView label_text(const Machine& m, const TouchArea& key) {
  ByteView text = key.definition.tail;
  if (key.kind != Op::kMenuKey) return text;
  text = text.first(std::ranges::find(text, '|') - text.begin());
  return m.device.markup != Markup::kColoured && !text.empty() ? text.subspan(1) : text;
}

void draw_label(Machine& m, const TouchArea& key, bool selected) {
  if (!key.font) return;
  const KeyLabel label = parse_key_label(label_text(m, key), m.device.markup);
  ToolSettings look = selected ? as_selected(key.label) : key.label;
  // Inverting, so that it shows on a filled border too (assumed).
  look.set(Role::kMode, kInvertingMode);
  draw_label_in(m, selected ? shifted_by_press(key.area, look) : key.area, label.align,
                m.expand(selected ? label.selected : label.normal), {*key.font, look});
}

void define_key(Machine& m, const Command& c) {
  const Settings& settings = m.ram.settings;
  TouchArea key{.kind = c.spec->op,
                .down = c.get(Role::kDownCode),
                .up = c.get(Role::kUpCode),
                .group = c.spec->op == Op::kSwitch ? settings[Role::kRadioGroup] : 0,
                .definition = c,
                .look = settings[c.spec->tool],
                .label = settings[Tool::kLabel],
                .origin = m.ram.canvas.origin};
  if (key.group != 0) key.up = 0;
  if (!parse_key_label(c.tail, m.device.markup).normal.empty()) key.font = font_of(m, key.label);
  if (c.spec->tool == Tool::kKey) {
    key.area = *c.area();
    key.artwork = m.load(ObjectKind::kBorder, key.look[Role::kBorder]);
  } else {
    const std::optional<int> picture = c.find(Role::kPicture);
    if (picture) key.look = settings[Tool::kPicture];
    if (!picture) key.look.set(Role::kTransparency, 2);
    key.artwork = picture ? m.load(ObjectKind::kPicture, *picture)
                          : m.load(ObjectKind::kButton, key.look[Role::kButton]);
    if (!key.artwork) return;
    key.area = covered_by(*c.point(), key.artwork->extent(), key.look);
  }
  draw_key(m, key, false);
  add_touch_area(m, std::move(key));
}

template <typename Test>
void remove_areas(Machine& m, bool erasing, const Test& test) {
  for (const TouchArea& area : m.ram.touch_areas) {
    if (erasing && test(area)) erase(m, area.area);
  }
  std::erase_if(m.ram.touch_areas, test);
}

bool has_code(const TouchArea& area, int code) {
  return code != 0 && (area.down == code || area.up == code);
}

void act_on_key(Machine& m, const Command& c) {
  for (TouchArea& key : m.ram.touch_areas) {
    if (!has_code(key, c[0])) continue;
    if (c.spec->op == Op::kKeyInvert) draw_key(m, key, key.on = !key.on);
    if (key.kind != Op::kSwitch) continue;
    if (c.spec->op == Op::kSwitchSet) set_switch(m, key, c[1] != 0);
    if (c.spec->op == Op::kSwitchSend) return m.reply('X', {c[0], key.on ? 1 : 0});
  }
}

void send_group(Machine& m, int group) {
  const auto active = std::ranges::find_if(
      m.ram.touch_areas, [&](const TouchArea& a) { return a.group == group && a.on; });
  m.reply('G', {group, active != m.ram.touch_areas.end() ? active->down : 0});
}

}  // namespace

ToolSettings as_selected(ToolSettings look) {
  constexpr int kDistance =
      static_cast<int>(Role::kSelectedForeground) - static_cast<int>(Role::kForeground);
  for (const Role role :
       {Role::kForeground, Role::kBackground, Role::kOuter, Role::kInner, Role::kFilling}) {
    look.set(role, look[static_cast<Role>(static_cast<int>(role) + kDistance)]);
  }
  return look;
}

Rect shifted_by_press(const Rect& key, const ToolSettings& look) {
  const auto offset = [&](Role role) { return look[role] < 8 ? look[role] : 8 - look[role]; };
  return Rect::at({key.left + offset(Role::kOffsetX), key.top + offset(Role::kOffsetY)},
                  key.size());
}

void draw_key(Machine& m, const TouchArea& key, bool selected) {
  m.draw_as(key.origin);
  // A TFT has colours for a selected key; the others invert it, unless it has a second picture.
  const bool recolours = m.device.colours == ColourModel::kHighColour;
  const ToolSettings look = selected && recolours ? as_selected(key.look) : key.look;
  const bool by_picture = key.definition.spec->tool == Tool::kButton;
  const bool second_picture = by_picture && key.artwork->frames.size() > 1;
  if (by_picture) {
    draw_frame(m, {key.area.left, key.area.top}, *key.artwork,
               key.artwork->frames[selected && second_picture ? 1 : 0], look);
  } else if (key.artwork) {
    draw_border(m, key.area, *key.artwork, look[Role::kAngle], border_inks(m, look), selected);
  } else if (!recolours) {
    erase(m, key.area);
  }
  draw_label(m, key, selected && recolours);
  if (!selected || recolours || second_picture) return;
  if (by_picture || !key.artwork) return m.ram.canvas.paint(key.area, Ink::inverting());
  // A pressed key keeps a clear dot inside its line, as the filled border after it does.
  // Photographs show a selected hollow switch without that gap.
  const int number = look[Role::kBorder];
  const bool solid =
      m.device.colours != ColourModel::kMonochrome || (key.kind == Op::kSwitch && number % 2 == 1);
  if (solid) return draw_border(m, key.area, *key.artwork, 0, {.filling = Ink::inverting()});
  if (const SpritePointer filled = m.load(ObjectKind::kBorder, number + number % 2))
    draw_border(m, key.area, *filled, 0, {.inner = Ink::inverting()});
}

void set_switch(Machine& m, TouchArea& key, bool on) {
  for (TouchArea& other : m.ram.touch_areas) {
    if (on && key.group != 0 && other.group == key.group && other.on && &other != &key)
      draw_key(m, other, other.on = false);
  }
  draw_key(m, key, key.on = on);
}

void add_touch_area(Machine& m, TouchArea area) {
  std::vector<TouchArea>& areas = m.ram.touch_areas;
  std::erase_if(areas, [&](const TouchArea& old) { return old.area == area.area; });
  if (areas.size() >= m.device.touch_areas) {
    return m.problem(Severity::kWarning,
                     fmt::format("the display holds only {} touch areas; forget old ones with #AL",
                                 areas.size()));
  }
  area.serial = ++m.ram.touch_serial;
  area.origin = m.ram.canvas.origin;
  areas.push_back(std::move(area));
}

bool run_keys(Machine& m, const Command& c) {
  switch (c.spec->op) {
    case Op::kKey:
    case Op::kSwitch:
    case Op::kMenuKey:
      define_key(m, c);
      break;
    case Op::kDrawingArea:
    case Op::kFreeArea:
      add_touch_area(m, {.kind = c.spec->op, .area = *c.area(), .definition = c});
      break;
    case Op::kKeyInvert:
    case Op::kSwitchSet:
    case Op::kSwitchSend:
      act_on_key(m, c);
      break;
    case Op::kGroupSend:
      send_group(m, c[0]);
      break;
    case Op::kTouchDelete:
      remove_areas(m, c[1] != 0,
                   [&](const TouchArea& area) { return c[0] == 0 || has_code(area, c[0]); });
      break;
    case Op::kTouchDeleteAt:
      remove_areas(m, c[2] != 0,
                   [&](const TouchArea& area) { return area.area.contains(*c.point()); });
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
