craton_library(craton_scatter SOURCES patches.cpp scatterer.cpp PUBLIC craton_terrain)
