#!/bin/bash
# A panel of 200 strings in five languages, taken from Debian's GTK catalogues.
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "$0")/common.sh"

python3 - <<'END'
import csv, gettext
languages = ["de", "fr", "ru", "zh_CN"]
catalogues = [gettext.translation("gtk30", "/usr/share/locale", languages=[tag])._catalog for tag in languages]
keys = sorted(key for key in catalogues[0] if isinstance(key, str) and 3 < len(key) < 26
              and key.replace(" ", "").isalpha() and all(key in each for each in catalogues))
with open("texts.csv", "w", encoding="utf-8", newline="") as file:
    table = csv.writer(file, quoting=csv.QUOTE_ALL)
    table.writerow(["id", "en", *languages])
    for row in range(200):
        key = keys[row * len(keys) // 200]
        table.writerow([f"Row{row}", key, *(each[key] for each in catalogues)])
END

{
  cat <<'END'
eDIPTFT43-A "Texts"
StringTable: <texts.csv>
FontFallback: "DejaVu Sans", "WenQuanYi Micro Hei"
Smoothing: $FFFFFF, $182030
TextFont: 1, "Liberation Sans", 16
TextFont: 2, "Liberation Sans", 20, 1
TextFont: 3, "Liberation Sans", 34
HostText: 3, "0123456789."
Wrap: 1
PowerOnMacro:
  #ST 1
END
  for ((row = 0; row < 200; ++row)); do
    if ((row % 10 == 0)); then printf 'Macro: %d\n#ZF 2\n' $((row / 10)); fi
    x=$((row % 2 * 240))
    line=$((row % 10 / 2))
    y=$((line * 54))
    printf '#ZB %d,%d, %d,%d, 4, 1,Row%d\n#ZF 1\n' $x $y $((x + 239)) $((y + 53)) $row
  done
} >panel.kmc

edipc build panel.kmc -q -Wno-text-overflow
echo "200 strings in five languages, three smooth fonts, wrapped: $(milliseconds "edipc build panel.kmc") ms," \
  "$(wc -c <panel.DF) bytes"
