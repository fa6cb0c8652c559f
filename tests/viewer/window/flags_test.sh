#!/usr/bin/env bash
# flags_test.sh CRATON_VIEW: screenshots with no display, and the messages for what cannot work.
set -euo pipefail
viewer=$(realpath "$1")
# shellcheck source=tests/viewer/window/common.sh
source "$(dirname "$0")/common.sh"
unset DISPLAY WAYLAND_DISPLAY

shoot() {
  "$viewer" hills.toml --size 48x32 --quality low --memory 128 --quiet --screenshot "$@" 2>log
  [[ ! -s log ]] || fail "--quiet printed: $(cat log)"
}

# refused EXIT_CODE WORDS ARGUMENT...
refused() {
  local code=0
  "$viewer" "${@:3}" 2>log || code=$?
  [[ $code == "$1" ]] || fail "${*:3} exited with $code: $(cat log)"
  grep -qF -- "$2" log || fail "${*:3} did not say '$2': $(cat log)"
}

for mode in shaded wireframe normals lod coverage; do shoot "$mode.png" --mode "$mode"; done
shoot moved.png --camera 900,-400,50,90,-10
shoot evening.png --sun 270,3
shoot reseeded.png --seed 2
shoot volume.png --box 0,-400,0,640,800,640 --voxel 20
shoot cut.png --box 0,-400,0,640,800,640 --voxel 20 --cut x,0.5
[[ $(png_size shaded.png) == "48 32" ]] || fail "--size was not kept"
[[ $(cksum ./*.png | cut -d' ' -f1 | sort -u | wc -l) == 10 ]] || fail "a flag changed nothing"
shoot again.png
cmp shaded.png again.png || fail "one command gave two pictures"

refused 1 "--screenshot" hills.toml
MESA_GL_VERSION_OVERRIDE=3.3 __EGL_VENDOR_LIBRARY_FILENAMES=/usr/share/glvnd/egl_vendor.d/50_mesa.json \
  refused 1 "OpenGL 4.5" hills.toml --screenshot old.png
refused 2 "alps" alpz --screenshot bad.png
refused 2 ".png" hills.toml --screenshot bad.jpg
refused 2 "nowhere" hills.toml --screenshot nowhere/bad.png
refused 2 "8192" hills.toml --screenshot bad.png --size 100000x10
refused 2 "ALT" hills.toml --screenshot bad.png --camera 0,0,-5
refused 2 "latitude" moon --screenshot bad.png --camera 100,0,5
refused 2 "elevation" hills.toml --screenshot bad.png --sun 0,100
refused 2 "wireframe" hills.toml --screenshot bad.png --mode wirefram
refused 2 "4096 x 4096 x 4096" hills.toml --screenshot bad.png --box 0,0,0,4096,4096,4096
refused 2 "0 to 1" hills.toml --screenshot bad.png --cut z,40
[[ ! -e bad.png && ! -e old.png ]] || fail "a failed run left a file"
