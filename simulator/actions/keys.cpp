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

/// A TFT has colours for a selected key; the others invert it, unless it has a second picture.
bool takes_selected_colours(const Machine& m, const TouchArea& key) {
  return key.on && m.device.colours == ColourModel::kHighColour;
}

void draw_label(Machine& m, const TouchArea& key) {
  if (!key.font) return;
  const bool selected = takes_selected_colours(m, key);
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
  draw_key(m, key);
  add_touch_area(m, std::move(key));
}

bool has_code(const TouchArea& area, int code) {
  return code != 0 && (area.down == code || area.up == code);
}

/// The command names them by a code or by a point, and its last value says whether to erase them.
void remove_areas(Machine& m, const Command& c) {
  const auto is_named = [&](const TouchArea& area) {
    if (c.spec->op == Op::kTouchDeleteAt) return area.area.contains(*c.point());
    return c[0] == 0 || has_code(area, c[0]);
  };
  const bool erasing = c.numbers.back() != 0;
  for (const TouchArea& area : m.ram.touch_areas) {
    if (erasing && is_named(area)) erase(m, area.area);
  }
  std::erase_if(m.ram.touch_areas, is_named);
}

void act_on_key(Machine& m, const Command& c) {
  for (TouchArea& key : m.ram.touch_areas) {
    if (!has_code(key, c[0])) continue;
    if (c.spec->op == Op::kKeyInvert) {
      key.on = !key.on;
      draw_key(m, key);
    } else if (key.kind != Op::kSwitch) {
      continue;
    } else if (c.spec->op == Op::kSwitchSend) {
      m.reply('X', {c[0], key.on ? 1 : 0});
      return;
    } else if (c[1] != 0) {
      turn_on(m, key);
    } else {
      turn_off(m, key);
    }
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

void draw_key(Machine& m, const TouchArea& key) {
  m.draw_as(key.origin);
  const bool recolours = m.device.colours == ColourModel::kHighColour;
  const ToolSettings look = takes_selected_colours(m, key) ? as_selected(key.look) : key.look;
  const bool by_picture = key.definition.spec->tool == Tool::kButton;
  const bool second_picture = by_picture && key.artwork->frames.size() > 1;
  if (by_picture) {
    draw_frame(m, {key.area.left, key.area.top}, *key.artwork,
               key.artwork->frames[key.on && second_picture ? 1 : 0], look);
  } else if (key.artwork) {
    BorderInks inks = border_inks(m, look);
    inks.pressed = key.on;
    draw_border(m, key.area, *key.artwork, look[Role::kAngle], inks);
  } else if (!recolours) {
    erase(m, key.area);
  }
  draw_label(m, key);
  if (!key.on || recolours || second_picture) return;
  if (by_picture || !key.artwork) {
    m.ram.canvas.paint(key.area, Ink::inverting());
    return;
  }
  // A pressed key keeps a clear dot inside its line, as the filled border after it does.
  // Photographs show a selected hollow switch without that gap.
  const int number = look[Role::kBorder];
  const bool solid =
      m.device.colours != ColourModel::kMonochrome || (key.kind == Op::kSwitch && number % 2 == 1);
  if (solid) {
    draw_border(m, key.area, *key.artwork, 0, {.filling = Ink::inverting()});
  } else if (const SpritePointer filled = m.load(ObjectKind::kBorder, number + number % 2)) {
    draw_border(m, key.area, *filled, 0, {.inner = Ink::inverting()});
  }
}

void turn_on(Machine& m, TouchArea& key) {
  for (TouchArea& other : m.ram.touch_areas) {
    if (key.group != 0 && other.group == key.group && other.on && &other != &key)
      turn_off(m, other);
  }
  key.on = true;
  draw_key(m, key);
}

void turn_off(Machine& m, TouchArea& key) {
  key.on = false;
  draw_key(m, key);
}

void add_touch_area(Machine& m, TouchArea area) {
  std::vector<TouchArea>& areas = m.ram.touch_areas;
  std::erase_if(areas, [&](const TouchArea& old) { return old.area == area.area; });
  if (areas.size() >= m.device.touch_areas) {
    m.problem(Severity::kWarning,
              fmt::format("the display holds only {} touch areas; forget old ones with #AL",
                          areas.size()));
    return;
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
    case Op::kTouchDeleteAt:
      remove_areas(m, c);
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
