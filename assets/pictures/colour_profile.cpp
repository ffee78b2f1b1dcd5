#include "assets/pictures/colour_profile.h"

#include <lcms2.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <utility>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr int kVisibleStep = 8;

using Handle = std::unique_ptr<void, void (*)(void*)>;

Handle own_profile(cmsHPROFILE profile) {
  return {profile, [](void* opened) { cmsCloseProfile(opened); }};
}

enum class Channels { kLight, kInks };

cmsUInt32Number pixel_format(cmsHPROFILE profile, Channels channels) {
  if (channels == Channels::kInks) return TYPE_CMYK_8_REV;
  // A grey profile reads red, and skips the other three bytes.
  if (cmsGetColorSpace(profile) == cmsSigGrayData) return TYPE_GRAY_8 | EXTRA_SH(3);
  return TYPE_RGBA_8;
}

/// Leaves alpha alone. False if the profile is damaged, or of another kind than the colours.
bool apply_profile(ByteView profile, std::vector<Rgba>& colours, Channels channels) {
  const Handle source = own_profile(
      cmsOpenProfileFromMem(profile.data(), static_cast<cmsUInt32Number>(profile.size())));
  if (!source) return false;
  const bool grey = cmsGetColorSpace(source.get()) == cmsSigGrayData;
  const cmsUInt32Number format = pixel_format(source.get(), channels);
  // Building tables pays only for many colours.
  const cmsUInt32Number flags =
      cmsFLAGS_BLACKPOINTCOMPENSATION | (grey || colours.size() <= 4096 ? cmsFLAGS_NOOPTIMIZE : 0);
  const Handle transform(
      cmsCreateTransform(source.get(), format, own_profile(cmsCreate_sRGBProfile()).get(),
                         TYPE_RGBA_8, INTENT_RELATIVE_COLORIMETRIC, flags),
      cmsDeleteTransform);
  if (!transform) return false;
  cmsDoTransform(transform.get(), colours.data(), colours.data(),
                 static_cast<cmsUInt32Number>(colours.size()));
  return true;
}

bool moves_any(ByteView profile, const std::vector<Rgba>& colours, int step) {
  std::vector<Rgba> moved = colours;
  if (!apply_profile(profile, moved, Channels::kLight)) return false;
  return !std::ranges::equal(colours, moved, [&](Rgba x, Rgba y) {
    return std::max({std::abs(x.r - y.r), std::abs(x.g - y.g), std::abs(x.b - y.b)}) < step;
  });
}

std::string_view colour_space_of(ByteView profile) {
  return profile.size() >= 20 ? as_text(profile).substr(16, 4) : "";
}

/// The pictures of a project mostly carry the same copy of sRGB, so the last answer is kept.
bool is_srgb(const Bytes& profile) {
  static std::mutex mutex;
  static std::pair<Bytes, bool> last;
  const std::lock_guard lock(mutex);
  if (last.first == profile) return last.second;
  std::vector<Rgba> grid(6 * 6 * 6);
  for (int i = 0; i < std::ssize(grid); ++i) {
    grid[i] = colour_space_of(profile) == "GRAY" ? rgba(i, i, i)
                                                 : rgba(i % 6 * 51, i / 6 % 6 * 51, i / 36 * 51);
  }
  last = {profile, !moves_any(profile, grid, kVisibleStep / 2)};
  return last.second;
}

}  // namespace

std::string unsuitable_profile_kind(const Picture& picture) {
  constexpr std::size_t kSignatureAt = 36;
  const std::string_view profile = as_text(picture.profile);
  if (profile.size() < kSignatureAt || !profile.substr(kSignatureAt).starts_with("acsp")) return {};
  const std::string_view space = colour_space_of(picture.profile);
  if (space == "RGB ") return picture.from_inks ? "RGB" : "";
  if (space == "CMYK") return picture.from_inks ? "" : "CMYK";
  if (space != "GRAY") return printable(trim(space));
  for (std::size_t i = 0; i < area(picture.size); ++i) {
    const Rgba colour = picture.at(i);
    if (colour.a != 0 && (colour.r != colour.g || colour.g != colour.b)) return "grey";
  }
  return {};
}

bool differs_from_srgb(const Picture& picture) {
  constexpr std::size_t kMostSamples = 100'000;
  if (colour_space_of(picture.profile) == "CMYK") return true;
  if (picture.profile.empty() || is_srgb(picture.profile)) return false;
  std::vector<Rgba> samples;
  const std::size_t count = area(picture.size);
  for (std::size_t i = 0; i < count; i += (count / kMostSamples) | 1) {
    if (picture.at(i).a != 0) samples.push_back(picture.at(i));
  }
  return moves_any(picture.profile, samples, kVisibleStep);
}

void convert_to_srgb(Picture& picture) {
  const Bytes profile = std::exchange(picture.profile, {});
  // A profile that is sRGB in all but rounding would only make flat colours miss their #FP.
  if (profile.empty() || (colour_space_of(profile) == "RGB " && is_srgb(profile))) return;
  if (!apply_profile(profile, picture.colours(), Channels::kLight)) {
    throw InputError("its colour profile is damaged", "save it again as sRGB");
  }
}

bool convert_inks_to_srgb(Picture& picture) {
  if (colour_space_of(picture.profile) != "CMYK" ||
      !apply_profile(picture.profile, picture.pixels, Channels::kInks))
    return false;
  for (Rgba& colour : picture.pixels) colour.a = 255;
  picture.profile.clear();
  return true;
}

}  // namespace edipc
