// What a conversion could not keep of its source.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace edipc {

struct Loss {
  enum class Kind { kEmptyPicture, kLostFrames, kColourProfile };

  Kind kind;
  std::string message;
  std::string remedy;

  /// The name of its warning.
  [[nodiscard]] std::string_view name() const {
    return kind == Kind::kEmptyPicture ? "empty-picture"
           : kind == Kind::kLostFrames ? "lost-frames"
                                       : "colour-profile";
  }
};

using Losses = std::vector<Loss>;

}  // namespace edipc
