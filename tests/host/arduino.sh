#!/bin/bash
# Builds sketches for an Uno, with the driver's folder as a library.
# shellcheck source=tests/host/common.sh
source "$(dirname "$0")/common.sh"
skip_without arduino-builder

write_driver programs/meter.kmc
mkdir libraries out
mv driver libraries/meter_host
for sketch in libraries/meter_host/examples/Keys/Keys.ino "$here/programs/buses/buses.ino"; do
  # Debian's core does not compile with its own compiler unless DECIMAL_DIG is defined.
  arduino-builder -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder \
    -tools /usr/bin -fqbn arduino:avr:uno -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=9 \
    -libraries libraries -build-path "$scratch/out" "$sketch"
done
