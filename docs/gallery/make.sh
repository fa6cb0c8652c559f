#!/usr/bin/env bash
# Remakes the gallery's pictures by running the commands in docs/gallery.md.
# Needs a build and ImageMagick. With names, it remakes only those.
set -euo pipefail
folder=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
viewer=$folder/../../build/bin/craton-view
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The tutorial's recipe is its pieces put together.
awk '/^```/ { inside = /toml/; next } inside' "$folder/../tutorial.md" >"$scratch/world.toml"

# Each picture is followed by its command, which ends with `--screenshot NAME.png`.
grep -o 'craton-view .* --screenshot [a-z-]*\.png' "$folder/../gallery.md" | while read -ra words; do
  name=${words[-1]%.png}
  if (($#)) && [[ " $* " != *" $name "* ]]; then continue; fi
  (cd "$scratch" && "$viewer" "${words[@]:1}" --quiet)
  convert "$scratch/$name.png" -strip -quality 90 "$folder/$name.jpg"
  echo "$folder/$name.jpg"
done
