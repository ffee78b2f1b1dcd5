#include "editors/lsp/thumbnails.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/formats/instrument.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/transform.h"
#include "support/text.h"

namespace edipc::lsp {
namespace {

/// Editors cut a hover off at about 100 kB.
constexpr Size kLargestThumbnail{240, 100};

std::string base64(ByteView bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    unsigned group = 0;
    for (std::size_t i = 0; i < count; ++i)
      group |= static_cast<unsigned>(bytes[at + i]) << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= count ? kDigits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

/// As many glyphs as fit, side by side.
Picture specimen(const Sprite& font) {
  const int height = font.extent().height;
  const Size size{std::max(kLargestThumbnail.width, font.extent().width),
                  std::max(kLargestThumbnail.height, height)};
  Frame sheet = Frame::filled(size, font.transparent.value_or(0));
  Point pen;
  for (const Frame& glyph : font.frames) {
    const Point corner = pen.x + glyph.size.width <= size.width ? pen : Point{0, pen.y + height};
    if (corner.y + height > size.height) break;
    for (int y = 0; y < glyph.size.height && glyph.size.width > 0; ++y)
      std::ranges::copy(glyph.row(y), &sheet.at(corner.x, corner.y + y));
    pen = {corner.x + glyph.size.width, corner.y};
  }
  Picture picture = to_picture(font, sheet.cropped(Rect::at({}, {size.width, pen.y + height})));
  // A smooth font's clear colour is the one that it was blended onto.
  for (Rgba& colour : picture.colours()) colour.a = 255;
  return picture;
}

}  // namespace

std::string asset_markdown(const Project& project, ObjectId id) {
  const auto object = std::ranges::find(project.program.objects, id, &Object::id);
  if (!is_asset(id.kind) || object == project.program.objects.end()) return {};
  const Sprite sprite = decode_asset(project.device->format_of(id.kind), object->bytes);
  if (area(sprite.extent()) == 0 ||
      (id.kind != ObjectKind::kFont && sprite.frames[0].pixels.empty()))
    return {};
  Picture picture =
      id.kind == ObjectKind::kFont ? specimen(sprite) : to_picture(sprite, sprite.frames[0]);
  if (const Size size = PictureOptions{.max_size = kLargestThumbnail}.fitted(picture.size);
      size != picture.size)
    picture = resample(std::move(picture), size);
  return fmt::format("![{0}](data:image/png;base64,{1})\n\n{0}: {2}x{3} dots, {4} bytes",
                     describe(id), base64(write_png(picture)), sprite.extent().width,
                     sprite.extent().height, with_thousands(object->bytes.size()));
}

}  // namespace edipc::lsp
