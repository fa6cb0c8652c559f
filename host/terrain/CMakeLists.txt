craton_library(craton_terrain SOURCES terrain.cpp PUBLIC craton_compile)
