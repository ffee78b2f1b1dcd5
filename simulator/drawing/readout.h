// The scaled numbers of bargraphs, instruments and analogue inputs.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

std::optional<Scale> parse_scale(Machine& m, ByteView text);
std::string format_reading(const Scale& scale, double input);
void draw_readout(Machine& m, Readout& readout, double input);

}  // namespace edipc::sim
