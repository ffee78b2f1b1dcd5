#!/bin/bash
# Adopting a large project, beside building it. Usage: adopt.sh PROJECT.kmc
source_file=$(realpath "$1")
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "$0")/common.sh"

edipc build -q "$source_file" -o vendor.DF
adopt() {
  milliseconds "sh -c 'rm -rf edipc-layout.json edipc-adopted; edipc adopt \"$source_file\" vendor.DF --layout edipc-layout.json --report report.txt $1'"
  test -e edipc-layout.json
}
built_in=$(adopt "")
learnt=$(adopt --learn-all)
echo "adopting $(stat -c %s vendor.DF) bytes: $built_in ms (target: under 2000)," \
  "$learnt ms with --learn-all; building them: $(milliseconds "edipc build \"$source_file\" -o out.DF") ms"
