#!/usr/bin/env bash
# window_test.sh CRATON_VIEW: drives a real window under Xvfb. Moves, edits, saves, exports, quits.
set -euo pipefail
viewer=$(realpath "$1")
hash Xvfb xdotool || exit 77
# shellcheck source=tests/viewer/window/common.sh
source "$(dirname "$0")/common.sh"

# await WHAT COMMAND...
await() {
  local deadline=$((SECONDS + 120))
  until "${@:2}" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || fail "waited in vain for $1. The viewer said: $(cat log)"
    sleep 0.2
  done
}
has_title() { [[ $(xdotool getwindowname "$window") == "$1 - Craton" ]]; }
has_quit() { ! kill -0 "$process"; }
click() { xdotool mousemove --window "$window" "$1" "$2" click 1; }

# The viewer takes events in order, so once this file is there, it has seen all that came before.
shots=0
catch_up() {
  printf -v shot 'hills-%03d.png' $((++shots))
  xdotool key F12
  await "$shot" test -e "$shot"
}

touch log
# Without -noreset the server restarts whenever xdotool leaves, and drops a viewer that is arriving.
Xvfb -displayfd 3 -screen 0 800x600x24 -nolisten tcp -noreset 3>display 2>/dev/null &
await "Xvfb" test -s display
DISPLAY=:$(cat display)
export DISPLAY XDG_SESSION_TYPE=x11 # GLFW 3.4 tries Wayland first.
"$viewer" hills.toml --size 500x400 --quality low --memory 128 --quiet 2>log &
process=$!
await "the window" xdotool search --name "hills.toml - Craton"
window=$(xdotool search --name "hills.toml - Craton")
xdotool windowfocus "$window"

# Fly north, and let View > Start here write the place into the recipe.
xdotool key 2 keydown w
catch_up
xdotool keyup w
click 110 45
click 280 189
await "the camera in the recipe" has_title "hills.toml *"
# Type a seed; pick another at random, and undo that.
click 45 45
click 250 99
xdotool key ctrl+a 4 2 Return
click 180 72
xdotool key ctrl+z ctrl+s
await "the save" has_title hills.toml
grep -qx "seed = 42" hills.toml || fail "the seed was not saved: $(cat hills.toml)"
grep -qE "^z = -[0-9]" hills.toml || fail "the camera did not move north: $(cat hills.toml)"

xdotool windowsize "$window" 560 420
catch_up
catch_up
[[ $(png_size "$shot") == "185 420" ]] || fail "the picture is $(png_size "$shot") after a resize"

click 175 45
click 250 126
xdotool key ctrl+a 3 3 Return
click 180 270
await "the export" test -s hills.glb

# Sculpt > Level. A click on the ground adds a point, and a drag moves it.
save_points() {
  catch_up
  xdotool key ctrl+s
  catch_up
  points=$(grep "^points = " hills.toml) || fail "no point was added: $(cat hills.toml)"
}
click 240 45
click 185 105
click 460 200
save_points
placed=$points
xdotool mousedown 1
catch_up
xdotool mousemove --window "$window" 480 120
catch_up
xdotool mouseup 1
save_points
[[ $points != "$placed" && $points != *"], ["* ]] || fail "the point did not move: $(cat hills.toml)"
click 45 45

# Show the voxels, which are ready once a key that moves their cut changes the picture.
cut_moves() {
  catch_up
  local before=$shot
  xdotool key Page_Down Page_Down Page_Down Page_Down
  catch_up
  catch_up
  ! cmp "$before" "$shot"
}
xdotool key v
await "the cut to move" cut_moves
xdotool key v

# With an unsaved edit, a change on disk is neither loaded nor overwritten, and quitting asks.
click 45 45
click 180 72
await "the edit" has_title "hills.toml *"
sed -i 's/seed = 42/seed = 7/' hills.toml
xdotool key ctrl+s Escape ctrl+q Escape
catch_up
grep -qx "seed = 7" hills.toml || fail "a change on disk was overwritten"

# Quit > Save > Save elsewhere > a new name.
xdotool key ctrl+q Return Return ctrl+a o t h e r Return
await "the viewer to quit" has_quit
wait "$process" || fail "the viewer failed: $(cat log)"
grep -qx "seed = 7" hills.toml || fail "a change on disk was overwritten"
grep -q "^seed = " other.toml || fail "the edits were not saved"
[[ ! -s log ]] || fail "the viewer complained: $(cat log)"
