#!/bin/bash
# 10,000 uses of a template, beside the same commands written out.
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "$0")/common.sh"

# 250 macros of 40 keys. The format gets x1, y1, x2, y2 and the code.
screens() {
  awk -v format="$1" 'BEGIN {
    for (m = 1; m <= 250; ++m) {
      printf "Macro: %d\n", m
      for (k = 0; k < 40; ++k) {
        x = k % 8 * 60
        y = int(k / 8) * 54
        printf format, x, y, x + 55, y + 49, k + 1
      }
    }
  }'
}
heading() { printf 'eDIPTFT43-A "templates"\nInclude <theme.kmi>\n'; }

{
  heading
  screens '  Key: %d,%d, %d,%d, %d, "Go"\n'
} >used.kmc
{
  heading
  screens '  #AE KeyBorder,0\n  #AF KeyFont\n  #AT %d,%d, %d,%d, 0,%d, "CGo"\n'
} >written.kmc
{
  heading
  cat <<'KMC'
For: m, 1, 250
  Macro: m
  For: k, 0, 39
    Key: k % 8*60,k/8*54, k % 8*60+55,k/8*54+49, k+1, "Go"
  EndFor
EndFor
KMC
} >looped.kmc

for name in written used looped; do
  edipc build -q --werror "$name.kmc"
  cmp written.DF "$name.DF"
done
echo "10,000 of the theme's Key: $(milliseconds 'edipc build used.kmc') ms (target: under 300)," \
  "from a For $(milliseconds 'edipc build looped.kmc') ms, written out $(milliseconds 'edipc build written.kmc') ms"
