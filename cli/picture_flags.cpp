#include "cli/picture_flags.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

namespace edipc::cli {

void declare_picture_flags(Options& options, PictureOptions& target) {
  options.add(
      {"--max-size", "WxH", "Shrink larger pictures to fit this",
       [&target](const std::string& text) {
         const auto [width, height] = Options::read_pair("--max-size", text, 'x', {1, 65535});
         target.max_size = {width, height};
       }});
  options.add({"--stretch", "", "Shrink to exactly --max-size, not in proportion",
               [&target](const std::string& /*text*/) { target.keep_proportions = false; }});
  const std::vector<std::string> depths = {"1", "4", "8", "16"};
  options
      .add({"--depth", "N", "At most so many bits a pixel (16)",
            [&target, depths](const std::string& text) {
              target.max_depth = std::stoi(depths[Options::read_choice("--depth", text, depths)]);
            }})
      .choices = depths;
  options.choice<Dithering>(
      "--dither", {"0", "1", "2", "3"}, target.dithering,
      "Dither: 0 nothing, 1 true-colour sources, 2 palette sources, 3 both (1)");
  options.number("--make-transparent", {0, 9}, target.make_transparent,
                 "Make the colour at top left (1) to bottom right (9) transparent");
  options.choice<Margin>(
      "--remove-border", {"0", "1", "2", "3", "4"}, target.margin,
      "Cut a margin: 0 never, 1 plain, 3 transparent; 2 and 4 only before shrinking (4)");
  options.number("--alpha-threshold", {0, 255}, target.alpha_threshold,
                 "Alpha below this is transparent; 0 ignores it (128)");
  options.add({"--matte", "RGB", "Blend soft edges onto this colour, as in 1C2638",
               [&target](const std::string& text) { target.matte = read_rgb("--matte", text); }});
  options.flag("--convert-profile", target.convert_profile,
               "Convert an embedded colour profile to sRGB");
  options.flag("--keep-frames", target.keep_frames,
               "Keep all frames of a fast animation, and let it run slower");
  options.flag("--gamma", target.apply_gamma, "Apply a PNG's gamma");
  options.choice<RleMode>("--rle", {"0", "1", "2"}, target.rle,
                          "Compress: 0 never, 1 always, 2 where it pays (2)");
  options.flag("--compress", target.differences, "Store an animation's frames as differences");
}

Rgba read_rgb(std::string_view flag, std::string_view text) {
  if (const std::optional<Rgba> colour = parse_rgb(trim(text))) return *colour;
  throw UsageError(
      fmt::format("{} takes a colour of six hex digits, such as 1C2638, not '{}'", flag, text));
}

}  // namespace edipc::cli
