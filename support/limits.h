// What edipc refuses, so that no input takes long or fills memory. See docs/limits.md.
#pragma once

#include <cstddef>

namespace edipc::limits {

inline constexpr std::size_t kFileBytes = std::size_t{128} << 20;
inline constexpr std::size_t kTextFileBytes = std::size_t{32} << 20;
inline constexpr std::size_t kLineBytes = std::size_t{1} << 20;
inline constexpr std::size_t kStringValues = 65536;
inline constexpr std::size_t kIncludeDepth = 32;
inline constexpr std::size_t kIncludeCount = 10000;
inline constexpr std::size_t kSourceLines = 2'000'000;
inline constexpr std::size_t kSourceBytes = std::size_t{64} << 20;
/// All values of all strings and commands of one build.
inline constexpr std::size_t kTotalValues = std::size_t{64} << 20;
inline constexpr std::size_t kTotalAssetBytes = std::size_t{256} << 20;
inline constexpr std::size_t kOperatorChain = 1000;
inline constexpr std::size_t kExpressionDepth = 64;
inline constexpr std::size_t kPixels = 64'000'000;
inline constexpr std::size_t kShrunkJpegPixels = 256'000'000;
inline constexpr std::size_t kFrames = 4096;
inline constexpr std::size_t kErrors = 100;
inline constexpr std::size_t kWarnings = 1000;

}  // namespace edipc::limits
