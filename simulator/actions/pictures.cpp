#include "simulator/actions/pictures.h"

#include "simulator/drawing/frames.h"
#include "simulator/drawing/render.h"

namespace edipc::sim {
namespace {

Clipboard& clipboard(Machine& m) {
  return m.ram.clipboards[m.ram.settings[Role::kClipboard] == 2 ? 1 : 0];
}

void paste(Machine& m, std::optional<Point> corner) {
  const auto& [patch, palette] = clipboard(m);
  m.ram.canvas.paste(patch, corner.value_or(Point{patch.area.left, patch.area.top}));
  const int when = m.ram.settings[Role::kRestorePalette];
  if (!palette.empty() && (when == 1 || (when == 2 && patch.area == m.ram.canvas.bounds())))
    m.ram.palette = palette;
}

void paste_as_picture(Machine& m, Point corner) {
  const Canvas::Patch& patch = clipboard(m).patch;
  Sprite sprite{.frames = {{.size = patch.area.size()}}};
  for (const Cell& cell : patch.cells) sprite.frames[0].pixels.push_back(cell.value);
  draw_picture(m, corner, sprite);
}

void update_screen(Machine& m, int how) {
  if (how == 1) {
    m.ram.frozen.reset();
  } else if (m.ram.frozen.has_value() == (how == 2)) {
    m.ram.frozen = m.ram.canvas;
  }
}

}  // namespace

bool run_pictures(Machine& m, const Command& c) {
  ByteReader image(c.tail);
  switch (c.spec->op) {
    case Op::kPicture:
      if (const auto picture = m.load(ObjectKind::kPicture, c.get(Role::kPicture)))
        draw_picture(m, *c.point(), *picture);
      break;
    case Op::kImage:
      draw_picture(m, *c.point(),
                   read_image_parameter(m.device.format_of(ObjectKind::kPicture), image));
      break;
    case Op::kHardcopy:
      send_hardcopy(m, c.area().value_or(m.ram.canvas.bounds()));
      break;
    case Op::kCompressHardcopy:
      m.ram.compress_hardcopy = true;
      break;
    case Op::kClipSave:
      clipboard(m) = {m.ram.canvas.copy(c.area().value_or(m.ram.canvas.bounds())), m.ram.palette};
      break;
    case Op::kClipRestore:
    case Op::kClipPaste:
      paste(m, c.point());
      break;
    case Op::kClipAsPicture:
      paste_as_picture(m, *c.point());
      break;
    case Op::kShowClipboard:
    case Op::kShowScreen:
      m.ram.shows_clipboard = c.spec->op == Op::kShowClipboard;
      break;
    case Op::kScreenUpdate:
      update_screen(m, c[0]);
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
