#include "assets/option_table.h"

#include <fmt/format.h>

#include <array>
#include <set>

namespace edipc {
namespace {

using OptionForm = PictureOption::Form;
using OptionValues = PictureOption::Values;

template <auto kMember>
OptionValues get_plain(const PictureOptions& options) {
  return {static_cast<int>(options.*kMember)};
}

template <auto kMember>
void set_plain(PictureOptions& options, const OptionValues& values) {
  using Member = std::remove_reference_t<decltype(options.*kMember)>;
  options.*kMember = static_cast<Member>(values[0]);
}

/// For a member that is one number.
template <auto kMember>
constexpr PictureOption::Access kPlain{get_plain<kMember>, set_plain<kMember>};

OptionValues get_max_size(const PictureOptions& options) {
  if (!options.max_size) return {};
  return {options.max_size->width, options.max_size->height, options.keep_proportions ? 1 : 0};
}

void set_max_size(PictureOptions& options, const OptionValues& values) {
  options.max_size = {values[0], values[1]};
  if (values.size() > 2) options.keep_proportions = values[2] == 1;
}

OptionValues get_matte(const PictureOptions& options) {
  if (!options.matte) return {};
  return {to_rgb24(*options.matte)};
}

void set_matte(PictureOptions& options, const OptionValues& values) {
  options.matte.reset();
  if (!values.empty()) options.matte = from_rgb24(values[0]);
}

// clang-format off
constexpr auto kPictureOptionTable = std::to_array<PictureOption>({
  {"MaxSize", "width, height, proportional", "--max-size", "Shrink larger pictures: in proportion (1), or to exactly this (0)", OptionForm::kSize, 0, {get_max_size, set_max_size}},
  {"MaxColorDepth", "bits", "--depth", "Store pictures with at most 16, 8, 4 or 1 bits a pixel", OptionForm::kDepth, 0, kPlain<&PictureOptions::max_depth>},
  {"Dithering", "0..3", "--dither", "Dither: 0 nothing, 1 true-colour sources, 2 palette sources, 3 both", OptionForm::kMode, 3, kPlain<&PictureOptions::dithering>},
  {"MakeTransparent", "0..9", "--make-transparent", "Make the colour at top left (1) to bottom right (9) transparent", OptionForm::kNumber, 9, kPlain<&PictureOptions::make_transparent>},
  {"RemoveBorder", "0..4", "--remove-border", "Cut a margin: 0 never, 1 plain, 3 transparent; 2 and 4 the same only before shrinking", OptionForm::kMode, 4, kPlain<&PictureOptions::margin>},
  {"AlphaThreshold", "0..255", "--alpha-threshold", "Alpha below this is transparent; 0 ignores alpha", OptionForm::kNumber, 255, kPlain<&PictureOptions::alpha_threshold>},
  {"Matte", "[$RRGGBB]", "--matte", "Blend soft edges onto this colour", OptionForm::kColour, 0, {get_matte, set_matte}},
  {"ConvertProfile", "0..1", "--convert-profile", "Convert a picture's colour profile to sRGB", OptionForm::kSwitch, 1, kPlain<&PictureOptions::convert_profile>},
  {"KeepFrames", "0..1", "--keep-frames", "Keep all frames of an animation with more than ten a second, and let it run slower", OptionForm::kSwitch, 1, kPlain<&PictureOptions::keep_frames>},
  {"DoGamma", "0..1", "--gamma", "Apply a PNG's gamma", OptionForm::kSwitch, 1, kPlain<&PictureOptions::apply_gamma>},
  {"DoRLE", "0..2", "--rle", "Compress: 0 never, 1 always, 2 where it pays", OptionForm::kMode, 2, kPlain<&PictureOptions::rle>},
  {"Compress", "0..1", "--compress", "Store animation frames as differences, for cyclic play only", OptionForm::kSwitch, 1, kPlain<&PictureOptions::differences>},
});
// clang-format on

}  // namespace

std::span<const PictureOption> all_picture_options() { return kPictureOptionTable; }

std::string changed_options(const PictureOptions& options) {
  std::set<std::string> changed;
  for (const PictureOption& option : kPictureOptionTable) {
    const OptionValues values = option.access.get(options);
    if (values == option.access.get(PictureOptions())) continue;
    changed.insert(fmt::format("{}:{} ", option.directive, fmt::join(values, ",")));
  }
  std::string text;
  for (const std::string& each : changed) text += each;
  return text;
}

}  // namespace edipc
