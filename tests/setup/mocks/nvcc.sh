#!/usr/bin/env bash
# Refuses the default g++ if its own path holds $MOCK_REFUSES, and C++20 if it lies in cuda-11/.
if [[ $1 == --list-gpu-code ]]; then
  printf 'sm_%s\n' 75 86 89
elif [[ $0 == */cuda-11/* ]]; then
  echo "nvcc fatal   : Value 'c++20' is not defined for option 'std'" >&2
  exit 1
elif [[ -n ${MOCK_REFUSES:-} && $0 == *$MOCK_REFUSES* && $* != *-ccbin*g++-1[2-5]* ]]; then
  echo "error: #error -- unsupported GNU version! gcc versions later than 15 are not supported!" >&2
  exit 1
fi
