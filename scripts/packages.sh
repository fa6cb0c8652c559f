# shellcheck shell=bash
# shellcheck disable=SC2034 # ./run reads these.
# The packages that ./run asks apt for. A name with a version may stand only in a list of tools.

build_packages=(
  g++ cmake ninja-build pkgconf
  libcli11-dev libfmt-dev libglm-dev libtbb-dev libtomlplusplus-dev nlohmann-json3-dev
  libopenmpi-dev openmpi-bin
  libdeflate-dev libopenexr-dev libpng-dev libtiff-dev zlib1g-dev
  libegl-dev libgl-dev libopengl-dev libglfw3-dev libimgui-dev libstb-dev python3-glad
  fonts-dejavu-core libegl-mesa0 libgl1-mesa-dri libglx-mesa0
)
test_packages=(
  libgmock-dev libgtest-dev librapidcheck-dev
  gdal-bin jq libassimp-dev libgdal-dev libtinygltf-dev
  liblz4-dev libzstd-dev
)

# A test is skipped without its tool.
test_tools=(clang-19 dpkg-dev file fish mandoc qemu-user xauth xdotool xvfb zsh)
if [[ $(uname -m) == x86_64 ]]; then test_tools+=(g++-aarch64-linux-gnu); fi

# For the benchmarks, .ci/lint and .ci/thorough.
developer_tools=(
  libbenchmark-dev libclang-rt-19-dev llvm-19 debootstrap
  clang-format-19 clang-tidy-22 git glslang-tools python3-venv shellcheck
)
