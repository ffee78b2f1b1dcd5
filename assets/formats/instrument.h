// Between an instrument's frames and whole pictures of it.
#pragma once

#include <functional>

#include "assets/formats/g16_i16.h"

namespace edipc {

/// Builds an instrument from `count` pictures of one size, as the vendor's compiler does
/// (proved). `load` is called from several threads. The first picture is the background.
Instrument make_instrument(std::size_t count, const std::function<Picture(std::size_t)>& load);

/// The background, then each other frame drawn over it.
std::vector<Picture> instrument_views(const Instrument& instrument);

/// How far along its scale, from 0 to 1, a finger at this place on the background is.
double share_at(const Instrument& instrument, Point place);

}  // namespace edipc
