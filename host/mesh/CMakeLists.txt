craton_library(craton_mesh
  SOURCES block_compactor.cpp block_plan.cpp compactor.cpp kept_samples.cpp options.cpp rounding.cpp
          triangle_budget.cpp welder.cpp
  PUBLIC craton_terrain)
