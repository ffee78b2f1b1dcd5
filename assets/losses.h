// What a conversion could not keep of its source.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace edipc {

struct Loss {
  enum class Kind { kEmptyPicture, kLostFrames, kColourProfile, kGauge };

  Kind kind;
  std::string message;
  std::string remedy;

  /// The name of its warning.
  [[nodiscard]] std::string_view name() const {
    constexpr std::string_view kNames[] = {"empty-picture", "lost-frames", "colour-profile",
                                           "gauge"};
    return kNames[static_cast<int>(kind)];
  }
};

using Losses = std::vector<Loss>;

}  // namespace edipc
