#!/bin/bash
# Time and memory at a usual size and at ten times that.
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "$0")/common.sh"

heading() { printf 'eDIPTFT43-A "scaling"\nInclude <default_constant.kmi>\nInclude <default_font.kmi>\n'; }

# So many macros of so many lines, spread over the kinds and pages.
macros() {
  heading
  awk -v macros="$1" -v lines="$2" 'BEGIN {
    for (m = 0; m < macros; ++m) {
      printf "%s: %d[%d]\n", m % 512 < 256 ? "Macro" : "TouchMacro", m % 256, m / 512
      for (i = 1; i < lines; ++i) {
        if (i % 4 == 1) printf "  x = (%d * 3 + XPIXEL) / 8 ; a comment\n", i % 500
        if (i % 4 == 2) print "  #ZF CHICAGO14"
        if (i % 4 == 3) printf "  #ZL x, 20, \"Line %d\"\n", i
        if (i % 4 == 0) print "  #RF x,10, x+40,MIN(x,YMAX), BLUE"
      }
    }
  }'
}
lines() { macros 100 $(($1 / 100)); }
many_macros() { macros "$1" 8; }
assets() {
  heading
  for ((i = 0; i < $1; ++i)); do
    convert -size 40x40 -seed "$i" plasma: "PNG24:asset$i.png"
    echo "Picture: $((i % 256))[$((i / 256))] <asset$i.png>"
  done
}
pixels() {
  convert -size "480x$(($1 / 480))" -seed 1 plasma: "PNG24:pixels$1.png"
  heading
  printf 'MaxSize: 9999,9999,1\nPicture: 1 <pixels%d.png>\n' "$1"
}

for case in lines:10000 many_macros:300 assets:60 pixels:130560; do
  for factor in 1 10; do
    "${case%:*}" $((${case#*:} * factor)) >"project$factor.kmc"
    times[factor]=$(milliseconds "edipc build project$factor.kmc")
    memory[factor]=$(/usr/bin/time -f %M edipc build -q -Wno-stand-ins "project$factor.kmc" 2>&1 | tail -1)
  done
  echo "${case%:*}, ${case#*:} and ten times that: ${times[1]} and ${times[10]} ms ($(ratio "${times[10]}" "${times[1]}")x)," \
    "${memory[1]} and ${memory[10]} kB ($(ratio "${memory[10]}" "${memory[1]}")x)"
done
