#include "simulator/actions/keyboard.h"

#include <algorithm>

#include "simulator/actions/keys.h"
#include "simulator/drawing/borders.h"
#include "simulator/drawing/inks.h"
#include "simulator/drawing/lettering.h"

namespace edipc::sim {
namespace {

enum SpecialKey : std::uint8_t { kGapKey = 0, kLastKeyboard = 4, kShift, kCapsLock };
enum class KeyState { kUp, kDown };
constexpr std::size_t kMostKeyboardBytes = 512;

std::vector<Bytes> rows_of(ByteView layout) {
  std::vector<Bytes> rows(1);
  for (std::size_t i = 0; i < std::min(layout.size(), kMostKeyboardBytes); ++i) {
    if (layout[i] == '|') {
      rows.emplace_back();
      continue;
    }
    const bool escaped = layout[i] == '\\' && i + 1 < layout.size();
    const std::uint8_t code = layout[escaped ? ++i : i];
    const std::size_t special =
        escaped ? std::string_view("N123456 8 A CD").find(static_cast<char>(code))
                : std::string_view::npos;
    rows.back().push_back(special != std::string_view::npos && code != ' '
                              ? static_cast<std::uint8_t>(special)
                              : code);
  }
  return rows;
}

Bytes label_of(const Keyboard& keyboard, std::uint8_t code) {
  constexpr std::array<std::string_view, 14> kWords = {"", "1",  "2", "3",   "4", "Shift", "Caps",
                                                       "", "<-", "",  "Esc", "",  "Clear", "Send"};
  if (keyboard.labels.contains(code)) return keyboard.labels.at(code);
  if (code < kWords.size()) return to_bytes(kWords[code]);
  const bool capital = code >= 'a' && code <= 'z' && keyboard.shift != keyboard.caps_lock;
  return {'\\', static_cast<std::uint8_t>(capital ? code - 'a' + 'A' : code)};
}

void draw_keyboard_key(Machine& m, const KeyboardKey& key, KeyState state) {
  const bool selected = state == KeyState::kDown;
  const Keyboard& keyboard = m.ram.keyboard;
  const ToolSettings& common = m.ram.settings[Tool::kKeyboard];
  const bool special = key.code < ' ';
  ToolSettings look = m.ram.settings[special ? Tool::kKeyboardSpecialKey : Tool::kKeyboardKey];
  if (selected) look = as_selected(look);
  m.draw_as(keyboard.origin);
  if (const SpritePointer border =
          m.load(ObjectKind::kBorder, common[special ? Role::kSpecialBorder : Role::kBorder])) {
    BorderInks inks = border_inks(m, look);
    inks.pressed = selected;
    draw_border(m, key.area, *border, 0, inks);
  }
  const Bytes label = m.expand(label_of(keyboard, key.code));
  const bool word = label.size() > (!label.empty() && label[0] == '\\' ? 2 : 1);
  const Role usual_font = word ? Role::kStringFont : Role::kFont;
  const Role special_font = word ? Role::kSpecialStringFont : Role::kSpecialFont;
  look.set(Role::kFont, common[special ? special_font : usual_font]);
  if (const SpritePointer font = font_of(m, look)) {
    draw_label_in(m, selected ? shifted_by_press(key.area, common) : key.area, Align::kCentre,
                  label, {*font, look});
  }
}

void draw_keyboard(Machine& m) {
  Keyboard& keyboard = m.ram.keyboard;
  for (const KeyboardKey& key : std::exchange(keyboard.keys, {})) erase(m, key.area);
  if (keyboard.area.empty() || !keyboard.layouts.contains(keyboard.shown)) return;
  const std::vector<Bytes> rows = rows_of(keyboard.layouts.at(keyboard.shown));
  // Where the nth of `count` equal parts of a side starts.
  const auto start_of = [&](int n, std::size_t count, int length) {
    return n * (length + keyboard.gap) / static_cast<int>(count);
  };
  const Rect& whole = keyboard.area;
  for (int y = 0; y < std::ssize(rows); ++y) {
    const Bytes& row = rows[y];
    for (int x = 0; x < std::ssize(row); ++x) {
      const Rect area{whole.left + start_of(x, row.size(), whole.width()),
                      whole.top + start_of(y, rows.size(), whole.height()),
                      whole.left + start_of(x + 1, row.size(), whole.width()) - keyboard.gap - 1,
                      whole.top + start_of(y + 1, rows.size(), whole.height()) - keyboard.gap - 1};
      if (row[x] == kGapKey || area.empty()) continue;
      keyboard.keys.push_back({area, row[x]});
      const bool locked =
          (row[x] == kShift && keyboard.shift) || (row[x] == kCapsLock && keyboard.caps_lock);
      draw_keyboard_key(m, keyboard.keys.back(), locked ? KeyState::kDown : KeyState::kUp);
    }
  }
}

}  // namespace

void press_keyboard(Machine& m, Point point) {
  Keyboard& keyboard = m.ram.keyboard;
  const auto hit = std::ranges::find_if(
      keyboard.keys, [&](const KeyboardKey& key) { return key.area.contains(point); });
  if (hit == keyboard.keys.end()) return;
  keyboard.held = *hit;
  draw_keyboard_key(m, *hit, KeyState::kDown);
}

void release_keyboard(Machine& m) {
  Keyboard& keyboard = m.ram.keyboard;
  if (!keyboard.held) return;
  const std::uint8_t code = std::exchange(keyboard.held, std::nullopt)->code;
  if (code <= kLastKeyboard && keyboard.layouts.contains(code)) keyboard.shown = code;
  if (code == kCapsLock) keyboard.caps_lock = !keyboard.caps_lock;
  keyboard.shift = code == kShift && !keyboard.shift;
  draw_keyboard(m);
}

bool run_keyboard(Machine& m, const Command& c) {
  Keyboard& keyboard = m.ram.keyboard;
  switch (c.spec->op) {
    case Op::kKeyboardLayout:
      keyboard.layouts[c[0]] = m.expand(c.tail);
      break;
    case Op::kKeyboardLabel:
      keyboard.labels[c[0]] = c.tail;
      if (c[0] == 0) keyboard.labels.clear();
      break;
    case Op::kKeyboardPlace:
      keyboard.area = *c.area();
      keyboard.gap = c[4];
      keyboard.origin = m.ram.canvas.origin;
      break;
    default:
      return false;
  }
  draw_keyboard(m);
  return true;
}

}  // namespace edipc::sim
