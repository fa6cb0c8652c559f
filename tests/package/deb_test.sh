#!/usr/bin/env bash
# The Debian package holds what it should, and depends on just what its files need.
# shellcheck source=tests/package/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
for tool in dpkg-shlibdeps file; do need "$tool"; done
[[ -z ${CONDA_PREFIX:-} || $(cached CMAKE_CXX_COMPILER) != "$CONDA_PREFIX"/* ]] ||
  skip "this build's libraries are conda's, not Debian's"

cpack --config "$build/CPackConfig.cmake" -B "$work" -D CPACK_DEBIAN_COMPRESSION_TYPE=zstd >log ||
  fail "$(cat log)"
deb=$(echo craton_*.deb)
dpkg-deb --raw-extract "$deb" root
contents=$(dpkg-deb --contents "$deb")
depends=$(dpkg-deb --field "$deb" Depends | tr , '\n' | awk '{ print $1 }')

expect "$(root/usr/bin/craton --version)" "^craton $(dpkg-deb --field "$deb" Version)$"
expect "$contents" 'usr/include/craton/craton\.h$' 'libcraton\.so -> ' 'CratonConfig\.cmake$' \
  'usr/share/doc/craton/copyright$' 'usr/share/doc/craton/docs/library\.md$'
for path in root/usr/bin/*; do
  program=${path##*/}
  expect "$contents" "man1/$program\.1\.gz$" "bash-completion/completions/$program$" \
    "zsh/vendor-completions/_$program$" "fish/vendor_completions\.d/$program\.fish$"
done
reject "$contents" 'standin|bench_|_tests?$|\.a$|^d.......w|^-....w'
reject "$(grep -v ' root/root ' <<<"$contents" || true)" .
expect "$(cat root/DEBIAN/{postinst,triggers} 2>/dev/null || true)" ldconfig

# Each library that a file names belongs to a package that is depended on.
mapfile -t needed < <(readelf --dynamic root/usr/bin/* "$(find root/usr -name libcraton.so)" |
  sed -n 's|.*NEEDED.*\[\(.*\)\]|*/\1|p' | sort -u)
owners=$(dpkg-query --search "${needed[@]}")
for library in "${needed[@]}"; do
  owner=$(grep -F "${library#\*}" <<<"$owners" | cut -d: -f1)
  grep -qxF "$owner" <<<"$depends" || fail "$library is needed, of $owner, which is not in: $depends"
done
reject "$depends" '-dev$|cuda|nvidia|gtest|gdal'
if [[ -e root/usr/bin/craton-view ]]; then
  expect "$depends" '^libgl1-mesa-dri$'
else
  reject "$depends" 'libe?gl|fonts'
fi
[[ -e root/usr/bin/craton-mpi ]] || reject "$depends" mpi
