# shellcheck shell=bash
# Gets nvcc from NVIDIA's wheels, for ./run. cmake/cuda.cmake finds it in build/nvcc/VERSION.

# The first with nvcc: the wheels of CUDA 12 hold only ptxas and NVVM. Later drivers run it too.
tested_cuda=13.0

# Sets `versions` to those of the wheels that suit this machine, best first, or says why none does.
# With no driver there are none, unless the argument is "insist".
choose_wheels() {
  local report driver best
  versions=()
  if ! command -v nvidia-smi >/dev/null; then
    [[ $1 != insist ]] || versions=("$tested_cuda")
    return 0
  fi
  if ! report=$(timeout 20 nvidia-smi 2>&1) ||
    [[ ! $report =~ CUDA[A-Z\ ]*Version\ *:\ *([0-9]+\.[0-9]+) ]]; then
    if [[ $1 == insist ]]; then
      versions=("$tested_cuda")
    else
      say "No nvcc is installed, as nvidia-smi finds no working driver: ${report%%$'\n'*}"
    fi
    return 0
  fi
  driver=${BASH_REMATCH[1]}
  best=$(timeout 20 nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null |
    grep -E '^[0-9]+\.[0-9]$' | sort --version-sort | tail -n 1) || true

  local cuda_12=("Install the CUDA Toolkit 12, or take it from conda-forge, with no root:"
    "  conda env create --file environment.yml && conda activate craton && rm -rf build && ./run")
  if [[ -n $best ]] && ((${best/./} < 70)); then
    say "This GPU has compute capability $best and Craton needs 7.0, so it will run on the CPU."
  elif ((${driver%.*} < 12)); then
    say "This driver runs CUDA $driver at most, and Craton needs 12. Update it, then run this again."
  elif [[ -n $best ]] && ((${best/./} < 75)); then
    say "CUDA 13 cannot build for this GPU (compute capability $best), and NVIDIA's wheels of" \
      "CUDA 12 hold no nvcc. ${cuda_12[0]}" "${cuda_12[1]}"
  elif ((${driver%.*} < 13)); then
    say "This driver runs CUDA $driver at most, and NVIDIA's wheels of CUDA 12 hold no nvcc." \
      "${cuda_12[@]}" "Or update the driver to 580 or later, then run this again."
  else
    versions=("$tested_cuda")
    # A later nvcc may accept a later g++ or C library.
    [[ $driver == "$tested_cuda" ]] || versions+=("$driver")
  fi
}

# Puts one version in build/nvcc/, whole or not at all.
install_wheels() {
  local version=$1 partial=build/nvcc-partial problem="" toolkit runtime
  python3 -m pip --version &>/dev/null || want python3-pip
  if ! python3 -m pip --version &>/dev/null; then
    say "Could not install nvcc, as that takes python3 with pip."
    return 1
  fi

  say "Installing nvcc $version from NVIDIA's wheels into build/nvcc/ (300 MB). Ctrl-C skips this."
  rm -rf "$partial"
  trap 'problem="the download was interrupted"' INT
  PIP_REQUIRE_VIRTUALENV=0 python3 -m pip install --disable-pip-version-check --no-user \
    --only-binary :all: --target "$partial" \
    "cuda-toolkit[nvcc,cudart,cccl,crt,nvvm,nvtx]==$version.*" >&2 ||
    problem=${problem:-"pip failed, for the reason above"}
  trap - INT

  toolkit=$partial/nvidia/cu${version%.*}
  runtime=libcudart.so.${version%.*}
  if [[ -z $problem && ! (-x $toolkit/bin/nvcc && -f $toolkit/lib/$runtime) ]]; then
    problem="the wheels hold no nvcc or no runtime"
  fi
  # Without these names, CMake and nvcc take another toolkit's runtime, or find none.
  [[ -n $problem ]] || {
    ln -sf "$runtime" "$toolkit/lib/libcudart.so" && ln -sfn lib "$toolkit/lib64" &&
      mkdir -p build/nvcc && mv "$toolkit" "build/nvcc/$version"
  } || problem="it could not be put in place"
  rm -rf "$partial"
  [[ -n $problem ]] || return 0
  say "Could not install nvcc, as $problem. The next ./run tries again." \
    "To stay on the CPU: ./run build -DCRATON_CUDA=OFF"
  return 1
}

lacks_cuda() { [[ -n $(cached CRATON_WHY_NO_CUDA) ]]; }

# If nvcc refused g++ as too new, installs one that it accepts.
offer_older_compiler() {
  local newest
  newest=$(cached CRATON_NEWEST_GCC)
  [[ -n $newest ]] || return 0
  want "g++-$newest"
  if command -v "g++-$newest" >/dev/null; then configure; fi
}

# Tries to give CUDA to a configured build/ that lacks it. See choose_wheels for the argument.
provide_nvcc() {
  local version versions
  # A compiler that the user named is not replaced.
  lacks_cuda && [[ -z ${CUDACXX:-}$(cached CMAKE_CUDA_COMPILER) ]] || return 0
  choose_wheels "$1"
  for version in "${versions[@]}"; do
    if [[ ! -d build/nvcc/$version ]]; then
      install_wheels "$version" || break
      configure
    fi
    offer_older_compiler
    lacks_cuda || return 0
  done
  if [[ $1 != insist ]] && command -v nvidia-smi >/dev/null; then say "Building for the CPU only."; fi
}
