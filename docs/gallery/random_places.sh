#!/usr/bin/env bash
# Draws a contact sheet of places on land, picked at random: a row for each place, seen from
# 10,000 km, 400 km, 40 km, 1.5 km and 2 m. The rows take the seeds 1, 2 and 3 in turn.
# Needs a build and ImageMagick.
#
#   random_places.sh SHEET.jpg [DRAW [PLACES [SOURCE]]]      DRAW picks other places; default 1
set -euo pipefail
sheet=$1 draw=${2:-1} places=${3:-10} source=${4:-world}
programs=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../build/bin" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
size=480x270
views=("10000000 -90" "400000 -35" "40000 -30" "1500 -16" "2 -2") # Altitude and pitch.

# Latitudes and longitudes, even over the sphere. Unlike rand(), this is the same in every awk.
candidates() {
  awk -v state="$1" 'function next_share() { state = state * 48271 % 2147483647; return state / 2147483647 }
    BEGIN {
      for (i = 0; i < 5; ++i) next_share()
      for (i = 0; i < 24; ++i) {
        y = 2 * next_share() - 1
        printf "%.2f,%.2f\n", atan2(y, sqrt(1 - y * y)) * 57.29578, 360 * next_share() - 180
      }
    }'
}

tiles=()
for ((row = 0; row < places; ++row)); do
  seed=$((row % 3 + 1)) heading=$(((draw * 101 + row * 137) % 360))
  place=$(candidates $((draw * 1000 + row)) | "$programs/craton" sample "$source" --seed "$seed" --quiet |
    awk -F, 'NR == 1 { for (i = 1; i <= NF; ++i) if ($i == "water") water = i }
      NR > 1 && $water == 0 && !found++ { print $1 "," $2 }')
  echo "seed $seed at $place"
  for view in "${views[@]}"; do
    read -r altitude pitch <<<"$view"
    tile=$scratch/$row-$altitude.png
    "$programs/craton-view" "$source" --seed "$seed" --camera "$place,$altitude,$heading,$pitch" \
      --sun "$((heading + 105)),$((altitude > 1000000 ? 60 : 32))" --size $size --memory 200 \
      --screenshot "$tile" --quiet
    tiles+=("$tile")
  done
  convert "${tiles[-5]}" -fill white -pointsize 13 -annotate +6+16 "seed $seed: $place" "${tiles[-5]}"
done
montage "${tiles[@]}" -tile 5x -geometry +2+2 -background black -strip -quality 86 "$sheet"
