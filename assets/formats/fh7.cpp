#include "assets/formats/fh7.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kFh7HeaderBytes = 16;

}  // namespace

Bytes encode_fh7(const Sprite& font) {
  if (font.depth != 1) throw InputError("it is a colour font, but FH7 is monochrome");
  const Size extent = font.extent();
  require_byte_size(extent, "FH7");
  Bytes out = to_bytes("FH7");
  for (const int field :
       {font.equally_wide() ? 1 : 0, font.first, font.last(), extent.width, extent.height}) {
    append_le(out, field, 1);
  }
  append_le(out, kFh7HeaderBytes + 3 * font.frames.size(), 2);
  out.resize(kFh7HeaderBytes);
  Bytes data;
  for (const Frame& glyph : font.frames) {
    const std::size_t start = data.size();
    if (start > 0xFFFF) {
      throw InputError("its glyphs take more than the 64 kB that FH7 holds",
                       "choose fewer characters or a smaller size");
    }
    append_le(out, glyph.size.width, 1);
    append_le(out, start, 2);
    append_rows(data, glyph, 1);
    data.resize(start + row_bytes(glyph.size.width, 1) * extent.height);
  }
  append(out, data);
  return out;
}

Sprite decode_fh7(ByteView bytes) {
  if (!is_fh7(bytes)) throw InputError("the FH7 signature is missing at offset 0");
  ByteReader reader(bytes, 4);
  Sprite font{.first = reader.u8()};
  const int last = reader.u8();
  if (last < font.first) throw InputError("the last code, at offset 5, is below the first");
  reader.u8();
  const int height = reader.u8();
  const std::size_t data_start = reader.u16();
  reader.seek(kFh7HeaderBytes);
  for (int code = font.first; code <= last; ++code) {
    const int width = reader.u8();
    ByteReader data(bytes, data_start + reader.u16());
    font.frames.push_back(read_rows(data, {width, height}, 1));
  }
  return font;
}

}  // namespace edipc
