craton_library(craton_terrain SOURCES device_terrain.cpp flatten.cpp sampler.cpp terrain.cpp
  PUBLIC craton_compile)
