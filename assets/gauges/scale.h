// Draws a gauge's zones, ticks and labels.
#pragma once

#include "assets/gauges/track.h"
#include "assets/pictures/picture.h"

namespace edipc::gauges {

/// Throws InputError if the labels' font is not there, or lacks a character.
void paint_scale(Picture& canvas, const Scale& scale, const Track& track);

}  // namespace edipc::gauges
