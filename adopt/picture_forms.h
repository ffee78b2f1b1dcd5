// Learns how one kind of picture is stored.
#pragma once

#include "assets/formats/picture_form.h"

namespace edipc::adopt {

struct StoredPicture {
  /// As edipc converts it.
  const Sprite* ours = nullptr;
  /// The vendor's bytes, up to the next record.
  ByteView record{};
  std::size_t address = 0;
};

/// Each form writes the pictures that it was learnt from exactly. Empty if no rows were found.
std::vector<PictureForm> learn_picture_forms(const std::vector<StoredPicture>& pictures);

}  // namespace edipc::adopt
