craton_library(craton_terrain
  SOURCES device_terrain.cpp flatten.cpp launch_group.cpp sampler.cpp terrain.cpp
  PUBLIC craton_compile)
