#!/usr/bin/env bash
# .ci/check_skips.sh RESULTS.xml [REASON]...
#
# Reads what `ctest --output-junit` wrote. Fails if a test was skipped for anything but the machine
# (its GPU, its CPU, or being root) or one of the REASONs, which are extended patterns.
set -euo pipefail

reasons=(
  "no NVIDIA driver is installed" "the NVIDIA driver sees no GPU"
  "[Tt]his CPU (has no|does not have)" "qemu-x86_64 cannot run this build"
  "no folder is read-only to this user"
  "${@:2}"
)

IFS='|'
awk -v allowed="${reasons[*]}" '
  /<testcase / { ++tests; split($0, words, "\""); name = words[2]; output = ""; is_skipped = 0 }
  /<skipped / { is_skipped = 1 }
  { output = output $0 "\n" }
  /<\/testcase>/ && is_skipped {
    ++skipped
    if (output !~ allowed) { ++wrong; printf "%s must run here, but was skipped:\n%s", name, output }
  }
  END {
    printf "%d tests, %d skipped, %d of them wrongly\n", tests, skipped, wrong
    exit wrong || !tests
  }' "$1"
