#include "adopt/picture_header.h"

#include <algorithm>

#include "assets/formats/g16_i16.h"

namespace edipc::adopt {
namespace {

constexpr int kWidestField = 4;

PictureFigures figures_of(const FoundPicture& picture) {
  const RowMatch& rows = *picture.rows;
  const Size size = picture.ours->extent();
  return {.size = size,
          .frames = picture.ours->frames.size(),
          .row_bytes = row_bytes(size.width, rows.form.bits),
          .first_frame_bytes = rows.first_frame_bytes,
          .all_frame_bytes = rows.all_frame_bytes,
          .packed = rows.form.rle == RleMode::kAlways};
}

/// The fields that could start at `offset`. A figure that no picture varies is a constant.
std::vector<Reading> fields_at(int offset, int header_bytes,
                               const std::vector<PictureFigures>& pictures) {
  const auto varies = [&](auto member) {
    return std::ranges::any_of(pictures, [&](const PictureFigures& picture) {
      return picture.*member != pictures.front().*member;
    });
  };
  const bool has_second_frame = varies(&PictureFigures::frames) || pictures.front().frames > 1;
  std::vector<Reading> fields = {{Figure::kWidth}, {Figure::kHeight}, {Figure::kRowBytes}};
  if (varies(&PictureFigures::frames)) {
    fields.insert(fields.end(), {{Figure::kFrames}, {Figure::kFrames, -1}});
  }
  if (varies(&PictureFigures::packed)) {
    fields.insert(fields.end(), {{Figure::kPacked}, {Figure::kPackedHighBit}});
  }

  // Lengths and offsets may count from the rows, the record, the signature or the field's end.
  std::set<int> addends = {0, header_bytes, header_bytes - static_cast<int>(kDrawPrefix.size())};
  for (int width = 2; width <= kWidestField; ++width) addends.insert(header_bytes - offset - width);
  for (const int addend : addends) {
    if (addend < 0) continue;
    fields.push_back({Figure::kAllFrameBytes, addend});
    if (!has_second_frame) continue;
    fields.insert(fields.end(),
                  {{Figure::kFrameBytes, addend}, {Figure::kSecondFrameOffset, addend}});
  }
  return fields;
}

bool has_reading(const PictureForm& form, Figure figure) {
  return std::ranges::any_of(form.header, [&](const std::vector<Reading>& readings) {
    return std::ranges::count(readings, figure, &Reading::figure) > 0;
  });
}

/// A size that the header does not hold must be the same in all.
bool fix_unstated_size(const std::vector<PictureFigures>& pictures, PictureForm& form) {
  const Size first = pictures.front().size;
  if (!has_reading(form, Figure::kWidth)) form.only_size.width = first.width;
  if (!has_reading(form, Figure::kHeight)) form.only_size.height = first.height;
  return std::ranges::all_of(pictures, [&](const PictureFigures& picture) {
    const bool width_fits = form.only_size.width == 0 || picture.size.width == first.width;
    const bool height_fits = form.only_size.height == 0 || picture.size.height == first.height;
    return width_fits && height_fits;
  });
}

/// As RGB565, or as red, green and blue in either order.
bool could_be_colour(ByteView entry, Rgb565 colour) {
  if (entry.size() == 2) return ByteReader(entry).u16() == bits(colour);
  return to_rgb565({entry[0], entry[1], entry[2]}) == colour ||
         to_rgb565({entry[2], entry[1], entry[0]}) == colour;
}

bool note_palette(const FoundPicture& picture, PaletteForm& palette) {
  const Sprite& ours = *picture.ours;
  const std::size_t own_entries = ours.depth == 1 ? 2 : ours.palette.size();
  for (std::size_t index = 0; index < std::size_t{1} << picture.rows->form.bits; ++index) {
    const Rgb565 colour = index < own_entries ? ours.colour(static_cast<Pixel>(index)) : Rgb565{};
    const ByteView entry =
        picture.header.subspan(palette.offset + index * palette.entry_bytes, palette.entry_bytes);
    if (!could_be_colour(entry, colour)) return false;
    const Bytes& known = palette.entries.try_emplace(colour, to_bytes(entry)).first->second;
    if (!std::ranges::equal(known, entry)) return false;
  }
  return std::ranges::all_of(picture.rows->codes,
                             [](const auto& code) { return code.first == code.second; });
}

}  // namespace

std::optional<PaletteForm> find_palette(const std::vector<FoundPicture>& pictures) {
  const std::size_t entries = std::size_t{1} << pictures.front().rows->form.bits;
  const std::size_t header_bytes = pictures.front().header.size();
  for (const std::size_t entry_bytes : {3, 2, 4}) {
    for (std::size_t offset = 0; offset + entries * entry_bytes <= header_bytes; ++offset) {
      PaletteForm palette{offset, entry_bytes};
      const auto fits = [&](const FoundPicture& picture) { return note_palette(picture, palette); };
      if (std::ranges::all_of(pictures, fits)) return palette;
    }
  }
  return std::nullopt;
}

bool explain_header(const std::vector<FoundPicture>& pictures, PictureForm& form) {
  std::vector<PictureFigures> figures(pictures.size());
  std::ranges::transform(pictures, figures.begin(), figures_of);
  const std::size_t header_bytes = pictures.front().header.size();
  const std::size_t palette_start = form.palette ? form.palette->offset : 0;
  const std::size_t palette_bytes = form.palette ? form.palette->entry_bytes << form.rows.bits : 0;

  form.header.assign(header_bytes, {});
  for (std::size_t offset = 0; offset < header_bytes; ++offset) {
    if (offset >= palette_start && offset < palette_start + palette_bytes) continue;
    std::vector<Reading> readings =
        fields_at(static_cast<int>(offset), static_cast<int>(header_bytes), figures);
    readings.push_back({Figure::kConstant, pictures.front().header[offset]});
    for (Reading reading : offset > 0 ? form.header[offset - 1] : std::vector<Reading>()) {
      ++reading.byte;
      if (reading.figure != Figure::kConstant && reading.byte < kWidestField) {
        readings.push_back(reading);
      }
    }
    for (std::size_t i = 0; i < pictures.size(); ++i) {
      std::erase_if(readings, [&](const Reading& reading) {
        return figures[i].byte_of(reading) != pictures[i].header[offset];
      });
    }
    if (readings.empty()) return false;
    form.header[offset] = std::move(readings);
  }
  return fix_unstated_size(figures, form);
}

}  // namespace edipc::adopt
