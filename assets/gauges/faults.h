// Finds the parts of a gauge that the screen will not show as the file describes them.
#pragma once

#include "assets/formats/instrument.h"
#include "assets/gauges/layout.h"
#include "assets/losses.h"

namespace edipc::gauges {

/// `part` is its name for messages.
Loss gauge_fault(const std::string& part, const std::string& cause, std::string remedy);

/// The drawn parts, except for labels, that the picture's edge cuts by more than a dot. A pivot on
/// or past that edge is taken as meant, and so is a turning scale that shows only in part.
Losses find_cut_parts(const Gauge& gauge, const Track& track, const Layout& layout, Size size);

/// The same for a needle's picture, whose tip lies at `tip` as seen from the track.
Losses find_cut_tip(const Gauge& gauge, const Track& track, Spot tip, Size size);

/// Parts that have the colour of what lies under them. `background` counts where there is no face.
Losses find_unseen_parts(const Gauge& gauge, const Instrument& instrument, Rgba background);

/// The dots that some frames draw and others do not, where the background is transparent. The
/// display erases a frame only by drawing the background, so these would stay on the screen.
std::vector<Point> find_trails(const Instrument& instrument);

}  // namespace edipc::gauges
