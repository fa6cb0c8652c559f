# All that `./run` and `./run test` need, with no root and no apt. See docs/building.md.
name: craton
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gcc_linux-64=13
  - gxx_linux-64=13
  - sysroot_linux-64=2.28 # So that the programs start on a cluster with an old C library.
  - cmake>=3.25
  - ninja
  - pkg-config
  # Unlike CUDA 13, this serves Volta, and drivers from 525 on.
  - cuda-version=12.9
  - cuda-nvcc
  - cuda-cudart-static
  - cuda-nvtx-dev
  # The programs' libraries.
  - cli11
  - fmt
  - glm
  - libdeflate
  - libpng
  - libtiff>=4.5
  - nlohmann_json
  - openexr>=3,<3.3 # Later ones print their own complaints of a damaged file.
  - openmpi
  - tbb-devel
  - tomlplusplus
  - zlib
  # The tests'.
  - assimp
  - binutils
  - gmock
  - gtest
  - jq
  - libgdal-core
  - lz4-c
  - rapidcheck
  - zstd
