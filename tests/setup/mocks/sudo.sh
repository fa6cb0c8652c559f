#!/usr/bin/env bash
echo "sudo $*" >>"${work:?}/calls"
[[ ${MOCK_SUDO:-} == refused ]] || exec "$@"
echo "user is not in the sudoers file." >&2
exit 1
