#!/bin/bash
# Builds the water bath's host for both of its displays, and runs its UI test with it.
# Usage: bath.sh EDIPC [TIMES]
# shellcheck source=tests/host/common.sh
source "$(dirname "$0")/common.sh"
bath=../../samples/bath

[[ $(cat "$here/$bath"/host/*.c | wc -l) -le 150 ]]
build_and_test() {
  write_driver $bath/bath.kmc "${@:2}"
  cc "${strict[@]}" "$here/$bath/host/bath.c" driver/*.c -o bath
  for ((run = 0; run < $1; ++run)); do
    "$edipc" preview "$here/$bath/bath.kmc" "${@:2}" --werror \
      --script "$here/$bath/host/host.uitest" --run './bath {port}'
  done
}
build_and_test "${2:-1}"
build_and_test 1 -D Small
