// Finds a picture's rows in a record of unknown form.
#pragma once

#include "assets/formats/picture_form.h"

namespace edipc::adopt {

/// One way in which a record holds a picture's dots.
struct RowMatch {
  /// Its `rle` is kNever or kAlways, for this picture.
  RowForm form{};
  std::size_t header_bytes = 0;
  std::size_t first_frame_bytes = 0;
  std::size_t all_frame_bytes = 0;
  /// The code of each of the picture's pixel values.
  std::map<Pixel, int> codes{};
  std::optional<int> padding{};
};

/// Whether its dots are too varied to be found by chance.
bool is_telling(const Sprite& picture);

/// All of them. `record` may go on after the picture.
std::vector<RowMatch> find_rows(const Sprite& picture, ByteView record);

}  // namespace edipc::adopt
