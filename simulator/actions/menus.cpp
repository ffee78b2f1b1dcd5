#include "simulator/actions/menus.h"

#include "simulator/actions/macros.h"
#include "simulator/drawing/inks.h"
#include "simulator/drawing/lettering.h"
#include "support/text.h"

namespace edipc::sim {
namespace {

/// What a menu is wider than its widest item, and where the items start. Observed on the eDIP240.
constexpr int kExtraWidth = 6;
constexpr int kTextIndent = 4;
constexpr std::size_t kMostItems = 255;

Rect item_area(const Menu& menu, int item) {
  const Placement place(inset(menu.area, 1), menu.look[Role::kAngle]);
  const int height = place.size().height / static_cast<int>(menu.items.size());
  return place.to_screen(Rect::at({0, (item - 1) * height}, {place.size().width, height}));
}

void mark(Machine& m, int item) {
  Menu& menu = *m.ram.menu;
  for (const int changed : {std::exchange(menu.marked, item), item}) {
    if (changed > 0) m.ram.canvas.paint(item_area(menu, changed), Ink::inverting());
  }
}

/// `corner_for` gets the menu's size on the screen.
template <typename CornerFor>
void open_menu(Machine& m, ByteView text, const CornerFor& corner_for) {
  close_menu(m);
  Menu menu{.look = m.ram.settings[Tool::kMenu]};
  const SpritePointer font = font_of(m, menu.look);
  if (!font) return;
  const TextStyle style = menu.look.text_style(m.device);
  Size size;
  for (const std::string_view item : split(as_text(text), '|')) {
    if (menu.items.size() == kMostItems) break;
    menu.items.push_back(to_bytes(item));
    const Size own = lay_out_text(as_bytes(item), *font, style).size;
    size = {std::max(size.width, own.width), size.height + own.height + style.line_gap};
  }
  size = turned({size.width + kExtraWidth, size.height + 2}, menu.look[Role::kAngle]);
  menu.area = Rect::at(corner_for(size), size);
  menu.behind = m.ram.canvas.copy(menu.area);
  if (m.device.menus_use_clipboard) m.ram.clipboards[0].patch = menu.behind;
  m.ram.canvas.paint(menu.area, ink_of(m, menu.look, Role::kBackground));
  m.ram.canvas.outline(menu.area, ink_of(m, menu.look, Role::kOuter));
  for (int item = 1; item <= std::ssize(menu.items); ++item) {
    const Rect anchor = Placement(item_area(menu, item), menu.look[Role::kAngle])
                            .to_screen(Rect::at({kTextIndent - 1, 0}, {1, 1}));
    draw_text(m, m.ram.canvas, {menu.items[item - 1], {anchor.left, anchor.top}},
              {*font, menu.look});
  }
  m.ram.menu = std::move(menu);
}

void move_mark(Machine& m, int item) {
  if (m.ram.menu) mark(m, std::clamp(item, 1, static_cast<int>(m.ram.menu->items.size())));
}

}  // namespace

void open_key_menu(Machine& m, const TouchArea& key) {
  const ByteView text = key.definition.tail;
  const auto items = std::ranges::find(text, '|');
  if (items == text.end()) return;
  const std::uint8_t direction = m.device.markup == Markup::kColoured ? 'U' : text[0];
  open_menu(m, {items + 1, text.end()}, [&](Size size) {
    const Rect& r = key.area;
    Point corner{r.left, r.bottom + 1};
    if (direction == 'O') corner.y = r.top - size.height;
    if (direction == 'R' || direction == 'L')
      corner = {direction == 'R' ? r.right + 1 : r.left - size.width, r.top};
    return Point{std::max(0, std::min(corner.x, m.ram.canvas.size().width - size.width)),
                 std::max(0, std::min(corner.y, m.ram.canvas.size().height - size.height))};
  });
}

void mark_item_at(Machine& m, Point point) {
  if (!m.ram.menu) return;
  int item = static_cast<int>(m.ram.menu->items.size());
  while (item > 0 && !item_area(*m.ram.menu, item).contains(point)) --item;
  mark(m, item);
}

int close_menu(Machine& m) {
  const std::optional<Menu> menu = std::exchange(m.ram.menu, std::nullopt);
  if (!menu) return 0;
  m.ram.canvas.restore(menu->behind);
  return menu->marked;
}

bool run_menus(Machine& m, const Command& c) {
  Ram& ram = m.ram;
  switch (c.spec->op) {
    case Op::kMenu:
      open_menu(m, c.tail, [&](Size /*size*/) { return *c.point(); });
      move_mark(m, c[2]);
      break;
    case Op::kMenuNext:
    case Op::kMenuPrevious:
      if (ram.menu) move_mark(m, ram.menu->marked + (c.spec->op == Op::kMenuNext ? 1 : -1));
      break;
    case Op::kMenuSend:
      m.reply('N', {close_menu(m)});
      break;
    case Op::kMenuRun:
      if (const int item = close_menu(m); item > 0)
        call(m, {ObjectKind::kMenuMacro, (c[0] + item - 1) & 0xFF});
      break;
    case Op::kMenuCancel:
      close_menu(m);
      break;
    case Op::kMenuOpening:
      if (c[0] < 2) ram.menus_ask_first = c[0] == 0;
      if (c[0] == 2 && ram.held && ram.held->kind == Op::kMenuKey) open_key_menu(m, *ram.held);
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
