#!/bin/bash
# The flasher against paced virtual displays on pseudo-terminals, beside the line's own rate.
# Usage: flashing.sh [PROJECT.kmc]     a large TFT43 project, for --since
large=${1:+$(realpath "$1")}
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "$0")/common.sh"

start_display() {
  edipc simulate --pty "$@" >/dev/null 2>&1 &
  while [[ ! -e $1 ]]; do sleep 0.05; done
}

convert -size 480x272 -seed 1 plasma: PNG24:picture.png
printf 'eDIPTFT43-A "benchmark"\nPicture: 1 <picture.png>\n' >project.kmc
edipc build -q project.kmc 2>/dev/null

for baud in 115200 230400; do
  start_display "port$baud" --baud "$baud"
  edipc flash project.DF --port "port$baud" --baud "$baud" --json >"one$baud.json"
  jq -r --argjson baud "$baud" '"\($baud) baud: payload at \(.bytes_sent * 100000 / .sending_seconds / $baud | round / 100) %" +
    " of the line rate (target: 96), \(.seconds) s in all, \(.result)"' "one$baud.json"
done

punctual=$root/build/tests/edipc_rate_benchmark
if [[ -x $punctual ]]; then "$punctual" "$EDIPC" project.DF; fi

ports=()
for ((i = 0; i < 16; ++i)); do
  start_display "unit$i" --baud 230400
  ports+=(--port "unit$i")
done
edipc flash project.DF "${ports[@]}" --baud 230400 --json >many.json
slowest=$(jq -s 'map(.seconds) | max' many.json)
echo "16 displays: $slowest s, $(ratio "$slowest" "$(jq .seconds one230400.json)")x the time of one (target: 1.1)"

[[ -n $large ]] || exit 0
for version in 1 2; do
  printf 'Include <%s>\nMacro: 0\n  #ZL 10,10,"%s"\n' "$large" "$(seq -s ' ' "$version")" >"version$version.kmc"
  edipc build -q "version$version.kmc" 2>/dev/null
done
start_display edited version1.DF
edipc flash version2.DF --since version1.DF --port edited --json |
  jq -r --argjson size "$(stat -c %s version2.DF)" '"one macro edited: \(.bytes_sent) of \($size) bytes," +
    " \(.bytes_sent * 10000 / $size | round / 100) % (target: 1), \(.result)"'
