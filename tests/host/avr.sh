#!/bin/bash
# Runs the driver on a simulated ATmega328P, against the virtual display.
# shellcheck source=tests/host/common.sh
source "$(dirname "$0")/common.sh"
skip_without avr-gcc
[[ -d /usr/include/simavr ]] || skip_without libsimavr-dev

write_driver programs/meter.kmc
avr-gcc -mmcu=atmega328p -Os "${strict[@]}" -ffunction-sections -fdata-sections -Wl,--gc-sections \
  "$here/programs/avr_firmware.c" driver/*.c -o firmware.elf
avr-size firmware.elf
cc -Idriver -isystem /usr/include/simavr "$here/programs/avr_board.c" -lsimavr -o board
"$edipc" preview "$here/programs/meter.kmc" --werror --script "$here/programs/meter.uitest" \
  --run './board firmware.elf {port}'
