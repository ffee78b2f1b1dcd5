// Explains the bytes before a picture's rows.
#pragma once

#include "adopt/picture_rows.h"

namespace edipc::adopt {

/// A picture whose rows were found.
struct FoundPicture {
  const Sprite* ours = nullptr;
  ByteView header{};
  const RowMatch* rows = nullptr;
};

/// A palette with each picture's own colours, if all headers have one in the same place.
std::optional<PaletteForm> find_palette(const std::vector<FoundPicture>& pictures);

/// Sets `form.header` and `form.only_size`. False if a byte outside the palette has no reading.
bool explain_header(const std::vector<FoundPicture>& pictures, PictureForm& form);

}  // namespace edipc::adopt
