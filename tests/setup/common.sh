# shellcheck shell=bash
# Sourced by each test. It runs in a copy of ./run and its files, whose PATH holds only the mocks
# and a few basic tools. The mocks keep their state in $work, and write their calls to $work/calls.
source_folder=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
# shellcheck source=tests/support/checks.sh
source "$source_folder/tests/support/checks.sh"

mkdir bin craton
for tool in bash cat chmod cmake cp ctest dirname env grep ln mkdir mv ninja nproc rm sed sort tail \
  timeout touch tr true uname; do
  need "$tool"
  ln -s "$(type -P "$tool")" bin
done
cp -r "$source_folder"/{run,scripts,cmake,environment.yml,CMakePresets.json} craton
cp "$source_folder/tests/setup/project.cmake" craton/CMakeLists.txt
cp -r "$source_folder/tests/setup/mocks" .
touch calls installed
cd craton || exit

# mock NAME...: puts mocks/NAME.sh on the PATH.
mock() {
  local name
  for name; do cp "$work/mocks/$name.sh" "$work/bin/$name"; done
}

# exits STATUS [NAME=VALUE]... COMMAND...: runs it among the mocks, and sets `output`.
exits() {
  local status=0 signals=()
  # A job in the background ignores Ctrl-C, and so would its children.
  if env --default-signal=INT true 2>/dev/null; then signals=(--default-signal=INT); fi
  : >"$work/calls"
  output=$(env --ignore-environment "${signals[@]}" PATH="$work/bin" work="$work" "${@:2}" 2>&1) ||
    status=$?
  ((status == $1)) || fail "the status is $status, not $1, after: $output"
}

calls() { cat "$work/calls"; }
