# shellcheck shell=bash
# Sourced by the tests of craton-view. Leaves them in an empty folder that holds hills.toml.

folder=$(mktemp -d)
# shellcheck disable=SC2046 # Each process id is a word.
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$folder"' EXIT
cd "$folder" || exit

cat >hills.toml <<'RECIPE'
seed = 1
[surface]
shape = "plane"
[[layer]]
octaves = 2
[view]
x = 0
z = 0
altitude = 500
pitch = -60
RECIPE

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Prints "WIDTH HEIGHT", from a PNG's header.
png_size() { od -An -j16 -N8 -tu4 --endian=big "$1" | xargs; }
