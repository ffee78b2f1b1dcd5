// Reads and writes ordinary picture files.
#pragma once

#include <vector>

#include "assets/options.h"
#include "assets/pictures/picture.h"

// Readers and writers of picture files. Readers throw InputError, and never give part of a picture.
namespace edipc {

/// Reads any picture format, told by its content. An animation gives all its frames.
/// A JPEG that the options will shrink comes back shrunk.
std::vector<Picture> read_pictures(ByteView file, const PictureOptions& options = {});

Picture read_bmp(ByteView file);
Picture read_tga(ByteView file);
Picture read_png(ByteView file, bool apply_gamma = false);
/// With its profile, turned upright, and of an APNG every frame.
std::vector<Picture> read_png_frames(ByteView file, bool apply_gamma);
Picture read_jpeg(ByteView file, const PictureOptions& options = {});

/// What to make of a GIF's images that have no delay. They are frames to some programs, and to
/// others layers of one frame. Those that lie side by side always make one frame.
enum class Undelayed {
  kLayers,
  /// Frames if there are more than two, and they paint over each other.
  kGuess,
  kFrames,
};

struct GifFrames {
  std::vector<Picture> pictures{};
  /// How many images that might be frames have become layers.
  std::size_t merged = 0;
};

bool is_gif(ByteView file);
GifFrames read_gif(ByteView file, Undelayed undelayed);

/// TGA has no signature, so this checks that the header makes sense.
bool looks_like_tga(ByteView file);

/// Keeps a palette, its order and its depth.
Bytes write_png(const Picture& picture);
/// 8 bits a pixel for an indexed picture, else 24. Alpha is dropped.
Bytes write_bmp(const Picture& picture);

}  // namespace edipc
