craton_test(engine_test LABEL unit
  SOURCES
    area_test.cpp
    biome_test.cpp
    color_test.cpp
    displacement_test.cpp
    footprint_test.cpp
    gradient_test.cpp
    heightmap_layer_test.cpp
    interpolation_test.cpp
    landform_test.cpp
    layer_test.cpp
    maths_test.cpp
    precision_test.cpp
    statistics_test.cpp
  LIBRARIES engine_reference)

# The plain double-precision terrain that the tests compare with. It is slow, and so optimised.
craton_library(engine_reference SOURCES probe.cpp reference_noise.cpp reference_terrain.cpp
  PUBLIC craton_terrain)
