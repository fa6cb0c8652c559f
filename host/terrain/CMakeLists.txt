craton_library(craton_terrain SOURCES flatten.cpp sampler.cpp terrain.cpp PUBLIC craton_compile)
