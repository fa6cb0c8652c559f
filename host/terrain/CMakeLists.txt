craton_library(craton_terrain SOURCES sampler.cpp terrain.cpp PUBLIC craton_compile)
