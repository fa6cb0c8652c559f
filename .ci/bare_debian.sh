#!/usr/bin/env bash
# .ci/bare_debian.sh SUITE FOLDER COMMAND...
#
# Runs a command as root in FOLDER/craton, inside the Debian that is in FOLDER. If there is none yet,
# debootstrap makes the smallest one. It gets this system's mirrors, proxies and certificates.
set -euo pipefail
suite=$1
system=$(realpath --canonicalize-missing "$2")
shift 2

# This system's mirror of the Debian archive with that label, if it has one.
mirror() {
  # shellcheck disable=SC2016 # apt expands this.
  apt-get indextargets --format '$(REPO_URI)' "Origin: Debian" "Label: $1" | sed -n 1p
}

pip_setting() { python3 -m pip config get "global.$1" 2>/dev/null || true; }

proxy=${http_proxy:-$(apt-config dump --format '%v' Acquire::http::Proxy)}
if [[ ! -f $system/etc/bootstrapped ]]; then
  archive=$(mirror Debian)
  http_proxy=$proxy unshare --mount \
    debootstrap --variant=minbase "$suite" "$system" ${archive:+"$archive"}
  security=$(mirror Debian-Security)
  [[ -z $security ]] || echo "deb $security $suite-security main" >>"$system/etc/apt/sources.list"
  echo force-unsafe-io >"$system/etc/dpkg/dpkg.cfg.d/scratch"
  touch "$system/etc/bootstrapped"
fi

cp --remove-destination /etc/resolv.conf /etc/hosts "$system/etc"
cp "${PIP_CERT:-${SSL_CERT_FILE:-/etc/ssl/certs/ca-certificates.crt}}" "$system/etc/host.crt"
{
  apt-config dump Acquire::{http,https,Check-Date,Check-Valid-Until}
  echo 'Acquire::https::CAInfo "/etc/host.crt";'
} >"$system/etc/apt/apt.conf.d/host"

environment=(HOME=/root PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin PIP_CERT=/etc/host.crt)
PIP_INDEX_URL=${PIP_INDEX_URL:-$(pip_setting index-url)}
PIP_PROXY=${PIP_PROXY:-$(pip_setting proxy)}
for name in {http,https,no}_proxy {HTTP,HTTPS,NO}_PROXY PIP_{INDEX_URL,PROXY,DEFAULT_TIMEOUT} \
  CMAKE_BUILD_PARALLEL_LEVEL; do
  [[ -z ${!name:-} ]] || environment+=("$name=${!name}")
done

# The mounts, and any process that is left, end with the namespaces.
mkdir -p "$system/craton"
# shellcheck disable=SC2016 # The inner shell expands these.
exec unshare --mount --pid --kill-child bash -euc '
  mount --types proc proc "$0/proc"
  mount --rbind /sys "$0/sys"
  mount --rbind /dev "$0/dev"
  chroot "$0" env --ignore-environment --chdir /craton "$@"' "$system" "${environment[@]}" "$@"
