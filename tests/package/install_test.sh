#!/usr/bin/env bash
# An installed copy, once moved, serves a project that knows nothing else of Craton.
# shellcheck source=tests/package/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

cmake --install "$build" --prefix first >/dev/null
prefix="$work/moved café"
mv first "$prefix"
PATH=$prefix/bin:$PATH
library=$(find "$prefix" -name libcraton.so)

# Nothing leads back to the checkout, or to a header that the user may not have.
reject "$(cat "$(dirname "$library")"/cmake/Craton/*)" \
  "[\" ;:]($build|$(cached Craton_SOURCE_DIR)|$work)[\"/;]"
# conda's compilers add their environment's libraries to every file.
folders=$(readelf --dynamic "$library" "$prefix"/bin/* | sed -En 's/.*R(UN)?PATH.*\[(.*)\]/\2/p')
reject "$(tr : '\n' <<<"$folders" | grep -vxF "${CONDA_PREFIX:+$CONDA_PREFIX/lib}" || true)" .
includes=$(grep -h '^#include' "$prefix"/include/craton/*)
reject "$(grep -vE '"craton/[a-z_]+\.h"|<[a-z_]+>' <<<"$includes" || true)" .
for header in "$prefix"/include/craton/*; do
  name=${header##*/}
  [[ $name == craton.h || $name == cuda.h ]] ||
    expect "$(cat "$prefix/include/craton/craton.h")" "^#include \"craton/$name\""
done

# It starts on a bare server, keeps its dependencies to itself, and has no way to print or exit.
reject "$(readelf --dynamic "$library" "$prefix/bin/craton")" 'NEEDED.*lib(GL|EGL|X11|mpi|cuda)'
reject "$(nm --dynamic --defined-only "$library" | grep -v 6craton || true)" ' [TWV] '
if grep -q 'CRATON_HAS_CUDA 0' "$build/cuda/runtime/generated/has_cuda.h"; then
  # NVIDIA's runtime, where it is linked in, has such calls of its own.
  reject "$(nm --dynamic --undefined-only "$library")" \
    ' (_?exit|std(out|err)|(__)?printf(_chk)?|puts|perror|_ZSt4c(out|err|log)|signal|sigaction)(@|$)'
fi

cmake -S "$prefix/share/doc/craton/docs/examples" -B examples -G "$(cached CMAKE_GENERATOR)" \
  -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_COMPILER="$(cached CMAKE_CXX_COMPILER)" \
  -DCMAKE_CXX_FLAGS="$(cached CMAKE_CXX_FLAGS) -Wall -Werror" >/dev/null
cmake --build examples

cat >hills.toml <<'END'
seed = 7
surface.shape = "plane"
layer = [{ name = "hills", wavelength = 2000, octaves = 8, amplitude = 150 }]
END
expected=$(echo 120,-45 | craton sample hills.toml --quiet | awk -F, 'NR == 2 { print $3 }')
output=$(examples/server)
expect "$output" '^collider of [1-9][0-9]* triangles, within 0\.0[0-5]'
awk -v expected="$expected" '/^height/ { same = ($2 - expected) ^ 2 < 1e-11 } END { exit !same }' \
  <<<"$output" || fail "the program gives a height of $expected, and the library: $output"

expect "$(examples/engine)" '^[1-9][0-9]* chunks selected, [1-9][0-9]* triangles'
craton export toy-planet --resolution 65 --quiet -o program.glb
cmp planet.glb program.glb
expect "$(examples/engine no-such-planet 2>&1 || true)" no-such-planet
