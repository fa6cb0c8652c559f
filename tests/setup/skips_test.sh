#!/usr/bin/env bash
# skips_test.sh NAME: .ci/check_skips.sh, on what the real ctest writes.
# shellcheck source=tests/setup/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# skip_for WORDS: runs one test that passes, and one that is skipped with those words.
skip_for() {
  cat >CTestTestfile.cmake <<END
add_test(passes echo "this CPU has no fault")
add_test(skips bash -c "echo '$1'; exit 77")
set_tests_properties(skips PROPERTIES SKIP_RETURN_CODE 77)
END
  ctest --quiet --output-junit results.xml
}

check() { "$source_folder/.ci/check_skips.sh" results.xml "$@"; }

test_the_machine_is_an_excuse() {
  for reason in "no NVIDIA driver is installed" "this CPU has no avx512"; do
    skip_for "$reason"
    check || fail "'$reason' was not accepted"
  done
}

test_a_missing_tool_is_none() {
  for reason in "" "fish is not installed"; do
    skip_for "$reason"
    ! output=$(check) || fail "'$reason' was accepted"
    expect "$output" '^skips must run here' '^2 tests, 1 skipped, 1 of them wrongly'
  done
  check "fish is not" || fail "a reason that was named was not accepted"
}

"test_$1"
