#!/usr/bin/env bash
# Knows what the mock apt-get has installed.
grep -qxF -- "${!#}" "${work:?}/installed" && printf installed
