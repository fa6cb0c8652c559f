# shellcheck shell=bash
# Sourced by each test, whose one argument is a built tree. It runs in a folder of its own.
build=$(realpath "$1")
# shellcheck source=tests/support/checks.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/checks.sh"

# A setting of the built tree.
cached() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"; }
