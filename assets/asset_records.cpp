// Between a Sprite and the record of each AssetFormat.
#include "assets/asset.h"
#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "assets/formats/fh7.h"
#include "assets/formats/g16_i16.h"
#include "assets/formats/tiles.h"
#include "assets/pictures/reduce.h"

namespace edipc {
namespace {

using enum AssetFormat;

Bytes encode_record(AssetFormat format, const Sprite& sprite, RleMode rle) {
  switch (format) {
    case kPattern:
      return encode_pattern(sprite);
    case kBorder:
      return encode_border(sprite);
    case kInstrument:
      return encode_i16({.sprite = sprite}, rle);
    case kFh7Font:
      return encode_fh7(sprite);
    case kBlh:
      return encode_blh(sprite.frames[0]);
    case kBlv:
      return encode_blv(sprite.frames[0]);
    case kBh7Mono:
    case kBh7Colour:
    case kGlyphPattern:
    case kGlyphBorder:
      return encode_bh7(sprite);
    default:
      return encode_g16(sprite, rle);
  }
}

std::vector<Sprite> lossless_forms(const Sprite& sprite) {
  // The display recolours 1-bit pictures, so nothing enters or leaves that depth.
  if (sprite.depth == 1) return {sprite};
  std::vector<Sprite> forms{sprite};
  if (sprite.depth != 16) forms.push_back(without_palette(sprite));
  if (std::optional<Sprite> indexed = with_palette(forms.back())) {
    forms.push_back(*indexed);
    // Runs of single pixels can pack better than runs of pairs.
    indexed->depth = 8;
    forms.push_back(*indexed);
  }
  return forms;
}

}  // namespace

Asset encode_asset(AssetFormat format, const Sprite& sprite, RleMode rle) {
  return {encode_record(format, sprite, rle), sprite.extent()};
}

Sprite decode_asset(AssetFormat format, ByteView record) {
  switch (format) {
    case kPattern:
      return decode_pattern(record);
    case kBorder:
      return decode_border(record);
    case kInstrument:
      return decode_i16(record).sprite;
    case kFh7Font:
      return decode_fh7(record);
    default:
      ByteReader reader(record, format == kBlh || format == kBlv ? 0 : kDrawPrefix.size());
      return read_image_parameter(format, reader);
  }
}

Sprite read_image_parameter(AssetFormat format, ByteReader& reader) {
  if (format == kBlh) return read_blh(reader);
  if (format == kBlv) return read_blv(reader);
  const bool bh7 = format == kBh7Mono || format == kBh7Colour || format == kGlyphPattern ||
                   format == kGlyphBorder;
  return bh7 ? read_bh7_body(reader) : read_g16_body(reader);
}

ByteView image_parameter(AssetFormat format, ByteView record) {
  return format == kBlh || format == kBlv ? record : record.subspan(kDrawPrefix.size());
}

Bytes optimize_asset(AssetFormat format, ByteView record) {
  Bytes best = to_bytes(record);
  const auto offer = [&](Bytes candidate) {
    if (candidate.size() < best.size()) best = std::move(candidate);
  };
  if (format == kInstrument) {
    offer(encode_i16(decode_i16(record), RleMode::kShortest));
  } else if (is_g16(record)) {
    for (const Sprite& form : lossless_forms(decode_g16(record))) {
      offer(encode_g16(form, RleMode::kShortest));
    }
  }
  return best;
}

}  // namespace edipc
