// Embedded ICC profiles, through Little CMS.
#pragma once

#include "assets/pictures/picture.h"

namespace edipc {

/// What its profile is for, such as "grey", if the pixels are of another kind; else empty.
std::string unsuitable_profile_kind(const Picture& picture);

/// Whether the picture's profile moves any of its colours by a step of the display or more.
bool differs_from_srgb(const Picture& picture);

/// Applies the profile and drops it. One that is damaged is an error.
void convert_to_srgb(Picture& picture);

/// The pixels hold cyan, magenta, yellow and black, with 255 for no ink. False if the profile is
/// not for them.
bool convert_inks_to_srgb(Picture& picture);

}  // namespace edipc
