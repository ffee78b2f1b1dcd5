#include "assets/conversion_steps.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/pictures/colour_profile.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/pace.h"
#include "support/error.h"

namespace edipc {
namespace {

std::vector<Picture> read_gif_frames(const std::string& name, ByteView content, Undelayed undelayed,
                                     Losses& losses) {
  GifFrames gif = read_gif(content, undelayed);
  if (gif.merged == 0) return std::move(gif.pictures);
  const char* remedy =
      undelayed == Undelayed::kLayers
          ? "if they are layers, save the file flattened; if frames, use it as an animation"
          : "'KeepFrames: 1' or --keep-frames makes each a frame";
  add_once(losses,
           {Loss::Kind::kLostFrames,
            fmt::format("{}: images without a delay are merged, which leaves {} of its {} frames",
                        name, gif.pictures.size(), gif.pictures.size() + gif.merged),
            remedy});
  return std::move(gif.pictures);
}

void keep_pace(const std::string& name, std::vector<Picture>& frames, Losses& losses) {
  const std::size_t count = frames.size();
  const std::size_t dropped = keep_duration(frames);
  if (dropped == 0) return;
  add_once(losses, {Loss::Kind::kLostFrames,
                    fmt::format("{}: the display shows at most ten frames a second, so {} of its "
                                "{} are left out to keep its pace",
                                name, dropped, count),
                    "'KeepFrames: 1' or --keep-frames keeps them all, and it runs slower"});
}

Undelayed undelayed_for(std::size_t wanted, const PictureOptions& options) {
  if (wanted == 1) return Undelayed::kLayers;
  return options.keep_frames ? Undelayed::kFrames : Undelayed::kGuess;
}

void settle_profile(const std::string& name, Picture& picture, const PictureOptions& options,
                    Losses& losses) {
  const bool warned = std::ranges::count(losses, Loss::Kind::kColourProfile, &Loss::kind) > 0;
  if (const std::string kind = unsuitable_profile_kind(picture); !kind.empty()) {
    add_once(losses,
             {Loss::Kind::kColourProfile,
              fmt::format(
                  "{}: its colour profile is ignored, since it is for {} pixels, and these are not",
                  name, kind),
              "save it again as sRGB"});
  } else if (options.convert_profile) {
    convert_to_srgb(picture);
  } else if (!warned && differs_from_srgb(picture)) {
    losses.push_back({Loss::Kind::kColourProfile,
                      name + ": its colour profile is not sRGB, so its colours will look different",
                      "'ConvertProfile: 1' or --convert-profile converts them"});
  }
  picture.profile = {};
}

}  // namespace

void add_once(Losses& losses, Loss loss) {
  if (std::ranges::count(losses, loss.kind, &Loss::kind) == 0) losses.push_back(std::move(loss));
}

std::vector<Picture> read_frames_for(const AssetFile& file, ByteView content,
                                     const PictureOptions& options, std::size_t wanted,
                                     Losses& losses) {
  const std::string name = file.path.string();
  std::vector<Picture> frames =
      is_gif(content) ? read_gif_frames(name, content, undelayed_for(wanted, options), losses)
                      : read_picture_file(file.path, content, options);
  const std::size_t count = frames.size();
  if (count > wanted) {
    add_once(losses, {Loss::Kind::kLostFrames,
                      fmt::format("{}: of its {} frames, only {} used here", name, count,
                                  wanted == 1 ? "the first is" : "two are"),
                      "an animation that is given this file alone keeps them"});
    frames.resize(wanted);
  } else if (!options.keep_frames) {
    keep_pace(name, frames, losses);
  }
  for (Picture& picture : frames) settle_profile(name, picture, options, losses);
  return frames;
}

Picture read_whole(const AssetFile& file, const PictureOptions& options, Losses& losses) {
  const Bytes content = file.read();
  const PictureOptions plain{.convert_profile = options.convert_profile};
  return naming_file(file.path.string(), [&] {
    return std::move(read_frames_for(file, content, plain, 1, losses)[0]);
  });
}

void require_size(const AssetFile& file, Size size, Size wanted, const std::string& reason) {
  if (size == wanted) return;
  throw InputError(fmt::format("{}: it is {}x{}, but {} {}x{}", file.path.string(), size.width,
                               size.height, reason, wanted.width, wanted.height));
}

}  // namespace edipc
