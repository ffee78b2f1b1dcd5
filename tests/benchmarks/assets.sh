#!/bin/bash
# Pictures and fonts, whole process against whole process, beside the usual tool for each job.
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "$0")/common.sh"

side_by_side() {
  local ours theirs
  # Timing ignores the exit status, since otf2bdf gives 8 when it succeeds.
  $3 >/dev/null
  ours=$(milliseconds "$3")
  theirs=$(milliseconds "$4")
  echo "$1: edipc $ours ms, ${4%% *} $theirs ms, ratio $(ratio "$ours" "$theirs") (target: $2)"
}

side_by_side "Starting" "none" "edipc --version" true

photos=(/usr/share/backgrounds/mate/nature/*.jpg)
mkdir photos
for ((i = 0; i < 10; ++i)); do
  convert "${photos[i]}" -resize '1200x680^' -strip large.ppm
  for ((j = 0; j < 10; ++j)); do
    convert large.ppm -crop "480x272+$((j * 70))+$((j * 40))" +repage "PNG24:photos/0$i$j.png"
  done
done
side_by_side "100 PNGs to G16" "0.45" "edipc convert $(echo photos/*.png) -o g16/" \
  "ffmpeg -v error -y -i photos/%03d.png -f rawvideo -pix_fmt rgb565le raw.bin"

convert /usr/share/backgrounds/mate/nature/Garden.jpg -resize '4000x3000!' -quality 90 large.jpg
side_by_side "12 megapixels to screen size" "0.8" "edipc convert large.jpg --max-size 480x272 -o small.g16" \
  "convert -define jpeg:size=480x272 large.jpg -resize 480x272 small.bmp"

font=/usr/share/fonts/truetype/liberation2/LiberationSans-Regular.ttf
side_by_side "224 glyphs" "1.0" "edipc font $font --em 24 --chars 32-255 -o font.g16" \
  "otf2bdf -p 24 -r 72 -l 32_255 -o font.bdf $font"

side_by_side "256 colours" "below 1" "edipc convert photos/055.png --depth 8 --dither 0 -o indexed.g16" \
  "pngquant --nofs --force --output indexed.png 256 photos/055.png"

edipc convert "$root/samples/gauges/speed.gauge" -o face.png --frame 0
convert -size 201x201 xc:none -fill red -draw 'polygon 100,10 96,110 104,110' needle.png
echo '{"steps": 255, "face": "face.png", "needle": "needle.png"}' >pictures.gauge
sed 's/"steps": 121/"steps": 255/' "$root/samples/gauges/speed.gauge" >drawn.gauge
edipc convert drawn.gauge --to png -o frames/
for gauge in drawn pictures; do
  side_by_side "A dial of 255 frames, $gauge" "200 ms" "edipc convert $gauge.gauge -o dial.i16" \
    "ffmpeg -v error -y -i frames/drawn_%03d.png -f rawvideo -pix_fmt rgb565le raw.bin"
done

zones=$(for ((i = 0; i < 256; ++i)); do
  printf '{"from": %d, "to": %d, "width": 900, "colour": "#%02X8040"},' $i $((i + 1)) $i
done)
echo '{"size": [2000, 2000], "steps": 15, "needle": {}, "scale": {"max": 256, "zones": ['"${zones%,}"']}}' >largest.gauge
echo "A gauge of 256 zones at 2000x2000: $(milliseconds "edipc convert largest.gauge -o largest.i16") ms (target: seconds)"

# Converting pngquant's result keeps its indices and cuts its palette to RGB565.
for photo in photos/0?5.png; do
  edipc convert "$photo" --depth 8 --dither 0 -o ours.png
  pngquant --nofs --force --output indexed.png 256 "$photo"
  edipc convert indexed.png --dither 0 -o theirs.png
  for result in ours.png theirs.png; do
    compare -metric PSNR "$photo" "$result" null: 2>&1 || true
    echo -n " "
  done
  echo
done | awk '{ gain = $1 - $2; sum += gain; if (NR == 1 || gain < worst) worst = gain }
  END { printf "256 colours, PSNR against pngquant: %+.2f dB on average, %+.2f at worst (target: -0.3)\n", sum / NR, worst }'
