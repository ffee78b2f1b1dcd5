#!/bin/bash
# Builds the water bath's host for Windows.
# shellcheck source=tests/host/common.sh
source "$(dirname "$0")/common.sh"
skip_without x86_64-w64-mingw32-gcc-posix

write_driver ../../samples/bath/bath.kmc
x86_64-w64-mingw32-gcc-posix "${strict[@]}" "$here/../../samples/bath/host/bath.c" driver/*.c \
  -lws2_32 -o bath.exe
