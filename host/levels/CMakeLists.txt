craton_library(craton_levels SOURCES tile_cache.cpp tile_list.cpp PUBLIC craton_device)
