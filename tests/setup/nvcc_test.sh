#!/usr/bin/env bash
# nvcc_test.sh NAME: when ./run takes nvcc from NVIDIA's wheels, and which nvcc CMake then uses.
# shellcheck source=tests/setup/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
mock apt-cache apt-get dpkg-query id nvidia-smi python3
wheel='/build/nvcc/13\.0/bin/nvcc'

# builds PATTERN [NAME=VALUE]...: `./run build` succeeds, with that nvcc and architectures, or "cpu".
builds() {
  rm -f build/built
  exits 0 "${@:2}" ./run build
  expect "$(cat build/built)" "$1\$"
}

downloads_nothing() { reject "$(calls)" cuda-toolkit; }

install_toolkit() {
  mkdir -p "$work/$1/bin"
  cp "$work/mocks/nvcc.sh" "$work/$1/bin/nvcc"
}

test_a_driver_brings_cuda_to_a_cpu_build() {
  rm "$work/bin/nvidia-smi"
  builds cpu
  downloads_nothing
  mock nvidia-smi
  builds "$wheel 89" MOCK_DRIVER=13.2
  expect "$(calls)" 'cuda-toolkit\[nvcc,cudart,cccl,crt,nvvm,nvtx\]==13\.0\.\*$'
  [[ -f build/nvcc/13.0/lib64/libcudart.so ]] || fail "the runtime has no name that CMake knows"
  builds "$wheel 89" MOCK_DRIVER=13.2
  downloads_nothing
}

test_a_toolkit_comes_first() {
  install_toolkit cuda
  builds '/cuda/bin/nvcc 89' CUDA_HOME="$work/cuda"
  downloads_nothing
}

test_an_old_toolkit_is_passed_over_unless_named() {
  install_toolkit cuda-11
  builds cpu CUDACXX="$work/cuda-11/bin/nvcc"
  expect "$output" 'cannot compile C\+\+20'
  downloads_nothing
  builds "$wheel 89" CUDA_HOME="$work/cuda-11"
}

test_a_removed_toolkit_is_replaced() {
  install_toolkit cuda
  builds '/cuda/bin/nvcc 89' CUDA_HOME="$work/cuda"
  rm -r "$work/cuda"
  builds "$wheel 89"
}

test_off_and_on_are_obeyed() {
  exits 0 ./run build -DCRATON_CUDA=OFF
  downloads_nothing
  builds cpu
  downloads_nothing
  rm "$work/bin/nvidia-smi"
  exits 1 MOCK_PIP=fails ./run build -D CRATON_CUDA:STRING=ON
  expect "$output" 'CRATON_CUDA is ON, but'
  builds "$wheel 75"
  expect "$(cat build/CMakeCache.txt)" '^CRATON_CUDA:STRING=ON$'
}

test_no_wheel_suits_the_driver() {
  builds cpu MOCK_DRIVER=12.8
  expect "$output" 'runs CUDA 12\.8 at most' 'environment\.yml' '580 or later'
  builds cpu MOCK_DRIVER=11.4
  expect "$output" 'runs CUDA 11\.4 at most, and Craton needs 12'
  builds cpu MOCK_DRIVER=broken
  expect "$output" 'no working driver: Failed to initialize NVML'
}

test_the_best_gpu_decides() {
  builds cpu MOCK_GPUS=6.1
  expect "$output" 'capability 6\.1 and Craton needs 7\.0'
  builds cpu MOCK_GPUS=7.0
  expect "$output" 'CUDA 13 cannot build for this GPU' 'environment\.yml'
  builds "$wheel 75" MOCK_GPUS="7.0 12.0 6.1"
}

test_a_bad_download_leaves_a_cpu_build() {
  local way
  for way in "fails:pip failed" "interrupted:the download was interrupted" "hollow:the wheels hold no"; do
    builds cpu MOCK_PIP="${way%:*}"
    expect "$output" "^Could not install nvcc, as ${way#*:}" '^Building for the CPU only'
    reject "$(ls build)" nvcc
  done
  exits 137 MOCK_PIP=killed ./run build
  builds cpu MOCK_PIP=fails
  builds "$wheel 89"
}

test_pip_is_installed_or_missed() {
  rm "$work/bin/python3"
  builds cpu MOCK_APT=network MOCK_ONLY=python3-pip
  expect "$output" 'takes python3 with pip'
  builds "$wheel 89"
}

test_a_new_compiler_gets_an_older_one() {
  builds cpu MOCK_REFUSES=nvcc MOCK_APT=unknown MOCK_ONLY=g++-15
  expect "$output" 'refuses a g\+\+ later than 15: install g\+\+-15'
  builds "$wheel 89 .*/g\+\+-15" MOCK_REFUSES=nvcc
  downloads_nothing
  builds "$wheel 89 .*/g\+\+-15" MOCK_REFUSES=nvcc
}

test_a_new_compiler_gets_a_newer_nvcc() {
  builds '/nvcc/13\.2/bin/nvcc 89' MOCK_DRIVER=13.2 MOCK_REFUSES=nvcc/13.0 CRATON_SKIP_INSTALL=1
}

"test_$1"
