# shellcheck shell=bash
# Installs packages with apt, for ./run: `need` those that it cannot do without, and `want` the rest.

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# Sets `missing` to those of the packages that are not installed.
find_missing() {
  local package
  missing=()
  for package; do is_installed "$package" || missing+=("$package"); done
}

# Runs apt-get as root, in English. What it prints is shown, and also left in `apt_output`.
apt_get() {
  local log status=0
  exec {log}>&2
  apt_output=$("${as_root[@]}" env LC_ALL=C DEBIAN_FRONTEND=noninteractive \
    apt-get -q -o DPkg::Lock::Timeout=120 "$@" 2>&1 |
    while IFS= read -r line; do
      printf '%s\n' "$line"
      printf '%s\n' "$line" >&"$log"
    done) || status=$?
  exec {log}>&-
  return "$status"
}

# Names the cause of a failure from what apt printed. A full disk comes first, as it also fails
# locks and downloads.
cause_in() {
  case $1 in
    *"No space left on device"* | *"enough free space"* | *"Disk quota exceeded"*) echo disk ;;
    *"Read-only file system"* | *"read only lock file"*) echo read-only ;;
    *"E: Could not get lock"* | *"Unable to acquire the dpkg frontend lock"*) echo lock ;;
    *"dpkg was interrupted"*) echo interrupted ;;
    *"Unable to locate package"* | *"has no installation candidate"*) echo unknown ;;
    *[Uu]"nmet dependencies"* | *"held broken packages"* | *"remove is disabled"*) echo broken ;;
    *"Failed to fetch"* | *"Unable to fetch"*) echo network ;;
    *) echo other ;;
  esac
}

advice_for() {
  case $1 in
    disk) echo "The disk is full. Free some space (df -h shows where), then try again." ;;
    read-only) echo "The system's folders are read-only. environment.yml needs none of them." ;;
    lock) echo "Another program holds apt's lock, often an automatic update. Try again when it ends." ;;
    interrupted) echo "An earlier installation was interrupted. As root, run: dpkg --configure -a" ;;
    unknown) echo "This system's apt does not know the names above. Install its versions of them," \
      "then run this again with CRATON_SKIP_INSTALL=1. On Ubuntu, enable universe first." ;;
    broken) echo "They conflict with packages that are installed, held or broken, as apt says above." \
      "For broken ones, run as root: apt-get --fix-broken install" ;;
    network) echo "apt cannot download from its mirror. Check the network, the proxy and apt's sources." ;;
    root) echo "It takes root, and sudo is missing or refused. With no root, use environment.yml" \
      "(see docs/building.md). Or have root run: apt-get update && apt-get install ${missing[*]}" ;;
    *) echo "apt's own words, above, say why." ;;
  esac
}

# Installs the packages, or fails and sets `cause`. It never removes one to make room.
apt_install() {
  as_root=()
  if (($(id -u) != 0)); then
    as_root=(sudo)
    # Once refused, it does not ask for the password again.
    if [[ ${cause:-} == root ]] || ! command -v sudo >/dev/null || ! sudo env true; then
      cause=root
      return 1
    fi
  fi
  if [[ -z ${update_cause:-} ]]; then
    apt_get update || true # The lists at hand may do. With no network, it even reports success.
    update_cause=$(cause_in "$apt_output")
  fi
  apt_get install --yes --no-install-recommends --no-remove "$@" && return
  cause=$(cause_in "$apt_output")
  # With no lists at all, good names look unknown.
  if [[ $cause == unknown && $update_cause != other && -z $(apt-cache madison bash) ]]; then
    cause=$update_cause
  fi
  return 1
}

# Says what the active conda environment lacks of environment.yml.
check_conda_environment() {
  local name absent=()
  while read -r name; do
    compgen -G "$CONDA_PREFIX/conda-meta/$name-[0-9]*.json" >/dev/null || absent+=("$name")
  done < <(sed -n '/^dependencies:/,$s/^ *- \([a-z0-9_-]*\).*/\1/p' environment.yml)
  ((${#absent[@]})) || return 0
  say "A conda environment is active, so nothing is installed. $CONDA_PREFIX lacks:" "  ${absent[*]}" \
    "If the build fails, run \`conda deactivate\` to use apt, or make Craton's environment:" \
    "  conda env create --file environment.yml && conda activate craton"
}

need() {
  if [[ -n ${CRATON_SKIP_INSTALL:-} ]]; then
    return
  elif [[ -n ${CONDA_PREFIX:-} ]]; then
    check_conda_environment
    return
  elif ! has_apt; then
    say "This system has no apt. If the build fails, use environment.yml (see docs/building.md)," \
      "or install this system's versions of these Debian packages:" "  $*"
    return
  fi
  find_missing "$@"
  ((${#missing[@]})) || return 0
  say "Installing ${missing[*]}"
  apt_install "${missing[@]}" && return
  say "" "Could not install the packages. $(advice_for "$cause")"
  exit 1
}

want() {
  [[ -z ${CRATON_SKIP_INSTALL:-} && -z ${CONDA_PREFIX:-} ]] && has_apt || return 0
  find_missing "$@"
  ((${#missing[@]})) || return 0
  say "Installing ${missing[*]}"
  apt_install "${missing[@]}" && return
  # One package that cannot be had fails them all.
  if [[ $cause == unknown || $cause == broken ]] && ((${#missing[@]} > 1)); then
    local package
    for package in "${missing[@]}"; do apt_install "$package" || true; done
    find_missing "$@"
    ((${#missing[@]})) || return 0
  fi
  local why="This system's apt does not know them."
  [[ $cause == unknown ]] || why=$(advice_for "$cause")
  say "" "Going on without ${missing[*]}. $why"
}
