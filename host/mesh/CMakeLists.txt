craton_library(craton_mesh
  SOURCES block_mesher.cpp block_plan.cpp compactor.cpp cpu_compactor.cpp options.cpp rounding.cpp
          triangle_budget.cpp welder.cpp
  WITH_CUDA cuda_compactor.cpp
  PUBLIC craton_terrain)
craton_per_instruction_set(craton_mesh mesh_lanes.cpp)
