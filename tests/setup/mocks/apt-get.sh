#!/usr/bin/env bash
# Fails in the way that $MOCK_APT names, in apt's words. If $MOCK_ONLY names a package, only an
# installation that includes it fails.
echo "apt-get $*" >>"${work:?}/calls"
[[ ${LC_ALL:-} == C ]] || exit 100 # Its words would be in the user's language.

refuse() {
  printf '%s\n' "$@" >&2
  exit 100
}

if [[ " $* " == *" update "* ]]; then
  case ${MOCK_APT:-} in
    no-lists | dead-source)
      echo "W: Failed to fetch http://mirror.invalid/InRelease  Could not resolve 'mirror.invalid'" >&2
      ;;
    lists-lock) refuse "E: Could not get lock /var/lib/apt/lists/lock. It is held by process 7" ;;
  esac
  exit 0
fi

if [[ -z ${MOCK_ONLY:-} || " $* " == *" $MOCK_ONLY "* ]]; then
  case ${MOCK_APT:-} in
    lock) refuse "E: Could not get lock /var/lib/dpkg/lock-frontend. It is held by process 7" \
      "E: Unable to acquire the dpkg frontend lock (/var/lib/dpkg/lock-frontend), is another process using it?" ;;
    network) refuse "E: Failed to fetch http://mirror.invalid/a.deb  Could not resolve 'mirror.invalid'" \
      "E: Unable to fetch some archives, maybe run apt-get update or try with --fix-missing?" ;;
    disk) refuse "E: You don't have enough free space in /var/cache/apt/archives/." ;;
    disk-midway) refuse "E: Failed to fetch a.deb  Error writing to file - write (28: No space left on device)" ;;
    read-only) refuse "W: Not using locking for read only lock file /var/lib/dpkg/lock-frontend" ;;
    interrupted) refuse "E: dpkg was interrupted, you must manually run 'dpkg --configure -a' to correct the problem." ;;
    unknown | no-lists | lists-lock | dead-source) refuse "E: Unable to locate package ${MOCK_ONLY:-libglm-dev}" ;;
    broken) refuse "The following packages have unmet dependencies:" \
      "E: Unable to correct problems, you have held broken packages." ;;
    conflict) [[ " $* " != *" --no-remove "* ]] || refuse "E: Packages need to be removed but remove is disabled." ;;
    other) refuse "Waiting for cache lock: Could not get lock /var/lib/dpkg/lock-frontend." \
      "E: Sub-process /usr/bin/dpkg returned an error code (1)" ;;
  esac
fi

printf '%s\n' "$@" >>"$work/installed"
for package; do
  case $package in
    g++-[0-9]*) cp "$work/bin/id" "$work/bin/$package" ;;
    python3-pip) cp "$work/mocks/python3.sh" "$work/bin/python3" ;;
  esac
done
