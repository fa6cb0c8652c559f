# shellcheck shell=bash
# Sourced by tests that are shell scripts. It moves to a temporary folder, $work.
set -euo pipefail

work=$(realpath "$(mktemp -d)")
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

skip() {
  echo "Skipped: $*"
  exit 77
}

need() { command -v "$1" >/dev/null || skip "$1 is not installed"; }

# expect TEXT PATTERN...: each extended pattern matches some line of the text.
expect() {
  local pattern
  for pattern in "${@:2}"; do
    grep -qE -- "$pattern" <<<"$1" || fail "no line matches '$pattern' in: $1"
  done
}

# reject TEXT PATTERN: no line matches.
reject() { ! grep -E -- "$2" <<<"$1" || fail "those lines match '$2'"; }
