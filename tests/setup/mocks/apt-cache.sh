#!/usr/bin/env bash
# Knows a package unless apt has no lists.
[[ ${MOCK_APT:-} == *lists* ]] || echo "$2 | 1.0 | http://mirror.invalid stable/main Packages"
