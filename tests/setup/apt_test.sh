#!/usr/bin/env bash
# apt_test.sh NAME: what ./run asks of apt, and what it says when apt fails.
# shellcheck source=tests/setup/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
mock apt-cache apt-get dpkg-query id sudo

# blames FAILURE PATTERN: ./run stops, shows apt's words, and ends with that advice and no other.
blames() {
  exits 1 MOCK_APT="$1" ./run build
  expect "$output" '^[EW]: ' "^Could not install the packages\. $2"
  [[ ! -e build ]] || fail "it went on to build"
}

test_installs_only_what_is_missing() {
  echo cmake >"$work/installed"
  exits 0 ./run build
  expect "$(calls)" ' update$' ' install .* libopengl-dev '
  reject "$(calls)" ' cmake |sudo|gtest'
  exits 0 ./run build
  reject "$(calls)" .
}

test_needs_no_name_with_a_version() {
  exits 0 ./run test
  local needed
  needed=$(calls | grep -E ' install .*(cmake|gtest)')
  expect "$needed" ' libgtest-dev '
  reject "$needed" '-[0-9]+[- ]|-[0-9]+$'
}

test_held_lock() {
  blames lock "Another program holds apt's lock"
  blames lists-lock "Another program holds apt's lock"
}

test_no_network() {
  blames network "apt cannot download"
  blames no-lists "apt cannot download"
}

test_full_disk() {
  blames disk "The disk is full"
  blames disk-midway "The disk is full"
}

test_read_only_system() {
  blames read-only "The system's folders are read-only"
}

test_interrupted_dpkg() {
  blames interrupted "An earlier installation was interrupted.*dpkg --configure -a"
}

test_unknown_package() {
  blames unknown "This system's apt does not know.*CRATON_SKIP_INSTALL=1"
  blames dead-source "This system's apt does not know"
}

test_broken_dependencies() {
  blames broken "They conflict.*--fix-broken"
  blames conflict "They conflict"
}

test_other_failure() {
  blames other "apt's own words"
}

test_sudo() {
  exits 1 MOCK_UID=1000 MOCK_SUDO=refused ./run build
  expect "$output" 'sudo is missing or refused.*environment\.yml.*apt-get install g\+\+ '
  reject "$(calls)" apt-get
  rm "$work/bin/sudo"
  exits 1 MOCK_UID=1000 ./run build
  expect "$output" 'sudo is missing or refused'
  mock sudo
  exits 0 MOCK_UID=1000 ./run build
  expect "$(calls)" '^sudo .* apt-get .* install '
}

test_tests_run_without_a_tool() {
  local failure
  for failure in unknown conflict network; do
    : >"$work/installed"
    exits 0 MOCK_APT=$failure MOCK_ONLY=fish ./run test
    expect "$output" '^Going on without .*fish' '100% tests passed'
    [[ $failure == network ]] || expect "$output" '^Going on without fish\. '
  done
  exits 0 MOCK_UID=1000 MOCK_SUDO=refused ./run test
  expect "$output" '^Going on without .*sudo is missing or refused' '100% tests passed'
}

test_conda_is_left_alone() {
  mkdir -p "$work"/conda/{bin,conda-meta}
  cp "$work/bin/id" "$work/conda/bin/g++"
  touch "$work/conda/conda-meta/fmt-12.0-0.json"
  exits 0 MOCK_UID=1000 CONDA_PREFIX="$work/conda" CXX="$work/conda/bin/g++" ./run test
  reject "$(calls)" .
  expect "$output" ' cli11 glm ' 'conda deactivate' '100% tests passed'
  expect "$(cat build/CMakeCache.txt)" '^CRATON_VIEWER.*=OFF'
  exits 1 CONDA_PREFIX="$work/conda" ./run view
  expect "$output" 'has no viewer'

  # With the system's compiler, the system's libraries serve the viewer.
  rm -r build
  exits 0 CONDA_PREFIX="$work/conda" ./run build
  reject "$(cat build/CMakeCache.txt)" '^CRATON_VIEWER.*=OFF'
}

test_builds_without_apt() {
  exits 0 CRATON_SKIP_INSTALL=1 ./run test
  reject "$(calls)" .
  rm "$work/bin/apt-get"
  exits 0 ./run test
  expect "$output" 'has no apt.*environment\.yml' ' libtbb-dev ' '100% tests passed'
}

"test_$1"
